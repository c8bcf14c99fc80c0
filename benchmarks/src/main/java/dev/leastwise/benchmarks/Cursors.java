package dev.leastwise.benchmarks;

import dev.leastwise.jdbc.LeastwiseResultSet;
import java.math.BigInteger;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Benchmarks of moves in an open result, which JMH times in JVMs of their own. */
final class Cursors {
    private static final int FORKS = 2;
    private static final int CHECKED_JUMPS = 5;
    private static final long STEPS = 10_000_000;

    private Cursors() {}

    static Figures jump(Lab lab) throws Exception {
        Input input = lab.workers(Suite.FULL);
        checkJumps(new Oracle(lab, input, Workload.TEAMS), input);
        Map<String, String> parameters = Map.of("folder", input.folder().toString(), "n", Long.toString(input.n()));
        return alternate(lab, input, JumpBenchmark.class, parameters, "Arrays.binarySearch");
    }

    static Figures steps(Lab lab) throws Exception {
        Input input = lab.workers(Suite.FULL);
        Oracle oracle = new Oracle(lab, input, Workload.TEAMS);
        long steps = Math.min(lab.scaled(STEPS), oracle.total().longValueExact());
        Path stored = storeBestTeams(lab, oracle, input, steps);
        String sql = Workload.TEAMS.sql() + " LIMIT " + steps;
        try (Connection leastwise = Sql.leastwise(input.folder())) {
            Oracle.requireEqual(
                    StepBenchmark.scan(lab.duckdb(input), "FROM " + Sql.literal(stored), ids -> {}),
                    StepBenchmark.scan(leastwise, sql, ids -> {}),
                    "The hash of the scores");
        }
        Map<String, String> parameters =
                Map.of("folder", input.folder().toString(), "sql", sql, "file", stored.toString());
        return alternate(lab, input, StepBenchmark.class, parameters, "DuckDB's JDBC, stored");
    }

    private static void checkJumps(Oracle oracle, Input input) throws SQLException {
        try (Connection connection = Sql.leastwise(input.folder());
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(Workload.TEAMS.sql())) {
            SplittableRandom random = new SplittableRandom(1);
            for (int i = 0; i < CHECKED_JUMPS; i++) {
                long position = random.nextLong(oracle.total().longValueExact());
                result.unwrap(LeastwiseResultSet.class).absolute(position + 1);
                oracle.checkScore(BigInteger.valueOf(position), result.getDouble(1));
            }
        }
    }

    /** Has DuckDB find the best teams itself, by joining only the workers who are reliable enough to be in one. */
    private static Path storeBestTeams(Lab lab, Oracle oracle, Input input, long teams) throws Exception {
        double margin = 0.01;
        while (oracle.count(">=", 1 - margin, "true").longValueExact() < teams) {
            margin *= 1.2;
        }
        String best = "WITH workers AS (FROM " + Sql.literal(input.files().get(0)) + " WHERE reliability >= "
                + (1 - margin) + ") " + Workload.TEAMS.sql() + " LIMIT " + teams;
        return lab.store(best, input.folder().resolveSibling("best-" + teams + "-of-" + input.n() + ".parquet"));
    }

    /** Runs the methods {@code leastwise} and {@code reference} of a benchmark in turn. */
    private static Figures alternate(
            Lab lab, Input input, Class<?> type, Map<String, String> parameters, String reference)
            throws RunnerException {
        List<Double> ours = new ArrayList<>();
        List<Double> theirs = new ArrayList<>();
        for (int fork = 0; fork < (lab.isFullScale() ? FORKS : 1); fork++) {
            ours.addAll(seconds(lab, type.getName() + ".leastwise", parameters));
            theirs.addAll(seconds(lab, type.getName() + ".reference", parameters));
        }
        return Figures.times(input.n(), Race.median(ours), reference, Race.median(theirs));
    }

    private static List<Double> seconds(Lab lab, String method, Map<String, String> parameters) throws RunnerException {
        TimeValue iteration = TimeValue.milliseconds(lab.isFullScale() ? 500 : 20);
        OptionsBuilder options = new OptionsBuilder();
        options.include(method)
                .forks(1)
                .warmupIterations(2)
                .warmupTime(iteration)
                .measurementIterations(3)
                .measurementTime(iteration)
                .timeUnit(TimeUnit.SECONDS)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach(options::param);
        RunResult result = new Runner(options.build()).runSingle();
        return result.getAggregatedResult().getIterationResults().stream()
                .map(each -> each.getPrimaryResult().getScore())
                .toList();
    }
}
