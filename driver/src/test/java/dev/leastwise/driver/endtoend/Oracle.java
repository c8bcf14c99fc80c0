package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Leastwise and DuckDB over the same tables, with assertions that they agree. */
final class Oracle implements AutoCloseable {
    /** Doubles agree to this many digits, since sums are taken in different orders. */
    private static final MathContext DIGITS = new MathContext(11);

    final Connection ours;
    private final Connection duck;
    private final Path folder;

    Oracle(Path folder) throws SQLException {
        this.folder = folder;
        this.duck = DriverManager.getConnection("jdbc:duckdb:");
        this.ours = connect("");
        inDuckDb("SET disabled_optimizers='partial_aggregate_pushdown'");
        inDuckDb("SET threads=1");
    }

    Connection connect(String options) throws SQLException {
        return DriverManager.getConnection("jdbc:leastwise:" + folder + options);
    }

    void inDuckDb(String sql) throws SQLException {
        try (Statement statement = duck.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Makes a table in both, from a DuckDB query. The extension of {@code file} gives its format. */
    void table(String file, String query) throws SQLException {
        String name = file.substring(0, file.indexOf('.'));
        inDuckDb("CREATE OR REPLACE TABLE " + name + " AS " + query);
        inDuckDb("COPY " + name + " TO '" + folder.resolve(file) + "'");
    }

    List<List<String>> rows(String sql) throws SQLException {
        return rows(ours, sql);
    }

    List<List<String>> expectedRows(String sql) throws SQLException {
        return rows(duck, sql);
    }

    static List<List<String>> rows(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            List<List<String>> rows = new ArrayList<>();
            while (result.next()) {
                rows.add(row(result));
            }
            return rows;
        } catch (SQLException e) {
            throw new SQLException(e.getMessage() + "\n" + sql, e.getSQLState(), e);
        }
    }

    static List<String> row(ResultSet result) throws SQLException {
        List<String> row = new ArrayList<>();
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
            row.add(text(result.getObject(i)));
        }
        return row;
    }

    private static String text(Object value) {
        if (value instanceof Double real) {
            return Double.isFinite(real) ? plain(new BigDecimal(real).round(DIGITS)) : real.toString();
        }
        if (value instanceof Number number) {
            return plain(new BigDecimal(number.toString()));
        }
        if (value instanceof java.sql.Timestamp timestamp) {
            return timestamp.toLocalDateTime().toString();
        }
        return String.valueOf(value);
    }

    private static String plain(BigDecimal number) {
        return number.stripTrailingZeros().toPlainString();
    }

    String value(String sql) throws SQLException {
        return rows(sql).get(0).get(0);
    }

    /** Returns the rows of an EXPLAIN, by property. */
    Map<String, String> explain(String sql) throws SQLException {
        Map<String, String> properties = new LinkedHashMap<>();
        rows("EXPLAIN " + sql).forEach(row -> properties.merge(row.get(0), row.get(1), (a, b) -> a + "; " + b));
        return properties;
    }

    /** Asserts the rung, and that the rows are DuckDB's in some order. */
    void check(String access, String sql) throws SQLException {
        check(access, sql, 0);
    }

    void check(String access, String sql, int sortKeys) throws SQLException {
        Map<String, String> plan = explain(sql);
        assertEquals(access, plan.get("access"), () -> sql + "\n" + plan);
        check(sql, sortKeys);
    }

    /**
     * Asserts that the rows are DuckDB's, with their first {@code sortKeys} columns in the same order, that jumps and
     * steps back agree with the scan, and that there is a warning exactly if EXPLAIN names a lower rung.
     */
    List<List<String>> check(String sql, int sortKeys) throws SQLException {
        List<List<String>> expected = expectedRows(sql);
        List<List<String>> actual = rows(sql);
        assertEquals(expected.size(), actual.size(), sql);
        for (int i = 0; i < expected.size(); i++) {
            assertEquals(expected.get(i).subList(0, sortKeys), actual.get(i).subList(0, sortKeys), sql);
        }
        assertEquals(sorted(expected), sorted(actual), sql);
        checkMoves(sql, actual);
        return actual;
    }

    private void checkMoves(String sql, List<List<String>> scanned) throws SQLException {
        try (Statement statement = ours.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            assertEquals(explain(sql).get("access").equals("direct"), statement.getWarnings() == null, sql);
            SplittableRandom random = new SplittableRandom(sql.hashCode());
            for (int jump = 0; jump < Math.min(12, scanned.size()); jump++) {
                int position = random.nextInt(scanned.size());
                assertTrue(result.absolute(position + 1), sql);
                assertEquals(scanned.get(position), row(result), sql);
                int step = random.nextBoolean() ? 1 : -1;
                for (int i = position + step; Math.abs(i - position) <= 3 && i >= 0 && i < scanned.size(); i += step) {
                    assertTrue(step > 0 ? result.next() : result.previous(), sql);
                    assertEquals(scanned.get(i), row(result), sql);
                }
            }
            assertFalse(result.absolute(scanned.size() + 1), sql);
            assertEquals(!scanned.isEmpty(), result.last(), sql);
            assertEquals(scanned.size(), result.getRow(), sql);
        }
    }

    static List<String> sorted(List<List<String>> rows) {
        return rows.stream().map(Object::toString).sorted().toList();
    }

    @Override
    public void close() throws SQLException {
        ours.close();
        duck.close();
    }
}
