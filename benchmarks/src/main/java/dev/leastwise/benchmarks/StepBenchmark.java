package dev.leastwise.benchmarks;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.function.LongConsumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;

/** A scan of the best teams from the index, beside a scan of the same teams from a table in DuckDB's memory. */
@BenchmarkMode(Mode.SingleShotTime)
@SuppressWarnings("NullAway.Init") // JMH fills the states.
public class StepBenchmark {
    @Benchmark
    public long leastwise(Joined teams, Blackhole blackhole) throws SQLException {
        return scan(teams.connection, teams.sql, blackhole::consume);
    }

    @Benchmark
    public long reference(Stored teams, Blackhole blackhole) throws SQLException {
        return scan(teams.connection, "FROM teams", blackhole::consume);
    }

    /** Reads every cell. Returns a hash of the scores only, since the engines order tied teams differently. */
    static long scan(Connection connection, String sql, LongConsumer sumOfIds) throws SQLException {
        long hash = 0;
        long ids = 0;
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            while (rows.next()) {
                hash = 31 * hash + Double.doubleToRawLongBits(rows.getDouble(1));
                ids += (long) rows.getInt(2) + rows.getInt(3) + rows.getInt(4);
            }
        }
        sumOfIds.accept(ids);
        return hash;
    }

    /** Leastwise, whose index the warm-up builds. */
    @State(Scope.Thread)
    public static class Joined {
        @Param("")
        public String folder;

        @Param("")
        public String sql;

        private Connection connection;

        @Setup
        public void open() throws SQLException {
            connection = Sql.leastwise(Path.of(folder));
        }

        @TearDown
        public void close() throws SQLException {
            connection.close();
        }
    }

    /** DuckDB, with the teams loaded. */
    @State(Scope.Thread)
    public static class Stored {
        @Param("")
        public String file;

        private Connection connection;

        @Setup
        public void load() throws SQLException {
            connection = Sql.duckdb();
            Sql.execute(connection, "CREATE TABLE teams AS FROM " + Sql.literal(Path.of(file)));
        }

        @TearDown
        public void close() throws SQLException {
            connection.close();
        }
    }
}
