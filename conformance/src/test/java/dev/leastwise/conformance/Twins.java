package dev.leastwise.conformance;

import static org.junit.jupiter.api.Assertions.assertNull;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Leastwise and DuckDB over the same Parquet files. */
final class Twins implements AutoCloseable {
    private static final Pattern LAST_ORDER = Pattern.compile(
            "(?is)(.*\\bORDER\\s+BY\\b(?:[^()]|\\((?:[^()]|\\([^()]*\\))*\\))*?)(\\s+LIMIT\\s+\\d+)?\\s*");

    /** Sums of doubles are taken in different orders. */
    private static final double TOLERANCE = 1e-9;

    private static final int TIMEOUT_SECONDS = 300;

    private final Path folder;
    private final Connection duck;
    private final Connection ours;

    Twins(Path folder) throws SQLException, IOException {
        this.folder = Files.createDirectories(folder);
        this.duck = DriverManager.getConnection("jdbc:duckdb:");
        this.ours = DriverManager.getConnection("jdbc:leastwise:" + folder);
    }

    static String resource(String name) throws IOException {
        try (InputStream in = Twins.class.getClassLoader().getResourceAsStream(name)) {
            return in == null ? null : new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    void inDuckDb(String sql) throws SQLException {
        try (Statement statement = duck.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Writes a table that DuckDB has to the folder. */
    void export(String table) throws SQLException {
        inDuckDb("COPY " + table + " TO '" + fileOf(table) + "'");
    }

    /** Gives both a table, from lines whose cells end with a bar. A file that an earlier run made is used again. */
    void load(String table, Map<String, String> columns, Stream<String> lines) throws SQLException, IOException {
        if (!Files.exists(fileOf(table))) {
            Path text = Files.write(folder.resolve("_lines"), lines.toList());
            String types = columns.entrySet().stream()
                    .map(column -> column.getKey() + ": '" + column.getValue() + "'")
                    .collect(Collectors.joining(", "));
            inDuckDb("COPY (SELECT * EXCLUDE (rest) FROM read_csv('" + text
                    + "', delim = '|', quote = '', header = false," + " auto_detect = false, columns = {" + types
                    + ", rest: 'VARCHAR'})) TO '" + fileOf(table) + "'");
            Files.delete(text);
        }
        inDuckDb("CREATE TABLE " + table + " AS FROM '" + fileOf(table) + "'");
    }

    private Path fileOf(String table) {
        return folder.resolve(table + ".parquet");
    }

    /** Asserts equal rows, in equal order if there is an ORDER BY. Where ties fall differently, all columns break them. */
    void assertSame(String sql) throws SQLException {
        List<Object[]> expected = expected(sql);
        Matcher order = LAST_ORDER.matcher(sql);
        String difference = difference(expected, sql, order.matches());
        if (difference != null && order.matches() && !expected.isEmpty()) {
            String places = IntStream.rangeClosed(1, expected.get(0).length)
                    .mapToObj(place -> ", " + place)
                    .collect(Collectors.joining());
            String untied = order.group(1) + places + (order.group(2) == null ? "" : order.group(2));
            difference =
                    rows(ours, sql).size() == expected.size() ? difference(expected(untied), untied, true) : difference;
        }
        assertNull(difference, sql);
    }

    List<Object[]> expected(String sql) throws SQLException {
        return rows(duck, sql);
    }

    /** Returns how our rows differ from the expected ones, or null if they do not. */
    String difference(List<Object[]> expected, String sql, boolean ordered) throws SQLException {
        List<Object[]> actual = rows(ours, sql);
        if (!ordered) {
            Comparator<Object[]> byCells =
                    (left, right) -> Arrays.compare(left, right, Comparator.nullsLast(Twins::compare));
            expected.sort(byCells);
            actual.sort(byCells);
        }
        for (int i = 0; i < Math.min(expected.size(), actual.size()); i++) {
            if (Arrays.compare(expected.get(i), actual.get(i), Comparator.nullsLast(Twins::compare)) != 0) {
                return "Row " + (i + 1) + " is " + Arrays.toString(actual.get(i)) + ", not "
                        + Arrays.toString(expected.get(i));
            }
        }
        return expected.size() == actual.size() ? null : actual.size() + " rows, not " + expected.size();
    }

    private static int compare(Object left, Object right) {
        if (!(left instanceof Number first && right instanceof Number second)) {
            return left.toString().compareTo(right.toString());
        } else if (isApproximate(left) || isApproximate(right)) {
            double tolerance = left instanceof Float ? 1e-6 : TOLERANCE;
            double scale = Math.max(1, Math.min(Math.abs(first.doubleValue()), Math.abs(second.doubleValue())));
            return Math.abs(first.doubleValue() - second.doubleValue()) <= tolerance * scale
                    ? 0
                    : Double.compare(first.doubleValue(), second.doubleValue());
        }
        return new BigDecimal(left.toString()).compareTo(new BigDecimal(right.toString()));
    }

    private static boolean isApproximate(Object value) {
        return value instanceof Double || value instanceof Float;
    }

    private static List<Object[]> rows(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.setQueryTimeout(TIMEOUT_SECONDS);
            try (ResultSet result = statement.executeQuery(sql)) {
                List<Object[]> rows = new ArrayList<>();
                while (result.next()) {
                    Object[] row = new Object[result.getMetaData().getColumnCount()];
                    for (int i = 0; i < row.length; i++) {
                        row[i] = result.getObject(i + 1);
                    }
                    rows.add(row);
                }
                return rows;
            }
        }
    }

    @Override
    public void close() throws SQLException {
        ours.close();
        duck.close();
    }
}
