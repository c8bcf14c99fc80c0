package dev.leastwise.jdbc;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.session.Control;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.sql.SQLException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The life of one piece of work, from its start until its rows are closed. One thread does the work, between {@link
 * #enter} and {@link #leave}; any thread may cancel or close it.
 *
 * <p>A row cursor is for one thread, so closing cancels the worker and waits for it to leave before it closes the rows.
 * Entering happens once a row and therefore has no fence. A closer can thus miss a worker that enters in the same few
 * nanoseconds; that worker closes the rows again as it leaves, which frees whatever it reopened.
 */
final class RunningStatement {
    private static final long POLL_NANOS = 200_000;
    private static final VarHandle BUSY = busyHandle();

    private final Control control;
    private final RunningStatements owner;
    private volatile @Nullable RowCursor rows;
    private volatile boolean stopped;
    private volatile boolean closed;
    private volatile boolean released;

    @SuppressWarnings("UnusedVariable") // Read and written through BUSY.
    private boolean busy;

    RunningStatement(Control control, RunningStatements owner) {
        this.control = control;
        this.owner = owner;
    }

    private static VarHandle busyHandle() {
        try {
            return MethodHandles.lookup().findVarHandle(RunningStatement.class, "busy", boolean.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    /** Does one step of the work. */
    <T> T call(Function<Control, T> step) throws SQLException {
        try {
            enter();
            return step.apply(control);
        } catch (RuntimeException | Error e) {
            throw Errors.translate(e);
        } finally {
            leave();
        }
    }

    /** Takes charge of closing the rows. Call it inside a step. */
    void own(RowCursor cursor) {
        rows = cursor;
    }

    /** Starts a step, with the whole timeout before it. {@link #leave} must follow, even if this throws. */
    void enter() {
        BUSY.setOpaque(this, true);
        if (stopped) {
            throw closed ? closedFailure() : new Failure(SqlState.CANCELLED, "The query was cancelled.");
        }
        control.restartClock();
    }

    void leave() {
        if (released) {
            closeRows();
        }
        BUSY.setRelease(this, false);
    }

    boolean isStopped() {
        return stopped;
    }

    boolean isClosed() {
        return closed;
    }

    static Failure closedFailure() {
        return new Failure(SqlState.CLOSED, "The result set is closed, or its statement or connection is.");
    }

    /** Fails the running step and all later ones. */
    void cancel() {
        stopped = true;
        control.cancel();
    }

    /** Stops the work and frees what it holds, before it returns. */
    void close() throws SQLException {
        closed = true;
        cancel();
        while ((boolean) BUSY.getVolatile(this)) {
            LockSupport.parkNanos(POLL_NANOS);
        }
        try {
            release();
        } catch (RuntimeException | Error e) {
            throw Errors.translate(e);
        } finally {
            owner.forget(this);
        }
    }

    /** Closes without hiding the failure that is the reason for it. */
    void closeAfter(SQLException failure) {
        try {
            close();
        } catch (SQLException e) {
            failure.addSuppressed(e);
        }
    }

    private synchronized void release() {
        if (!released) {
            released = true;
            closeRows();
        }
    }

    private synchronized void closeRows() {
        RowCursor cursor = rows;
        if (cursor != null) {
            cursor.close();
        }
    }
}
