package dev.leastwise.jdbc;

import static dev.leastwise.jdbc.Fixtures.assertState;
import static dev.leastwise.jdbc.Fixtures.open;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.session.Control;
import dev.leastwise.driver.session.Result;
import dev.leastwise.driver.type.SqlType;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransientException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class ExecutionTest {
    private final RunningStatements runningStatements = new RunningStatements(Control.Progress.NONE);

    @Test
    void cancelStopsMovesThatNeverReachACheckpoint() throws SQLException {
        RunningStatement running = runningStatements.begin(0);
        ResultSet rows = open(new NumberedRows(10), running, 0);
        assertTrue(rows.next());
        running.cancel();
        assertState("57014", rows::next);
        assertState("57014", () -> rows.absolute(5));
        assertEquals(1, rows.getInt(1));
    }

    @Test
    void closingWaitsForTheRunningMoveAndClosesTheRowsOnce() throws Exception {
        RunningStatement running = runningStatements.begin(0);
        Control control = running.call(given -> given);
        CountDownLatch moving = new CountDownLatch(1);
        NumberedRows cursor = new NumberedRows(10) {
            @Override
            void beforeMove() {
                moving.countDown();
                while (closes.get() == 0) {
                    control.checkpoint();
                }
            }
        };
        ResultSet rows = open(cursor, running, 0);
        FutureTask<SQLException> move = new FutureTask<>(() -> assertState("57014", rows::next));
        new Thread(move).start();
        moving.await();

        assertTrue(runningStatements.shutDown());
        runningStatements.closeAll();

        assertEquals(1, cursor.closes.get());
        assertNotNull(move.get());
        rows.close();
        assertEquals(1, cursor.closes.get());
        assertState("55000", rows::next);
        assertState("08003", () -> runningStatements.begin(0));
    }

    @Test
    void closesRowsThatFailToOpen() {
        NumberedRows cursor = new NumberedRows(1) {
            @Override
            public Cell cell(int column) {
                throw new IllegalStateException("broken");
            }
        };
        Result result = new Result(List.of(new Result.Heading("v", SqlType.BIGINT, "", "v")), cursor, List::of);
        assertState(
                "XX000",
                () -> JdbcResultSet.open(null, runningStatements.begin(0), ResultOptions.DEFAULT, control -> result));
        assertEquals(1, cursor.closes.get());
    }

    @Test
    void turnsWhateverIsThrownIntoASqlException() throws SQLException {
        Map<String, Runnable> faults = Map.of(
                "53200",
                        () -> {
                            throw new OutOfMemoryError();
                        },
                "54000",
                        () -> {
                            throw new StackOverflowError();
                        },
                "XX000",
                        () -> {
                            throw new ArithmeticException();
                        },
                "22003",
                        () -> {
                            throw new Failure(SqlState.OUT_OF_RANGE, "Overflow.");
                        });
        for (Map.Entry<String, Runnable> fault : faults.entrySet()) {
            ResultSet rows = open(
                    new NumberedRows(10) {
                        @Override
                        void beforeMove() {
                            if (moves > 1) {
                                fault.getValue().run();
                            }
                        }

                        @Override
                        public Cell cell(int column) {
                            return new Cell(SqlType.BIGINT) {
                                @Override
                                public boolean evaluate() {
                                    fault.getValue().run();
                                    return true;
                                }
                            };
                        }
                    },
                    0);
            assertTrue(rows.next());
            assertState(fault.getKey(), () -> rows.getInt(1));
            assertState(fault.getKey(), () -> rows.getLong(1));
            assertState(fault.getKey(), () -> rows.getDouble(1));
            assertState(fault.getKey(), () -> rows.getString(1));
            assertState(fault.getKey(), () -> rows.getObject(1));
            assertState(fault.getKey(), rows::next);
            assertState(fault.getKey(), () -> rows.absolute(3));
            assertState(fault.getKey(), rows::last);
            assertEquals(1, rows.getRow());
        }
    }

    @Test
    void picksTheExceptionClassByState() {
        assertEquals(
                SQLTimeoutException.class, Errors.of(SqlState.TIMED_OUT, "").getClass());
        assertEquals(
                SQLSyntaxErrorException.class,
                Errors.of(SqlState.UNKNOWN_TABLE, "").getClass());
        assertEquals(
                SQLDataException.class, Errors.of(SqlState.BAD_CONVERSION, "").getClass());
        assertEquals(
                SQLTransientException.class,
                Errors.of(SqlState.FILE_CHANGED, "").getClass());
        assertEquals(
                SQLNonTransientConnectionException.class,
                Errors.of(SqlState.CANNOT_CONNECT, "").getClass());
    }

    @Test
    void showsWarningsThatComeAfterAClear() throws SQLException {
        List<String> raised = new ArrayList<>(List.of("first"));
        Warnings warnings = new Warnings(() -> raised);
        assertEquals("first", warnings.get().getMessage());
        warnings.clear();
        assertNull(warnings.get());
        raised.addAll(List.of("second", "third"));
        assertEquals("second", warnings.get().getMessage());
        assertEquals("third", warnings.get().getNextWarning().getMessage());
        assertEquals("first", warnings.copy().get().getMessage());
    }
}
