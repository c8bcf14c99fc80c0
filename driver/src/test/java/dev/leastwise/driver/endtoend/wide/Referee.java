package dev.leastwise.driver.endtoend.wide;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** Runs a generated query in Leastwise and in DuckDB, and asserts that they agree. */
final class Referee implements AutoCloseable {
    private final Connection duck;
    private final Connection ours;

    Referee(Path folder) throws SQLException {
        duck = DriverManager.getConnection("jdbc:duckdb:");
        try (Statement statement = duck.createStatement()) {
            statement.execute("SET threads = 1; SET TimeZone = 'UTC'");
            RandomTables.create(duck, folder);
            // A reference should evaluate a query as it is written.
            statement.execute("PRAGMA disable_optimizer");
        }
        ours = DriverManager.getConnection("jdbc:leastwise:" + folder + "?seed=7");
    }

    /** Returns DuckDB's rows, or nothing if it fails. */
    Optional<List<String>> expectedRows(Generated query) {
        try (Statement statement = duck.createStatement()) {
            return Optional.of(scan(statement.executeQuery(query.reference())));
        } catch (SQLException e) {
            return Optional.empty();
        }
    }

    /** Checks the rows, the jumps and the plan, and returns the kind of access. */
    String check(Generated query, List<String> expected) throws SQLException {
        List<String> actual;
        boolean warned;
        try (PreparedStatement statement = prepare("", query)) {
            actual = scan(statement.executeQuery());
            warned = statement.getWarnings() != null;
            assertEquals(sorted(expected), sorted(actual), "Wrong rows");
            if (query.ordered()) {
                assertEquals(expected, actual, "Wrong order");
            }
            checkJumps(statement.executeQuery(), actual);
        }
        try (PreparedStatement statement = prepare("EXPLAIN ", query)) {
            ResultSet plan = statement.executeQuery();
            assertTrue(plan.next(), "No plan");
            String access = plan.getString("value");
            assertEquals(!access.equals("direct"), warned, "A warning, where the access is " + access);
            return access;
        }
    }

    private static void checkJumps(ResultSet result, List<String> scanned) throws SQLException {
        Dice dice = new Dice(scanned.size());
        for (int jumps = Math.min(6, scanned.size()); jumps > 0; jumps--) {
            int index = dice.below(scanned.size());
            assertTrue(result.absolute(index + 1), "A jump finds no row");
            assertEquals(scanned.get(index), row(result), "A jump differs from the scan");
            assertEquals(index > 0, result.previous(), "A step back");
            if (index > 0) {
                assertEquals(scanned.get(index - 1), row(result), "A step back differs from the scan");
            }
        }
        assertFalse(result.absolute(scanned.size() + 1), "A row past the end");
        assertEquals(!scanned.isEmpty(), result.last(), "A last row");
        assertEquals(scanned.size(), result.getRow(), "The count differs from the scan");
    }

    private PreparedStatement prepare(String prefix, Generated query) throws SQLException {
        PreparedStatement statement = ours.prepareStatement(prefix + query.sql());
        for (int i = 0; i < query.parameters().size(); i++) {
            statement.setObject(i + 1, query.parameters().get(i));
        }
        return statement;
    }

    private static List<String> scan(ResultSet result) throws SQLException {
        List<String> rows = new ArrayList<>();
        while (result.next()) {
            rows.add(row(result));
        }
        return rows;
    }

    private static String row(ResultSet result) throws SQLException {
        StringJoiner row = new StringJoiner(" | ", "(", ")");
        int width = result.getMetaData().getColumnCount();
        for (int column = 1; column <= width; column++) {
            row.add(cell(result, column));
        }
        return row.toString();
    }

    /** Drops the sign of a zero, which SQL leaves open wherever two zeros tie. Queries test it by dividing. */
    private static String cell(ResultSet result, int column) throws SQLException {
        Object value = result.getObject(column);
        if (value instanceof Number) {
            return new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
        }
        if (value instanceof Timestamp) {
            return result.getObject(column, LocalDateTime.class).toString();
        }
        return value instanceof OffsetDateTime moment ? moment.toInstant().toString() : String.valueOf(value);
    }

    private static List<String> sorted(List<String> rows) {
        return rows.stream().sorted().toList();
    }

    @Override
    public void close() throws SQLException {
        ours.close();
        duck.close();
    }
}
