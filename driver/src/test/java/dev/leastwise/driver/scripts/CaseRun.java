package dev.leastwise.driver.scripts;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.scripts.Script.Case;
import dev.leastwise.driver.scripts.Script.Section;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs one case over a folder that holds its script's tables. */
record CaseRun(Script script, Case subject, Path folder) {
    private interface Check {
        void of(Section section) throws SQLException;
    }

    void run() {
        check("plan", this::checkPlan);
        check("error", this::checkError);
        check("rows", this::checkRows);
        check("rows", this::checkRowsInDuckDb);
    }

    private void check(String keyword, Check check) {
        Optional<Section> section = subject.part(keyword);
        try {
            if (section.isPresent()) {
                check.of(section.get());
            }
        } catch (AssertionError | SQLException | RuntimeException e) {
            String problem = e instanceof SQLException failure ? failure.getSQLState() + " " + e : e.getMessage();
            throw new AssertionError(
                    section.get().place() + ": " + subject.head().argument() + "\n" + problem, e);
        }
    }

    private void checkPlan(Section plan) throws SQLException {
        List<String> actual = ours("EXPLAIN " + subject.sql()).stream()
                .skip(1)
                .map(row -> String.join(": ", row))
                .toList();
        for (String line : plan.lines()) {
            String property = line.substring(0, line.indexOf(':') + 1);
            String pattern = Stream.of(linesOf(property, plan.lines()).split("\\.\\.\\.", -1))
                    .map(Pattern::quote)
                    .collect(joining(".*"));
            assertTrue(
                    linesOf(property, actual).matches(pattern),
                    "Expected " + line + "\nbut the plan is\n" + String.join("\n", actual));
        }
    }

    private static String linesOf(String property, List<String> lines) {
        return lines.stream().filter(line -> line.startsWith(property)).collect(joining("\n"));
    }

    private void checkError(Section error) {
        SQLException failure = assertThrows(SQLException.class, () -> ours(subject.sql()));
        assertEquals(error.argument(), failure.getSQLState(), failure.getMessage());
        for (String words : error.lines()) {
            assertTrue(failure.getMessage().contains(words), "Expected " + words + "\nin " + failure.getMessage());
        }
    }

    private void checkRows(Section rows) throws SQLException {
        List<String> actual = lines(ours(subject.sql()));
        assertEquals(tidy(rows.lines().get(0)), actual.get(0), "Labels");
        assertEquals(belowLabels(rows.lines(), rows), belowLabels(actual, rows), "Rows");
    }

    private void checkRowsInDuckDb(Section rows) throws SQLException {
        if (rows.says("no-duckdb")) {
            return;
        }
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duck.createStatement()) {
            statement.execute("SET threads = 1; SET TimeZone = 'UTC'");
            for (Section table : script.tables()) {
                statement.execute(definition(table.argument()));
            }
            List<String> actual = lines(rows(duck, subject.sql(), parameters()));
            assertEquals(belowLabels(rows.lines(), rows), belowLabels(actual, rows), "Rows in DuckDB");
        }
    }

    /** Gives DuckDB our types, so that only the SQL is compared and not two guesses about a file. */
    private String definition(String table) throws SQLException {
        try (Connection connection = connect()) {
            String columns = rows(connection, "DESCRIBE \"" + table + "\"", List.of()).stream()
                    .skip(1)
                    .map(column -> "'" + column.get(0) + "': '" + column.get(1) + "'")
                    .collect(joining(", "));
            return "CREATE TABLE \"%s\" AS FROM read_csv('%s', auto_detect = false, header = true, columns = {%s})"
                    .formatted(table, folder.resolve(table + ".csv"), columns);
        }
    }

    private Connection connect() throws SQLException {
        String options = subject.part("options").map(Section::argument).orElse("");
        return DriverManager.getConnection("jdbc:leastwise:" + folder + "?" + options);
    }

    private List<String> parameters() {
        return subject.part("parameters").map(Section::lines).orElse(List.of());
    }

    private List<List<String>> ours(String sql) throws SQLException {
        try (Connection connection = connect()) {
            return rows(connection, sql, parameters());
        }
    }

    /** Returns the labels, and then the rows. */
    private static List<List<String>> rows(Connection connection, String sql, List<String> parameters)
            throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.size(); i++) {
                statement.setObject(i + 1, ScriptValues.parameter(parameters.get(i)));
            }
            ResultSet result = statement.executeQuery();
            List<String> labels = new ArrayList<>();
            for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                labels.add(result.getMetaData().getColumnLabel(column));
            }
            List<List<String>> rows = new ArrayList<>(List.of(labels));
            while (result.next()) {
                List<String> row = new ArrayList<>();
                for (int column = 1; column <= labels.size(); column++) {
                    row.add(ScriptValues.text(result, column));
                }
                rows.add(row);
            }
            return rows;
        }
    }

    private static List<String> lines(List<List<String>> rows) {
        return rows.stream().map(row -> tidy(String.join("|", row))).toList();
    }

    private static String belowLabels(List<String> lines, Section rows) {
        Stream<String> tidied = lines.stream().skip(1).map(CaseRun::tidy);
        return (rows.says("ordered") ? tidied : tidied.sorted()).collect(joining("\n", "\n", "\n"));
    }

    private static String tidy(String line) {
        return line.strip().replaceAll(" *\\| *", " | ");
    }
}
