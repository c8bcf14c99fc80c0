package dev.leastwise.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds test-data to its script. With {@code -Dregenerate} it first rewrites the files. */
class TestDataTest {
    private static final Path DATA = Path.of("..", "test-data");

    @TempDir
    static Path generated;

    @BeforeAll
    static void generate() throws Exception {
        if (Boolean.getBoolean("regenerate")) {
            generateInto(DATA);
        }
        generateInto(generated);
    }

    private static void generateInto(Path folder) throws Exception {
        Files.createDirectories(folder.resolve("csv"));
        Files.createDirectories(folder.resolve("parquet"));
        String script = Files.readString(DATA.resolve("generate.sql"));
        try (Connection duckdb = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duckdb.createStatement()) {
            statement.execute(
                    script.replace(" TO '", " TO '" + folder.toString().replace("'", "''") + "/"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"workers", "shifts", "legs", "airports"})
    void bothFormatsHoldWhatTheScriptWrites(String table) throws Exception {
        String csv = "csv/" + table + ".csv";
        assertEquals(-1, Files.mismatch(generated.resolve(csv), DATA.resolve(csv)));
        assertEquals(rows("csv", "SELECT * FROM " + table), rows("parquet", "SELECT * FROM " + table));
    }

    @ParameterizedTest
    @ValueSource(strings = {"teams", "weakest", "histogram", "medians", "routes"})
    void eachQueryGivesTheSameRowsInBothFormats(String query) throws Exception {
        String sql = Files.readString(DATA.resolve("queries").resolve(query + ".sql"));
        List<List<String>> rows = rows("csv", sql);
        assertFalse(rows.isEmpty());
        assertEquals(rows, rows("parquet", sql));
    }

    @Test
    void theTeamsQueryShowsAPagePastTheLargestInt() throws Exception {
        List<List<String>> page = rows("csv", Files.readString(DATA.resolve("queries/teams.sql")));

        assertEquals(4_144_619_726L, Teams.count(">= 0"));
        Teams.assertScoreAt(3_000_000_001L, page.get(0).get(0));
    }

    private static List<List<String>> rows(String format, String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:leastwise:" + DATA.resolve(format));
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            List<List<String>> rows = new ArrayList<>();
            while (result.next()) {
                List<String> row = new ArrayList<>();
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.add(result.getString(column));
                }
                rows.add(row);
            }
            return rows;
        }
    }
}
