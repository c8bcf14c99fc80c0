package dev.leastwise.benchmarks;

import static dev.leastwise.benchmarks.Dataset.Format.CSV;
import static dev.leastwise.benchmarks.Dataset.Format.PARQUET;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Every benchmark, with its bar and its goal. */
final class Suite {
    /** The size at which the teams number a trillion. */
    static final int FULL = 3_000_000;

    static final String TPCH = "tpch";
    static final Row TPCH_MEAN = new Row(TPCH, "TPC-H, geometric mean", "1.5", "0.7");

    private static final String GROWTH = "growth";

    private final List<Entry> entries = new ArrayList<>();
    private String group = "";

    interface Body {
        Figures measure(Lab lab) throws Exception;
    }

    /**
     * One row of the table.
     *
     * @param bar the highest ratio that is acceptable; empty if there is none
     * @param goal the ratio that is aimed for; empty if there is none
     */
    record Row(String name, String work, String bar, String goal) {}

    record Entry(String group, Row row, Body body) {
        String name() {
            return row.name();
        }

        boolean isNamed(String word) {
            return word.equals(name()) || word.equals(group) || word.equals("all");
        }
    }

    private Suite() {}

    static List<Entry> all() {
        Suite suite = new Suite();
        suite.speed();
        suite.aggregates();
        suite.plain();
        suite.memory();
        suite.shapes();
        suite.sizes();
        suite.others();
        suite.tpch();
        suite.growth("uniform", Dataset.UNIFORM);
        suite.growth("skewed", Dataset.SKEWED);
        suite.growth("ties", Dataset.TIES);
        return suite.entries;
    }

    /** With no names, selects all but growth and TPC-H, which take long. */
    static List<Entry> select(List<String> names) {
        return all().stream()
                .filter(entry -> names.isEmpty()
                        ? !entry.group().equals(GROWTH) && !entry.group().equals(TPCH)
                        : names.stream().anyMatch(entry::isNamed))
                .toList();
    }

    private void speed() {
        group = "speed";
        add("cold", "Cold page of teams", "0.8", "0.4", Processes::coldPage);
        add("teams-small", "First page of teams", "1/200", "1/1000", lab -> Pages.teamsAgainstSameSql(lab, 100_000));
        add("teams-parquet", "First page of teams, Parquet", "0.8", "0.4", lab -> Pages.teamsAgainstSort(lab, FULL));
        add(
                "teams-csv",
                "First page of teams, CSV",
                "0.55",
                "0.3",
                lab -> Pages.firstAgainstSort(lab, lab.data(Dataset.UNIFORM, FULL, CSV), Workload.TEAMS));
        add(
                "trios",
                "First page of trios",
                "2",
                "0.7",
                lab -> Pages.firstAgainstSort(lab, lab.workers(FULL), Workload.TRIOS));
        add("weakest", "First count of weakest", "1/10", "1/25", Aggregates::weakest);
        add(
                "routes",
                "First page of routes",
                "1/100",
                "1/500",
                lab -> Pages.firstAgainstSameSql(lab, lab.data(Dataset.LEGS, 300_000, PARQUET), Workload.ROUTES));
        add(
                "sorted",
                "First page of one sorted table",
                "0.7",
                "0.25",
                lab -> Pages.firstAgainstSameSql(lab, lab.workers(FULL), Workload.WORKERS));
        add("teams-sum", "First 100 teams by a sum", "2", "0.5", Pages::firstBySum);
        add(
                "teams-left",
                "First page of teams, two LEFT JOINs",
                "2",
                "1",
                lab -> Pages.firstAgainstTeams(lab, Workload.VACANT_TEAMS));
        add(
                "teams-union",
                "First page of teams UNION ALL pairs",
                "2",
                "1",
                lab -> Pages.firstAgainstTeams(lab, Workload.TEAMS_AND_PAIRS));
        add("jump", "Random absolute and one cell", "3", "1.5", Cursors::jump);
        add("teams-again", "Another page of teams", "1/500", "1/2000", Pages::anotherOfTeams);
        add("routes-again", "Another page of routes", "0.5", "0.05", Pages::anotherOfRoutes);
        add("steps", "next() and four getters, 10M rows", "1.0", "0.33", Cursors::steps);
        add("process", "Whole process, plain JDBC", "1.0", "0.5", Processes::plainJdbc);
        add("process-cli", "Whole process, ./leastwise", "1.0", "0.5", Processes::commandLine);
    }

    private void aggregates() {
        group = "aggregates";
        add("median", "First median of teams", Aggregates::median);
        add("summary", "Five-number summary, cached", "2", "1", Aggregates::summary);
        add("histogram", "First histogram of teams", "2", "1", Aggregates::histogram);
        add("shift-medians", "First median of each shift", "2", "1", Aggregates::shiftMedians);
        add("shift-best", "First three best teams of each shift", "2", "1", Aggregates::bestOfEachShift);
    }

    /** What people ask of one table between their ranked joins. */
    private void plain() {
        group = "plain";
        add("group-by", "First GROUP BY with a filter", "2", "1", lab -> PlainQueries.onWorkers(lab, """
                SELECT role, COUNT(*), AVG(reliability) FROM workers WHERE shift < 500 GROUP BY role ORDER BY role"""));
        add("lookup", "First WHERE id =", "2", "1", lab -> PlainQueries.onWorkers(lab, """
                SELECT * FROM workers WHERE id = %d"""));
        add("top-20", "First top 20 of workers", "2", "1", lab -> PlainQueries.onWorkers(lab, """
                SELECT * FROM workers ORDER BY reliability DESC, id LIMIT 20"""));
        add("text-page", "First deep page by a unique text", "1", "0.5", lab -> PlainQueries.onWorkers(lab, """
                SELECT * FROM workers ORDER BY name LIMIT 100 OFFSET %d"""));
        add("scan", "First aggregate of one table", lab -> PlainQueries.onWorkers(lab, """
                SELECT role, COUNT(*), AVG(reliability), MAX(shift) FROM workers GROUP BY role ORDER BY role"""));
    }

    private void tpch() {
        group = TPCH;
        IntStream.rangeClosed(1, Tpch.QUERIES)
                .forEach(
                        number -> add("tpch-" + number, "First TPC-H query " + number, lab -> Tpch.query(lab, number)));
    }

    private void memory() {
        group = "memory";
        add("heap-teams", "A page of teams", lab -> Processes.pageInSmallHeap(lab, lab.workers(FULL), Workload.TEAMS));
        add("heap-trios", "A page of trios", lab -> Processes.pageInSmallHeap(lab, lab.workers(FULL), Workload.TRIOS));
        add("heap-weakest", "The count of weakest", Processes::weakestInSmallHeap);
        add(
                "heap-routes",
                "A page of routes",
                lab -> Processes.pageInSmallHeap(lab, lab.data(Dataset.LEGS, FULL, PARQUET), Workload.ROUTES));
        add("heap-ties", "A page of five scores, then ids", Processes::tiesInSmallHeap);
        add("index-bytes", "Index of teams", "48", "", Growth::bytesPerRow);
    }

    private void shapes() {
        group = "shapes";
        addShape("skewed", "First page, skewed keys", Dataset.SKEWED, Workload.TEAMS);
        addShape("ties", "First page, five scores", Dataset.TIES, Workload.TEAMS);
        addShape("text-keys", "First page, text keys", Dataset.TEXT_KEYS, Workload.TEAMS);
        addShape("hierarchy", "First page, nested hierarchy", Dataset.HIERARCHY, Workload.HIERARCHY);
        addShape("star", "First page, eight-table star", Dataset.STAR, Workload.STAR);
        group = "real";
        add(
                "baseball",
                "First page of team-mate trios",
                lab -> Pages.firstAgainstSameSql(lab, lab.sample("baseball", "Salaries.csv"), Workload.TEAM_MATES));
        add(
                "openflights",
                "First page of two-leg trips",
                lab -> Pages.firstAgainstSameSql(
                        lab, lab.sample("openflights", "routes.csv", "airports.csv"), Workload.TRIPS));
    }

    /** Further points for the chart of time against the size of the result. */
    private void sizes() {
        group = "sizes";
        for (int n : new int[] {10_000, 20_000, 50_000}) {
            add("teams-" + n / 1000 + "k", "First page of teams", lab -> Pages.teamsAgainstSameSql(lab, n));
        }
        for (int n : new int[] {300_000, 1_000_000}) {
            add("teams-" + n / 1000 + "k", "First page of teams", lab -> Pages.teamsAgainstSort(lab, n));
        }
    }

    /** H2, and then queries that Leastwise has no special algorithm for. */
    private void others() {
        group = "others";
        add("h2", "First page of teams", Pages::againstH2);
        add(
                "triangles",
                "First count of triangles",
                lab -> PlainQueries.race(lab, lab.data(Dataset.LEGS, 1_000_000, PARQUET), """
                        SELECT COUNT(*)
                        FROM legs a JOIN legs b ON b.src = a.dst JOIN legs c ON c.src = b.dst AND c.dst = a.src"""));
        add(
                "top-sum",
                "First top 10 by a sum",
                lab -> PlainQueries.race(lab, lab.data(Dataset.LEGS, 1_000_000, PARQUET), """
                        SELECT a.seats + b.seats AS total
                        FROM legs a JOIN legs b ON b.src = a.dst ORDER BY total DESC LIMIT 10"""));
    }

    private void growth(String name, Dataset dataset) {
        group = GROWTH;
        add("time-" + name, "First page of teams, " + name, "13", "", lab -> Growth.time(lab, dataset));
        add("bytes-" + name, "Index of teams, " + name, "11", "", lab -> Growth.bytes(lab, dataset));
    }

    private void addShape(String name, String work, Dataset dataset, Workload workload) {
        add(name, work, lab -> Pages.firstAgainstSort(lab, lab.data(dataset, FULL, PARQUET), workload));
    }

    private void add(String name, String work, Body body) {
        add(name, work, "", "", body);
    }

    private void add(String name, String work, String bar, String goal, Body body) {
        entries.add(new Entry(group, new Row(name, work, bar, goal), body));
    }
}
