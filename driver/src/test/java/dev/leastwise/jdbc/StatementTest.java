package dev.leastwise.jdbc;

import static dev.leastwise.jdbc.Fixtures.PAIRS;
import static dev.leastwise.jdbc.Fixtures.TRILLION;
import static dev.leastwise.jdbc.Fixtures.WORKERS;
import static dev.leastwise.jdbc.Fixtures.assertContains;
import static dev.leastwise.jdbc.Fixtures.assertState;
import static dev.leastwise.jdbc.Fixtures.column;
import static dev.leastwise.jdbc.Fixtures.count;
import static dev.leastwise.jdbc.Fixtures.pair;
import static dev.leastwise.jdbc.Fixtures.pairs;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.math.BigInteger;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class StatementTest extends FolderTest {
    @Test
    void scrollsAsH2Does() throws SQLException {
        List<String> queries = List.of(
                PAIRS,
                "SELECT id, skill FROM workers",
                "SELECT id FROM workers WHERE skill > 8",
                "SELECT id FROM workers WHERE skill > 99",
                "SELECT shift, COUNT(*) FROM workers GROUP BY shift ORDER BY shift",
                "SELECT a.id, b.id FROM workers a, workers b WHERE a.id * b.id = 36 ORDER BY a.id");
        try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:");
                Statement oracle = h2.createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY)) {
            oracle.execute(
                    "CREATE TABLE workers(id INT PRIMARY KEY, name TEXT, shift INT, skill INT, hired DATE) AS SELECT * FROM CSVREAD('"
                            + folder.resolve("workers.csv") + "')");
            for (int seed = 0; seed < 120; seed++) {
                Random random = new Random(seed);
                String sql = queries.get(seed % queries.size());
                int maxRows = random.nextInt(3) == 0 ? 1 + random.nextInt(9) : 0;
                if (random.nextInt(3) > 0) {
                    sql += " LIMIT " + random.nextInt(9) + " OFFSET " + random.nextInt(6);
                }
                oracle.setMaxRows(maxRows);
                statement.setMaxRows(maxRows);
                RandomMoves.compare(
                        oracle.executeQuery(sql),
                        statement.executeQuery(sql),
                        random,
                        10,
                        sql + ", seed " + seed + ":");
            }
        }
    }

    @Test
    void jumpsInAForwardOnlyResult() throws SQLException {
        ResultSet rows = connection
                .createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY)
                .executeQuery(PAIRS);
        assertEquals(ResultSet.TYPE_FORWARD_ONLY, rows.getType());
        assertTrue(rows.absolute(700));
        assertEquals(pairs().get(699), pair(rows));
    }

    @Test
    void reachesRowsPastALong() throws SQLException {
        String tables = IntStream.range(0, 7).mapToObj(i -> "numbers t" + i).collect(Collectors.joining(", "));
        LeastwiseResultSet rows = statement
                .executeQuery("SELECT t0.n FROM " + tables + " ORDER BY t0.n")
                .unwrap(LeastwiseResultSet.class);
        BigInteger eachValue = BigInteger.TEN.pow(18);
        assertTrue(rows.absolute(eachValue.multiply(BigInteger.valueOf(500))));
        assertEquals(499, rows.getInt(1));
        assertTrue(rows.next());
        assertEquals(500, rows.getInt(1));
        assertTrue(rows.last());
        assertEquals(999, rows.getInt(1));
        assertEquals(BigInteger.TEN.pow(21), rows.position());
    }

    @Test
    void allocatesNothingPerRow() throws SQLException {
        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        ResultSet rows = statement.executeQuery(TRILLION);
        assertTrue(rows.next());
        int steps = 100_000;
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int step = 0; step < steps; step++) {
            assertTrue(step % 2 == 0 ? rows.next() : rows.absolute(step * 1000));
            assertTrue(rows.getInt(1) == rows.getLong("score") && rows.getDouble(1) > 0);
        }
        long allocated = threads.getCurrentThreadAllocatedBytes() - before;
        assertTrue(allocated < 4L * steps, allocated + " bytes");
    }

    @Test
    void limitsRowsAndFields() throws SQLException {
        statement.setLargeMaxRows(5_000_000_000L);
        assertState("22003", statement::getMaxRows);
        assertEquals(
                BigInteger.valueOf(5_000_000_000L),
                statement
                        .executeQuery(TRILLION)
                        .unwrap(LeastwiseResultSet.class)
                        .rowCount());
        statement.setMaxRows(2);
        statement.setMaxFieldSize(4);
        assertEquals(List.of("work", "work"), column(statement.executeQuery("SELECT name FROM workers"), "name"));
    }

    @Test
    void hasOneResultAtATime() throws SQLException {
        ResultSet first = statement.executeQuery(PAIRS);
        assertTrue(statement.execute(PAIRS));
        assertTrue(first.isClosed());
        ResultSet second = statement.getResultSet();
        assertSame(statement, second.getStatement());
        assertFalse(statement.getMoreResults());
        assertTrue(second.isClosed());
        assertNull(statement.getResultSet());
        assertEquals(-1, statement.getUpdateCount());
    }

    @Test
    void closesOnCompletionButNotOnReuse() throws SQLException {
        statement.closeOnCompletion();
        ResultSet first = statement.executeQuery(PAIRS);
        ResultSet second = statement.executeQuery(PAIRS);
        first.close();
        assertFalse(statement.isClosed());
        second.close();
        assertTrue(statement.isClosed());
    }

    private ResultSet keptResult() throws SQLException {
        ResultSet kept = statement.executeQuery(PAIRS);
        assertFalse(statement.getMoreResults(Statement.KEEP_CURRENT_RESULT));
        assertNull(statement.getResultSet());
        assertTrue(kept.next());
        return kept;
    }

    @Test
    void closesAKeptResultOnlyWithAllResults() throws SQLException {
        ResultSet kept = keptResult();
        assertFalse(statement.getMoreResults(Statement.CLOSE_CURRENT_RESULT));
        assertTrue(kept.next());
        assertFalse(statement.getMoreResults(Statement.CLOSE_ALL_RESULTS));
        assertTrue(kept.isClosed());
        assertFalse(statement.isClosed());
    }

    @Test
    void closesAKeptResultWhenItRunsAgainOrCloses() throws SQLException {
        ResultSet first = keptResult();
        assertSame(statement.executeQuery(PAIRS), statement.getResultSet());
        assertTrue(first.isClosed());
        ResultSet second = keptResult();
        statement.close();
        assertTrue(second.isClosed());
    }

    @Test
    void completesWithAKeptResult() throws SQLException {
        statement.closeOnCompletion();
        ResultSet kept = keptResult();
        assertFalse(statement.isClosed());
        kept.close();
        assertTrue(statement.isClosed());
    }

    @Test
    void doesNotCompleteWhenAClosedResultIsClosedAgain() throws SQLException {
        ResultSet rows = statement.executeQuery(PAIRS);
        rows.close();
        statement.closeOnCompletion();
        rows.close();
        assertFalse(statement.getMoreResults());
        assertFalse(statement.isClosed());
    }

    @Test
    void closesWithItsConnection() throws SQLException {
        ResultSet rows = statement.executeQuery(PAIRS);
        ResultSet tables = connection.getMetaData().getTables(null, null, null, null);
        assertTrue(rows.next());
        connection.close();
        assertTrue(rows.isClosed() && tables.isClosed() && statement.isClosed());
        assertFalse(connection.isValid(0));
        assertState("55000", () -> rows.getInt(1));
        assertState("08003", () -> statement.execute(PAIRS));
    }

    @Test
    void refusesWritesAndGoesOn() throws SQLException {
        ResultSet rows = connection.createStatement().executeQuery(PAIRS);
        List<Executable> writes = List.of(
                () -> statement.execute("DELETE FROM workers"),
                () -> statement.executeUpdate("DROP TABLE workers"),
                () -> statement.addBatch("DELETE FROM workers"),
                () -> connection.prepareStatement("INSERT INTO numbers VALUES (?)", Statement.RETURN_GENERATED_KEYS),
                () -> rows.updateInt(1, 1),
                rows::deleteRow);
        for (Executable write : writes) {
            assertContains("read-only", assertState("42000", write).getMessage());
        }
        assertState("07001", () -> statement.execute("SELECT ?"));
        assertEquals(WORKERS, count(statement.executeQuery("SELECT COUNT(*) FROM workers")));
    }

    @Test
    void warnsOnTheStatementAndTheResult() throws Exception {
        Files.writeString(folder.resolve("ragged.csv"), "a,b,c\n1,2,3\n4,5\n6,7,8\n");
        ResultSet rows = statement.executeQuery("SELECT * FROM ragged");
        assertTrue(rows.last());
        assertContains("ragged.csv", rows.getWarnings().getMessage());
        rows.clearWarnings();
        assertNull(rows.getWarnings());
        rows.close();
        assertContains("ragged.csv", statement.getWarnings().getMessage());
        statement.execute("SELECT 1");
        assertNull(statement.getWarnings());
    }

    @Test
    void namesTheTableOfAColumnOnlyWhereThatIsUnambiguous() throws SQLException {
        ResultSetMetaData plain = statement
                .executeQuery("SELECT id AS x, id + 1 AS y FROM workers")
                .getMetaData();
        assertEquals(List.of("x", "id", "workers"), names(plain, 1));
        assertEquals(List.of("y", "y", ""), names(plain, 2));
        assertEquals(
                List.of("one", "one", ""), names(statement.executeQuery(PAIRS).getMetaData(), 2));
    }

    private static List<String> names(ResultSetMetaData columns, int column) throws SQLException {
        return List.of(columns.getColumnLabel(column), columns.getColumnName(column), columns.getTableName(column));
    }
}
