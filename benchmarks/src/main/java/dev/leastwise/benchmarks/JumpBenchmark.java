package dev.leastwise.benchmarks;

import dev.leastwise.jdbc.LeastwiseResultSet;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A jump to a random team, beside one binary search in an array as long as the input. */
@BenchmarkMode(Mode.AverageTime)
@SuppressWarnings("NullAway.Init") // JMH fills the states.
public class JumpBenchmark {
    @Benchmark
    public double leastwise(Teams teams) throws SQLException {
        teams.rows.absolute(1 + teams.random.nextLong(teams.count));
        return teams.rows.getDouble(1);
    }

    @Benchmark
    public int reference(SortedArray array) {
        return Arrays.binarySearch(array.values, array.random.nextLong());
    }

    /** An open result of all teams. */
    @State(Scope.Thread)
    public static class Teams {
        @Param("")
        public String folder;

        private final SplittableRandom random = new SplittableRandom(1);
        private Connection connection;
        private LeastwiseResultSet rows;
        private long count;

        @Setup
        public void open() throws SQLException {
            connection = Sql.leastwise(Path.of(folder));
            rows = connection
                    .createStatement()
                    .executeQuery(Workload.TEAMS.sql())
                    .unwrap(LeastwiseResultSet.class);
            count = rows.rowCount().longValueExact();
        }

        @TearDown
        public void close() throws SQLException {
            connection.close();
        }
    }

    /** Sorted random longs. */
    @State(Scope.Thread)
    public static class SortedArray {
        @Param("0")
        public int n;

        private final SplittableRandom random = new SplittableRandom(1);
        private long[] values;

        @Setup
        public void fill() {
            values = random.longs(n).sorted().toArray();
        }
    }
}
