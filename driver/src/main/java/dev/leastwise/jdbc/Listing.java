package dev.leastwise.jdbc;

import dev.leastwise.driver.execution.cursor.ListCursor;
import dev.leastwise.driver.session.Result;
import dev.leastwise.driver.type.SqlType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds a result set of metadata. */
final class Listing {
    private final List<Result.Heading> headings = new ArrayList<>();
    private final List<String> labels = new ArrayList<>();
    private final List<@Nullable Object[]> rows = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /** Takes labels apart by spaces. A column is text unless its label ends in :short, :int, :long or :boolean. */
    Listing(String columns) {
        for (String column : columns.isEmpty() ? new String[0] : columns.split(" ", -1)) {
            String[] parts = column.split(":", -1);
            labels.add(parts[0]);
            headings.add(
                    new Result.Heading(parts[0], parts.length == 1 ? SqlType.VARCHAR : type(parts[1]), "", parts[0]));
        }
    }

    private static SqlType type(String name) {
        return switch (name) {
            case "short" -> SqlType.SMALLINT;
            case "int" -> SqlType.INTEGER;
            case "long" -> SqlType.BIGINT;
            case "boolean" -> SqlType.BOOLEAN;
            default -> throw new IllegalArgumentException(name);
        };
    }

    /** Adds a row of NULLs, for {@link #set} to fill. */
    void addRow() {
        rows.add(new Object[headings.size()]);
    }

    void set(String label, String value) {
        store(label, value);
    }

    void set(String label, long value) {
        store(label, value);
    }

    void set(String label, boolean value) {
        store(label, value ? 1L : 0L);
    }

    private void store(String label, Object stored) {
        rows.get(rows.size() - 1)[labels.indexOf(label)] = stored;
    }

    void warn(String message) {
        warnings.add(message);
    }

    ResultSet open(JdbcConnection connection) throws SQLException {
        List<SqlType> types = headings.stream().map(Result.Heading::type).toList();
        Result result = new Result(headings, new ListCursor(types, rows), () -> warnings);
        return JdbcResultSet.open(
                null, connection.runningStatements().beginListing(), ResultOptions.DEFAULT, control -> result);
    }
}
