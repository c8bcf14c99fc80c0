package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tables that are larger than memoryLimit, and types that a sample gets wrong. */
class StreamingTest {
    private static final int ROWS = 400_000;

    private static Oracle oracle;
    private static Path folder;

    @BeforeAll
    static void createTables(@TempDir Path temporary) throws SQLException {
        folder = temporary;
        oracle = new Oracle(folder);
        String rows = "SELECT i AS id, i % 7 AS k, md5(i::VARCHAR) || md5((-i)::VARCHAR) AS note FROM range(" + ROWS
                + ") g(i)";
        oracle.table("text.csv", rows);
        oracle.table("columnar.parquet", rows);
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    @Test
    void browsesCountsAndAggregatesATableThatDoesNotFit() throws SQLException {
        try (Connection small = oracle.connect("?memoryLimit=24m")) {
            for (String table : List.of("text", "columnar")) {
                for (String sql : List.of(
                        "SELECT * FROM @ LIMIT 200",
                        "SELECT * FROM @ LIMIT 3 OFFSET 333333",
                        "SELECT id FROM @ WHERE note LIKE 'abc%' LIMIT 5 OFFSET 50",
                        "SELECT count(*) FROM @",
                        "SELECT count(*) FROM @ WHERE note > 'c'",
                        "SELECT k, max(note), sum(id) FROM @ GROUP BY k ORDER BY k")) {
                    assertEquals(
                            oracle.expectedRows(sql.replace("@", table)),
                            Oracle.rows(small, sql.replace("@", table)),
                            sql);
                }
                SQLException refusal = assertThrows(
                        SQLException.class, () -> Oracle.rows(small, "SELECT id FROM " + table + " ORDER BY note"));
                assertEquals("53200", refusal.getSQLState());
            }
        }
    }

    @Test
    void scrollsAFilteredStreamInBothDirections() throws SQLException {
        for (String table : List.of("text", "columnar")) {
            try (Statement statement = oracle.ours.createStatement();
                    ResultSet result = statement.executeQuery("SELECT id, note FROM " + table + " WHERE k = 3")) {
                for (int row : new int[] {40_000, 7, 57_000, 12_345}) {
                    assertTrue(result.absolute(row));
                    assertEquals(7L * (row - 1) + 3, result.getLong(1));
                }
                for (int row = 12_344; row > 0; row--) {
                    assertTrue(result.previous());
                    assertEquals(7L * (row - 1) + 3, result.getLong(1));
                }
                assertTrue(result.last());
                assertEquals((ROWS + 3) / 7, result.getRow());
            }
        }
    }

    @Test
    void aLateValueWidensAColumnBeforeAnyAnswerIsGiven() throws SQLException, IOException {
        for (String name : List.of("sorted", "compared")) {
            try (BufferedWriter out = Files.newBufferedWriter(folder.resolve(name + ".csv"))) {
                out.write("amount,code,filler\n");
                for (int row = 0; row < ROWS; row++) {
                    out.write((row == 271_828 ? "9.5,A1," : row % 9 + ",7,") + "x".repeat(30) + "\n");
                }
            }
        }
        assertEquals("9.5", oracle.value("SELECT amount FROM sorted ORDER BY amount DESC LIMIT 1"));
        assertEquals("9.5", oracle.value("SELECT amount FROM compared WHERE code = 'A1'"));
    }
}
