package dev.leastwise.benchmarks;

import java.math.BigInteger;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** Benchmarks of one page from the middle of a ranked join. */
final class Pages {
    static final String FIRST_OF_TEAMS = "Leastwise, first page of teams";

    private static final String SAME_SQL = "DuckDB, same SQL";
    private static final String SORT = "DuckDB, sort";

    private Pages() {}

    static Figures firstAgainstSameSql(Lab lab, Input input, Workload workload) throws Exception {
        return againstSameSql(lab, input, workload, sql -> Contender.firstInDuckDb(lab, input, sql))
                .figures(input, SAME_SQL);
    }

    static Figures firstAgainstSort(Lab lab, Input input, Workload workload) throws Exception {
        return first(lab, input, workload, Contender.sortInDuckDb(lab, input, workload))
                .figures(input, SORT);
    }

    static Figures firstAgainstTeams(Lab lab, Workload workload) throws Exception {
        Input input = lab.workers(Suite.FULL);
        return first(lab, input, workload, firstOfTeams(lab, input)).figures(input, FIRST_OF_TEAMS);
    }

    static Contender firstOfTeams(Lab lab, Input input) throws SQLException {
        return Contender.firstInLeastwise(
                lab, input, Workload.TEAMS.page(new Oracle(lab, input, Workload.TEAMS).middle()));
    }

    private static Race first(Lab lab, Input input, Workload workload, Contender reference) throws Exception {
        Oracle oracle = new Oracle(lab, input, workload);
        Race race = Race.first(lab, Contender.firstInLeastwise(lab, input, workload.page(oracle.middle())), reference);
        oracle.checkPage(oracle.middle(), race.ours().rows());
        oracle.checkCount();
        return race;
    }

    /** No reliability passes 1, so DuckDB can check the page on the few workers who could reach its last score. */
    static Figures firstBySum(Lab lab) throws Exception {
        Input input = lab.workers(Suite.FULL);
        String top = "SELECT e.reliability + c.reliability + s.reliability AS score, e.id, c.id, s.id "
                + Workload.TEAMS.from() + "%s ORDER BY score DESC LIMIT " + Oracle.PAGE_ROWS;
        Race race = Race.first(
                lab,
                Contender.firstInLeastwise(lab, input, top.formatted("")),
                Contender.sortInDuckDb(lab, input, Workload.TEAMS));
        List<Double> scores = Oracle.scores(race.ours().rows());
        double least = scores.get(scores.size() - 1) - 2.001;
        String able =
                " AND e.reliability > " + least + " AND c.reliability > " + least + " AND s.reliability > " + least;
        Oracle.requireEqual(
                Oracle.scores(Sql.rows(lab.duckdb(input), top.formatted(able))), scores, "The page's scores");
        return race.figures(input, SORT);
    }

    static Figures teamsAgainstSameSql(Lab lab, long n) throws Exception {
        Input input = lab.workers(n);
        return plotted(lab, input, Chart.Series.SAME_SQL, firstAgainstSameSql(lab, input, Workload.TEAMS));
    }

    static Figures teamsAgainstSort(Lab lab, long n) throws Exception {
        Input input = lab.workers(n);
        return plotted(lab, input, Chart.Series.SORT, firstAgainstSort(lab, input, Workload.TEAMS));
    }

    /** H2 gets the table loaded and indexed beforehand. */
    static Figures againstH2(Lab lab) throws Exception {
        Input input = lab.data(Dataset.UNIFORM, 30_000, Dataset.Format.CSV);
        try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:;OPTIMIZE_REUSE_RESULTS=FALSE")) {
            Sql.execute(
                    h2,
                    "CREATE TABLE workers (id INT, name VARCHAR, role VARCHAR, reliability DOUBLE PRECISION, shift INT)"
                            + " AS SELECT * FROM CSVREAD("
                            + Sql.literal(input.files().get(0)) + ")");
            Sql.execute(h2, "CREATE INDEX ON workers (role, shift)");
            return againstSameSql(lab, input, Workload.TEAMS, sql -> Contender.on(h2, sql))
                    .figures(input, "H2, same SQL, loaded");
        }
    }

    static Figures anotherOfTeams(Lab lab) throws Exception {
        Input input = lab.workers(Suite.FULL);
        String page = Workload.WORKERS.page(BigInteger.valueOf(input.n() / 2));
        return another(lab, input, Workload.TEAMS, Contender.firstInDuckDb(lab, input, page))
                .figures(input, "DuckDB, page of workers");
    }

    static Figures anotherOfRoutes(Lab lab) throws Exception {
        Input input = lab.data(Dataset.LEGS, Suite.FULL, Dataset.Format.PARQUET);
        Contender sort = Contender.sortInDuckDb(lab, lab.workers(Suite.FULL), Workload.TEAMS);
        return another(lab, input, Workload.ROUTES, sort).figures(input, SORT + " of workers");
    }

    private static Race againstSameSql(Lab lab, Input input, Workload workload, Function<String, Contender> reference)
            throws Exception {
        Oracle oracle = new Oracle(lab, input, workload);
        String sql = workload.page(oracle.middle());
        Race race = Race.first(lab, Contender.firstInLeastwise(lab, input, sql), reference.apply(sql));
        Oracle.requireEqual(
                Oracle.scores(race.theirs().rows()), Oracle.scores(race.ours().rows()), "The page's scores");
        oracle.checkCount();
        return race;
    }

    private static Race another(Lab lab, Input input, Workload workload, Contender reference) throws Exception {
        Oracle oracle = new Oracle(lab, input, workload);
        try (Connection connection = Sql.leastwise(input.folder())) {
            Sql.rows(connection, workload.page(BigInteger.ZERO));
            Pager pager = new Pager(connection, workload, oracle.total());
            Race race = Race.repeated(lab, pager, reference);
            oracle.checkPage(pager.offset(), race.ours().rows());
            return race;
        }
    }

    private static Figures plotted(Lab lab, Input input, Chart.Series reference, Figures figures) throws SQLException {
        double teams = new Oracle(lab, input, Workload.TEAMS).total().doubleValue();
        double theirs = Objects.requireNonNull(figures.theirs()).value();
        lab.points()
                .add(new Chart.Point(
                        Chart.Series.LEASTWISE, teams, figures.ours().value()));
        lab.points().add(new Chart.Point(reference, teams, theirs));
        return figures;
    }
}
