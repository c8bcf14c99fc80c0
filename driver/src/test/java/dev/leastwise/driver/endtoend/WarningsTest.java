package dev.leastwise.driver.endtoend;

import static dev.leastwise.driver.endtoend.Workload.ROUTES;
import static dev.leastwise.driver.endtoend.Workload.SEATS;
import static dev.leastwise.driver.endtoend.Workload.TEAMS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a user is told about a query that is not direct. */
class WarningsTest {
    private static Oracle oracle;

    @BeforeAll
    static void createTables(@TempDir Path folder) throws SQLException {
        oracle = new Oracle(folder);
        Workload.create(oracle, 30_000, 4);
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    private static String warning(String sql) throws SQLException {
        try (Statement statement = oracle.ours.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            assertTrue(result.next());
            SQLWarning warning = statement.getWarnings();
            assertNull(warning.getNextWarning());
            return warning.getMessage();
        }
    }

    @Test
    void aWarningHasOneCauseAndOneRemedy() throws SQLException {
        assertEquals(
                "Access is selection, not direct: a.seats reaches c.seats only through a.dst and b.dst (a bad path), so a"
                        + " jump or a count takes passes over the tables. Scroll rather than jump, or filter the score by a constant.",
                warning("SELECT a.id" + ROUTES + " ORDER BY " + SEATS));
    }

    @Test
    void theDearestCauseIsGivenInTheWordsOfTheQuery() throws SQLException {
        String sql = "SELECT a.id" + ROUTES + " WHERE a.id * b.id > c.id ORDER BY " + SEATS;
        assertTrue(warning(sql).startsWith("Access is scan, not direct: a.id * b.id > c.id is tested on each row"));
        assertTrue(oracle.explain(sql).get("reason").contains("a bad path"));
        assertTrue(warning("SELECT a.id" + ROUTES + " WHERE a.seats = LEAST(b.seats, c.seats)")
                .contains(": a.seats = LEAST(b.seats, c.seats) has no index"));
    }

    @Test
    void aTimeoutAndAMemoryRefusalGiveTheCause() throws SQLException {
        try (Statement statement = oracle.ours.createStatement()) {
            statement.setQueryTimeout(1);
            SQLException timeout = assertThrows(
                    SQLException.class,
                    () -> statement.executeQuery("SELECT count(*)" + TEAMS + " AND e.id * c.id < s.id"));
            assertEquals("HYT00", timeout.getSQLState());
            assertTrue(timeout.getMessage().contains("e.id * c.id < s.id is tested on each row"), timeout.getMessage());
        }
        try (Connection small = oracle.connect("?memoryLimit=16m")) {
            SQLException refusal = assertThrows(
                    SQLException.class, () -> Oracle.rows(small, "SELECT DISTINCT e.id % 5000, c.id % 5000" + TEAMS));
            assertEquals("53200", refusal.getSQLState());
            assertTrue(refusal.getMessage().contains("leave out a column that links them"), refusal.getMessage());
        }
    }
}
