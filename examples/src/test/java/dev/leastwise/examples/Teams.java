package dev.leastwise.examples;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** The teams of test-data as DuckDB sees them. */
final class Teams {
    static final String FOLDER = "../test-data/parquet";

    private Teams() {}

    /** Counts the teams whose score passes a comparison such as {@code >= 0.5}, by multiplying group sizes. */
    static long count(String comparison) throws SQLException {
        String sql = """
                SELECT sum(e * c * s) FROM (
                  SELECT count_if(role = 'engineer') e, count_if(role = 'cloud') c, count_if(role = 'security') s
                  FROM\s""" + "'" + FOLDER + "/workers.parquet' WHERE reliability " + comparison + " GROUP BY shift)";
        try (Connection duckdb = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duckdb.createStatement();
                ResultSet row = statement.executeQuery(sql)) {
            row.next();
            return row.getLong(1);
        }
    }

    static void assertScoreAt(long rank, String score) throws SQLException {
        assertTrue(count("> " + score) < rank && rank <= count(">= " + score), score + " at rank " + rank);
    }
}
