package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.type.Bytes;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.StringJoiner;

/** DuckDB, as a writer of files and as an oracle for their values. */
final class DuckDb implements AutoCloseable {
    private final Connection connection;

    DuckDb() throws SQLException {
        Properties settings = new Properties();
        settings.setProperty("autoinstall_known_extensions", "false");
        settings.setProperty("threads", "1");
        connection = DriverManager.getConnection("jdbc:duckdb:", settings);
    }

    void copy(String query, Path file, String options) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("COPY (" + query + ") TO '" + file + "' (FORMAT parquet" + options + ")");
        }
    }

    /** Reads a file into the Java types of {@code fields}. Nested columns come as JSON. */
    List<List<Object>> read(Path file, List<Field> fields) throws SQLException {
        StringJoiner select = new StringJoiner(", ", "SELECT ", " FROM read_parquet('" + file + "')");
        for (int i = 0; i < fields.size(); i++) {
            select.add(fields.get(i).note().isEmpty() ? "#" + (i + 1) : "to_json(#" + (i + 1) + ")::VARCHAR");
        }
        List<List<Object>> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(select.toString())) {
            while (result.next()) {
                List<Object> row = new ArrayList<>();
                for (int i = 1; i <= fields.size(); i++) {
                    row.add(
                            result.getObject(i) == null
                                    ? null
                                    : value(result, i, fields.get(i - 1).type()));
                }
                rows.add(row);
            }
        }
        return rows;
    }

    private static Object value(ResultSet result, int column, SqlType type) throws SQLException {
        return switch (type.kind()) {
            case BOOLEAN -> Boolean.valueOf(result.getBoolean(column));
            case NULL, TINYINT, SMALLINT, INTEGER -> Integer.valueOf(result.getInt(column));
            case BIGINT -> Long.valueOf(result.getLong(column));
            case DECIMAL -> new BigDecimal(result.getString(column));
            case REAL -> Float.valueOf(result.getFloat(column));
            case DOUBLE -> Double.valueOf(result.getDouble(column));
            case VARCHAR -> result.getString(column);
            case VARBINARY -> {
                Blob blob = result.getBlob(column);
                yield new Bytes(blob.length() == 0 ? new byte[0] : blob.getBytes(1, (int) blob.length()));
            }
            case DATE -> result.getObject(column, LocalDate.class);
            case TIME -> result.getObject(column, LocalTime.class);
            case TIMESTAMP -> result.getObject(column, LocalDateTime.class);
            case TIMESTAMP_TZ -> result.getObject(column, OffsetDateTime.class).withOffsetSameInstant(ZoneOffset.UTC);
        };
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
