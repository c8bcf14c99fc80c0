package dev.leastwise.benchmarks;

import java.math.BigInteger;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.SplittableRandom;

/** Benchmarks of counts, quantiles and groups. */
final class Aggregates {
    static final String WEAKEST =
            "SELECT COUNT(*) " + Workload.TEAMS.from() + " AND e.reliability <= LEAST(c.reliability, s.reliability)";

    /** What an expert would write for DuckDB in place of {@link #WEAKEST}. */
    static final String WEAKEST_BY_HAND = """
            SELECT sum(c::HUGEINT * s) FROM (
              SELECT role, count(*) FILTER (role = 'cloud') OVER w c, count(*) FILTER (role = 'security') OVER w s
              FROM workers WINDOW w AS (PARTITION BY shift ORDER BY reliability DESC))
            WHERE role = 'engineer'""";

    private static final String SCORE = Workload.TEAMS.score();
    private static final String FROM = " " + Workload.TEAMS.from();
    private static final int CHECKED_SHIFTS = 5;

    private Aggregates() {}

    static Figures weakest(Lab lab) throws Exception {
        Input input = lab.workers(Suite.FULL);
        Race race = Race.first(
                lab,
                Contender.firstInLeastwise(lab, input, WEAKEST),
                Contender.firstInDuckDb(lab, input, WEAKEST_BY_HAND));
        checkWeakest(lab, race.theirs().rows(), race.ours().rows());
        return race.figures(input, "DuckDB, by hand");
    }

    static void checkWeakest(Lab lab, List<List<Object>> byHand, List<List<Object>> ours) {
        Oracle.requireEqual(Sql.count(byHand), Sql.count(ours), "The count");
        if (lab.isFullScale()) {
            Oracle.requireEqual(333_351_075_969L, Sql.count(ours), "The count");
        }
    }

    static Figures median(Lab lab) throws Exception {
        return againstFirstPage(lab, "SELECT " + quartile(2) + FROM, (oracle, rows) -> {
            checkQuartile(oracle, 2, rows.get(0).get(0));
            if (lab.isFullScale()) {
                Oracle.requireEqual(0.206639, rows.get(0).get(0), "The median");
            }
        });
    }

    static Figures summary(Lab lab) throws Exception {
        Input input = lab.workers(Suite.FULL);
        Oracle oracle = new Oracle(lab, input, Workload.TEAMS);
        String sql = "SELECT MAX(" + SCORE + "), " + quartile(1) + ", " + quartile(2) + ", " + quartile(3) + ", MIN("
                + SCORE + "), PERCENTILE_DISC(?) WITHIN GROUP (ORDER BY " + SCORE + ")" + FROM;
        SplittableRandom random = new SplittableRandom(1);
        try (Connection connection = Sql.leastwise(input.folder())) {
            Sql.rows(connection, Workload.TEAMS.page(BigInteger.ZERO));
            // A sixth number that differs in each lap keeps the cache from serving the result itself.
            Contender summary = stopwatch -> stopwatch.time(() -> {
                try (PreparedStatement statement = connection.prepareStatement(sql)) {
                    statement.setDouble(1, random.nextDouble());
                    return Sql.rows(statement.executeQuery());
                }
            });
            Race race = Race.repeated(lab, summary, new Pager(connection, Workload.TEAMS, oracle.total()));
            for (int quartile = 0; quartile <= 4; quartile++) {
                checkQuartile(oracle, quartile, race.ours().rows().get(0).get(quartile));
            }
            return race.figures(input, "Leastwise, another page");
        }
    }

    static Figures histogram(Lab lab) throws Exception {
        String sql = "SELECT FLOOR(" + SCORE + " * 10) AS bucket, COUNT(*)" + FROM + " GROUP BY 1 ORDER BY 1 DESC";
        return againstFirstPage(lab, sql, (oracle, rows) -> {
            BigInteger running = BigInteger.ZERO;
            for (List<Object> row : rows) {
                running = running.add(new BigInteger(row.get(1).toString()));
                BigInteger expected = oracle.count(value -> "floor(" + value + " * 10) >= " + row.get(0));
                Oracle.requireEqual(expected, running, "The count down to bucket " + row.get(0));
            }
            Oracle.requireEqual(oracle.total(), running, "The sum of the buckets");
        });
    }

    static Figures shiftMedians(Lab lab) throws Exception {
        String sql = "SELECT e.shift, MEDIAN(" + SCORE + ")" + FROM + " GROUP BY e.shift ORDER BY e.shift";
        return againstFirstPage(lab, sql, (oracle, rows) -> {
            for (int i = 0; i < CHECKED_SHIFTS; i++) {
                List<Object> row = rows.get(i * (rows.size() - 1) / (CHECKED_SHIFTS - 1));
                String shift = "shift = " + row.get(0);
                BigInteger teams = oracle.count(value -> shift);
                Oracle.require(
                        oracle.count(">", row.get(1), shift).shiftLeft(1).compareTo(teams) <= 0
                                && oracle.count(">=", row.get(1), shift)
                                                .shiftLeft(1)
                                                .compareTo(teams)
                                        >= 0,
                        row.get(1) + " does not halve the teams of " + shift + ".");
            }
        });
    }

    /** A member of one of a shift's three best teams is among the three best of that role, so DuckDB needs no others. */
    static Figures bestOfEachShift(Lab lab) throws Exception {
        String sql = "SELECT " + SCORE + " AS score, e.shift, " + Workload.TEAMS.columns() + FROM
                + " QUALIFY ROW_NUMBER() OVER (PARTITION BY e.shift ORDER BY score DESC) <= 3 ORDER BY e.shift, score DESC";
        String overTheBest = "WITH best AS (FROM workers"
                + " QUALIFY ROW_NUMBER() OVER (PARTITION BY shift, role ORDER BY reliability DESC) <= 3) "
                + sql.replace("workers", "best");
        List<Double> expected = Oracle.scores(Sql.rows(lab.duckdb(lab.workers(Suite.FULL)), overTheBest));
        return againstFirstPage(
                lab, sql, (oracle, rows) -> Oracle.requireEqual(expected, Oracle.scores(rows), "The best scores"));
    }

    private interface Check {
        void verify(Oracle oracle, List<List<Object>> rows) throws SQLException;
    }

    private static Figures againstFirstPage(Lab lab, String sql, Check check) throws Exception {
        Input input = lab.workers(Suite.FULL);
        Oracle oracle = new Oracle(lab, input, Workload.TEAMS);
        Race race = Race.first(lab, Contender.firstInLeastwise(lab, input, sql), Pages.firstOfTeams(lab, input));
        check.verify(oracle, race.ours().rows());
        return race.figures(input, Pages.FIRST_OF_TEAMS);
    }

    private static String quartile(int quartile) {
        return "PERCENTILE_DISC(" + quartile / 4.0 + ") WITHIN GROUP (ORDER BY " + SCORE + " DESC)";
    }

    /** PERCENTILE_DISC gives the first row at which the fraction is reached. */
    private static void checkQuartile(Oracle oracle, int quartile, Object score) throws SQLException {
        BigInteger quarters = oracle.total().multiply(BigInteger.valueOf(quartile));
        oracle.checkScore(quarters.subtract(BigInteger.ONE).shiftRight(2).max(BigInteger.ZERO), score);
    }
}
