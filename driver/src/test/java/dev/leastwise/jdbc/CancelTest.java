package dev.leastwise.jdbc;

import static dev.leastwise.jdbc.Fixtures.PAIRS;
import static dev.leastwise.jdbc.Fixtures.WORKERS;
import static dev.leastwise.jdbc.Fixtures.assertState;
import static dev.leastwise.jdbc.Fixtures.column;
import static dev.leastwise.jdbc.Fixtures.count;
import static dev.leastwise.jdbc.Fixtures.pairs;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CancelTest extends FolderTest {
    /** A trillion rows to test one by one, of which none passes. */
    private static final String ENDLESS =
            " FROM numbers a, numbers b, numbers c, numbers d WHERE (a.n * b.n + c.n * d.n) % 7 = 9";

    private static final String COUNT = "SELECT COUNT(*)" + ENDLESS;

    /** Starts a call that is to fail, and returns once it is at work in the engine. */
    private static Future<SQLException> start(String state, Executable call) throws InterruptedException {
        FutureTask<SQLException> failure = new FutureTask<>(() -> assertState(state, call));
        Thread thread = new Thread(failure);
        thread.setDaemon(true);
        thread.start();
        while (!failure.isDone()
                && Arrays.stream(thread.getStackTrace())
                        .noneMatch(frame -> frame.getClassName().startsWith("dev.leastwise.engine"))) {
            Thread.sleep(1);
        }
        return failure;
    }

    @Test
    void cancelsAnExecutionAndRunsTheNext() throws Exception {
        Future<SQLException> running = start("57014", () -> count(statement.executeQuery(COUNT)));
        assertEquals(1000, count(connection.createStatement().executeQuery("SELECT COUNT(*) FROM numbers")));
        statement.cancel();
        running.get();
        assertEquals(WORKERS, count(statement.executeQuery("SELECT COUNT(*) FROM workers")));
    }

    @Test
    void cancelsALaterMove() throws Exception {
        ResultSet rows = statement.executeQuery("SELECT a.n" + ENDLESS);
        Future<SQLException> running = start("57014", rows::last);
        statement.cancel();
        running.get();
        assertState("57014", rows::next);
    }

    @Test
    void ignoresACancelWhileIdle() throws SQLException {
        statement.cancel();
        statement.executeQuery(PAIRS).close();
        statement.cancel();
        assertEquals(
                pairs().size(), column(statement.executeQuery(PAIRS), "score").size());
    }

    @Test
    void stopsWorkWhenClosedOrAborted() throws Exception {
        Future<SQLException> running = start("57014", () -> count(statement.executeQuery(COUNT)));
        statement.close();
        running.get();

        running = start("57014", () -> count(connection.createStatement().executeQuery(COUNT)));
        List<Runnable> deferred = new ArrayList<>();
        connection.abort(deferred::add);
        assertTrue(connection.isClosed());
        running.get();
        deferred.forEach(Runnable::run);
    }

    @Test
    void timesOutEachCallButNotThePausesBetween() throws Exception {
        String shortScan = "SELECT a.n FROM numbers a, numbers b WHERE a.n < 10 AND a.n * b.n % 7 = 1";
        // Loading classes must not count against the short timeouts below.
        assertTrue(statement.executeQuery(shortScan).last());
        statement.execute("SELECT a.n" + ENDLESS);
        Statement pausing = connection.createStatement();
        Statement moving = connection.createStatement();
        for (Statement each : List.of(statement, pausing, moving)) {
            each.setQueryTimeout(1);
        }
        ResultSet paused = pausing.executeQuery(shortScan);
        assertTrue(paused.next());
        ResultSet endless = moving.executeQuery("SELECT a.n" + ENDLESS);

        Future<SQLException> move = start("HYT00", endless::next);
        assertThrows(SQLTimeoutException.class, () -> count(statement.executeQuery(COUNT)));
        move.get();

        assertEquals(1, paused.getRow());
        assertTrue(paused.getInt(1) > 0 && paused.last());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "regexp_replace(@, 'a.*b|a', 'c', 'g')",
                "contains(@, #)",
                "replace(@, #, '')",
                "strpos(@, #)",
                "split_part(@, #, 2)",
                "@ LIKE '%' || # || '%'",
                "@ LIKE '%_' || # || '%'",
                "trim(@, replace(#, 'a', 'c') || 'a')"
            })
    void cancelsInsideOneSearch(String form) throws Exception {
        for (String sql :
                List.of("SELECT $ FROM numbers", "SELECT n FROM numbers ORDER BY $", "SELECT $ FROM (SELECT 1 AS n)")) {
            String search = form.replace("@", "repeat('a', 8000000 + n)").replace("#", "(repeat('a', 4000000) || 'b')");
            FutureTask<SQLException> failure = new FutureTask<>(() -> assertState("57014", () -> {
                ResultSet rows = statement.executeQuery(sql.replace("$", search));
                assertTrue(rows.next() && rows.getString(1) != null);
            }));
            Thread thread = new Thread(failure);
            thread.setDaemon(true);
            thread.start();
            while (!failure.isDone()
                    && Arrays.stream(thread.getStackTrace())
                            .noneMatch(frame -> frame.getClassName().matches(".*(TextSearch|LikePattern|re2j).*"))) {
                Thread.sleep(1);
            }
            statement.cancel();
            failure.get();
        }
    }
}
