package dev.leastwise.benchmarks;

import java.math.BigInteger;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Short ways to run SQL. */
final class Sql {
    private Sql() {}

    static Connection leastwise(Path folder) throws SQLException {
        return DriverManager.getConnection("jdbc:leastwise:" + folder);
    }

    static Connection duckdb() throws SQLException {
        Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        // That rewrite has returned wrong quantiles.
        execute(connection, "SET threads = 2; SET disabled_optimizers = 'partial_aggregate_pushdown'");
        return connection;
    }

    /** Shows a file to DuckDB under the name that Leastwise gives it. */
    static String viewOf(Path file) {
        String name = file.getFileName().toString();
        String source =
                name.endsWith(".csv") ? "read_csv(" + literal(file) + ", nullstr = ['', '\\N'])" : literal(file);
        return "CREATE OR REPLACE VIEW " + name.substring(0, name.lastIndexOf('.')) + " AS FROM " + source;
    }

    static String literal(Path file) {
        return "'" + file.toString().replace("'", "''") + "'";
    }

    static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Runs a statement and fetches every cell of its result, if it has one. */
    static List<List<Object>> rows(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return statement.execute(sql) ? rows(statement.getResultSet()) : List.of();
        }
    }

    static List<List<Object>> rows(ResultSet result) throws SQLException {
        List<List<Object>> rows = new ArrayList<>();
        int columns = result.getMetaData().getColumnCount();
        while (result.next()) {
            List<Object> row = new ArrayList<>(columns);
            for (int column = 1; column <= columns; column++) {
                row.add(result.getObject(column));
            }
            rows.add(row);
        }
        return rows;
    }

    /** Returns the whole number in the first cell, taking NULL as zero. */
    static BigInteger count(List<List<Object>> rows) {
        Object cell = rows.get(0).get(0);
        return cell == null ? BigInteger.ZERO : new BigInteger(cell.toString());
    }
}
