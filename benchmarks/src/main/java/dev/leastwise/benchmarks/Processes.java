package dev.leastwise.benchmarks;

import java.io.File;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.duckdb.DuckDBDriver;

/** Benchmarks that start a JVM: the time of a whole process, and whether a query fits a small heap. */
final class Processes {
    private static final String SMALL_HEAP = "-Xmx512m";
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private static final Path LEASTWISE_JAR = Path.of("driver", "target", "leastwise.jar");

    private Processes() {}

    static Figures coldPage(Lab lab) throws Exception {
        Input input = lab.workers(Suite.FULL);
        Oracle oracle = new Oracle(lab, input, Workload.TEAMS);
        List<String> page = leastwise(input, Workload.TEAMS.page(oracle.middle()), List.of());
        List<String> sort = duckdb(input, "CREATE TEMP TABLE sorted AS " + Workload.TEAMS.floor());
        Race race = Race.first(
                lab, stopwatch -> stopwatch.time(() -> output(page)), stopwatch -> stopwatch.time(() -> output(sort)));
        oracle.checkPage(oracle.middle(), race.ours().rows());
        return race.figures(input, "A new process that sorts");
    }

    static Figures plainJdbc(Lab lab) throws Exception {
        return wholeProcess(lab, (input, sql) -> output(leastwise(input, sql, List.of())));
    }

    static Figures commandLine(Lab lab) throws Exception {
        return wholeProcess(lab, (input, sql) -> {
            List<List<Object>> lines =
                    output(List.of("./leastwise", input.folder().toString(), sql, "--format", "csv"));
            return lines.subList(1, lines.size());
        });
    }

    static Figures pageInSmallHeap(Lab lab, Input input, Workload workload) throws Exception {
        Oracle oracle = new Oracle(lab, input, workload);
        Finished run = inSmallHeap(input, workload.page(oracle.middle()));
        oracle.checkPage(oracle.middle(), run.rows());
        return run.figures();
    }

    static Figures weakestInSmallHeap(Lab lab) throws Exception {
        Input input = lab.workers(Suite.FULL);
        Finished run = inSmallHeap(input, Aggregates.WEAKEST);
        Aggregates.checkWeakest(lab, Sql.rows(lab.duckdb(input), Aggregates.WEAKEST_BY_HAND), run.rows());
        return run.figures();
    }

    static Figures tiesInSmallHeap(Lab lab) throws Exception {
        Input input = lab.workers(Suite.FULL);
        Oracle oracle = new Oracle(lab, input, Workload.ROUNDED_TEAMS);
        BigInteger offset = oracle.middle();
        Finished run =
                inSmallHeap(input, Workload.ROUNDED_TEAMS.sql() + ", e.id, c.id, s.id" + Workload.paging(offset));
        oracle.checkPage(offset, run.rows());
        for (int row : new int[] {0, run.rows().size() - 1}) {
            BigInteger position = offset.add(BigInteger.valueOf(row));
            Oracle.requireEqual(position, teamsBefore(oracle, run.rows().get(row)), "The position of a team");
        }
        return run.figures();
    }

    /** Counts the teams that score more, or as much with a lower id in the first role that differs. */
    private static BigInteger teamsBefore(Oracle oracle, List<Object> team) throws SQLException {
        Object score = team.get(0);
        BigInteger before = oracle.count(">", score, "true");
        List<String> roles = List.of("engineer", "cloud", "security");
        String same = "";
        for (int member = 0; member < roles.size(); member++) {
            String id = "(role <> '" + roles.get(member) + "' OR id ";
            String lower = same + id + "< " + team.get(member + 1) + ")";
            before = before.add(oracle.count(">=", score, lower)).subtract(oracle.count(">", score, lower));
            same += id + "= " + team.get(member + 1) + ") AND ";
        }
        return before;
    }

    private interface Launch {
        List<List<Object>> run(Input input, String sql) throws Exception;
    }

    private static Figures wholeProcess(Lab lab, Launch ours) throws Exception {
        Input input = lab.workers(30_000);
        String sql = Workload.TEAMS.page(new Oracle(lab, input, Workload.TEAMS).middle());
        List<String> duckdb = duckdb(input, sql);
        Race race = Race.first(
                lab,
                stopwatch -> stopwatch.time(() -> ours.run(input, sql)),
                stopwatch -> stopwatch.time(() -> output(duckdb)));
        Oracle.requireEqual(
                Oracle.scores(race.theirs().rows()), Oracle.scores(race.ours().rows()), "The page's scores");
        return race.figures(input, "DuckDB's JDBC, same SQL");
    }

    private record Finished(Figures figures, List<List<Object>> rows) {}

    private static Finished inSmallHeap(Input input, String sql) throws Exception {
        long start = System.nanoTime();
        List<List<Object>> rows = output(leastwise(input, sql, List.of(SMALL_HEAP)));
        Figures.Amount time = Figures.Amount.seconds((System.nanoTime() - start) / 1e9);
        return new Finished(new Figures(input.n(), time, "A new JVM with " + SMALL_HEAP, null), rows);
    }

    private static List<String> leastwise(Input input, String sql, List<String> options) throws Exception {
        List<String> command = client(LEASTWISE_JAR, options);
        command.addAll(List.of("jdbc:leastwise:" + input.folder(), sql));
        return command;
    }

    private static List<String> duckdb(Input input, String sql) throws Exception {
        List<String> command = client(home(DuckDBDriver.class), List.of());
        command.addAll(List.of(
                "jdbc:duckdb:", "SET threads = 2", Sql.viewOf(input.files().get(0)), sql));
        return command;
    }

    /** Starts {@link Client} with one driver on its class path. */
    private static List<String> client(Path driver, List<String> options) throws Exception {
        List<String> command = new ArrayList<>(List.of(JAVA));
        command.addAll(options);
        command.addAll(List.of("-cp", home(Client.class) + File.pathSeparator + driver, Client.class.getName()));
        return command;
    }

    private static Path home(Class<?> type) throws Exception {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    /** Runs a command and splits its output into cells. */
    private static List<List<Object>> output(List<String> command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException("The process ended with exit code " + process.exitValue() + ".");
        }
        return text.lines()
                .map(line -> List.<Object>copyOf(List.of(line.split(",", 0))))
                .toList();
    }
}
