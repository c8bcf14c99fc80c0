package dev.leastwise.benchmarks;

import java.sql.Connection;
import java.util.List;
import java.util.concurrent.Callable;

/** One side of a {@link Race}. It readies a lap, has the stopwatch time the part that counts, and cleans up. */
interface Contender {
    void lap(Stopwatch stopwatch) throws Exception;

    interface Stopwatch {
        void time(Callable<List<List<Object>>> work) throws Exception;
    }

    /** Leastwise on files that it has not seen, from opening the connection to closing it. */
    static Contender firstInLeastwise(Lab lab, Input input, String sql) {
        return stopwatch -> {
            try (Lab.Unseen unseen = lab.unseen(input)) {
                stopwatch.time(() -> {
                    try (Connection connection = Sql.leastwise(unseen.input().folder())) {
                        return Sql.rows(connection, sql);
                    }
                });
            }
        };
    }

    /** DuckDB on files that it has not seen, with its connection open and its views defined. */
    static Contender firstInDuckDb(Lab lab, Input input, String sql) {
        return stopwatch -> {
            try (Lab.Unseen unseen = lab.unseen(input)) {
                on(lab.duckdb(unseen.input()), sql).lap(stopwatch);
            }
        };
    }

    static Contender sortInDuckDb(Lab lab, Input input, Workload workload) {
        return stopwatch -> {
            firstInDuckDb(lab, input, "CREATE TEMP TABLE sorted AS " + workload.floor())
                    .lap(stopwatch);
            Sql.execute(lab.duckdb(input), "DROP TABLE sorted");
        };
    }

    /** A new statement on an open connection. */
    static Contender on(Connection connection, String sql) {
        return stopwatch -> stopwatch.time(() -> Sql.rows(connection, sql));
    }
}
