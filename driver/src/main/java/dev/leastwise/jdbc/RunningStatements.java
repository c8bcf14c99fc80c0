package dev.leastwise.jdbc;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.session.Control;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Function;

/** The open executions of one connection, so that closing it can stop them all. Safe to share between threads. */
final class RunningStatements {
    private final Control.Progress progress;
    private final Set<RunningStatement> open = new HashSet<>();

    /** Rows of metadata hold nothing, and clients often forget to close them, so they are free to be collected. */
    private final Set<RunningStatement> listings = Collections.newSetFromMap(new WeakHashMap<>());

    private volatile boolean closed;

    RunningStatements(Control.Progress progress) {
        this.progress = progress;
    }

    /** Starts an execution, which the caller closes. */
    RunningStatement begin(int timeoutSeconds) throws SQLException {
        return begin(timeoutSeconds, open);
    }

    private synchronized RunningStatement begin(int timeoutSeconds, Set<RunningStatement> registry)
            throws SQLException {
        checkOpen();
        RunningStatement running = new RunningStatement(new Control(timeoutSeconds, progress), this);
        registry.add(running);
        return running;
    }

    /** Starts an execution for rows that are already in memory. */
    RunningStatement beginListing() throws SQLException {
        return begin(0, listings);
    }

    /** Does work that leaves nothing open. */
    <T> T call(Function<Control, T> work) throws SQLException {
        RunningStatement running = begin(0);
        try {
            return running.call(work);
        } finally {
            running.close();
        }
    }

    synchronized void forget(RunningStatement running) {
        open.remove(running);
        listings.remove(running);
    }

    boolean isClosed() {
        return closed;
    }

    void checkOpen() throws SQLException {
        if (closed) {
            throw Errors.of(SqlState.CONNECTION_CLOSED, "The connection is closed.");
        }
    }

    /** Cancels everything and lets nothing more begin, without waiting. Returns false if that was done before. */
    synchronized boolean shutDown() {
        if (closed) {
            return false;
        }
        closed = true;
        open.forEach(RunningStatement::cancel);
        return true;
    }

    /** Closes every execution, even if some fail to close. */
    void closeAll() throws SQLException {
        SQLException failure = null;
        for (RunningStatement running : snapshot()) {
            try {
                running.close();
            } catch (SQLException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    private synchronized List<RunningStatement> snapshot() {
        List<RunningStatement> all = new ArrayList<>(open);
        all.addAll(listings);
        return all;
    }
}
