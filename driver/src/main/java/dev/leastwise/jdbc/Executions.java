package dev.leastwise.jdbc;

import dev.leastwise.driver.base.SqlState;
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
final class Executions {
    private final Control.Progress progress;
    private final Set<Execution> open = new HashSet<>();

    /** Rows of metadata hold nothing, and clients often forget to close them, so they are free to be collected. */
    private final Set<Execution> listings = Collections.newSetFromMap(new WeakHashMap<>());

    private volatile boolean closed;

    Executions(Control.Progress progress) {
        this.progress = progress;
    }

    /** Starts an execution, which the caller closes. */
    Execution begin(int timeoutSeconds) throws SQLException {
        return begin(timeoutSeconds, open);
    }

    private synchronized Execution begin(int timeoutSeconds, Set<Execution> registry) throws SQLException {
        checkOpen();
        Execution execution = new Execution(new Control(timeoutSeconds, progress), this);
        registry.add(execution);
        return execution;
    }

    /** Starts an execution for rows that are already in memory. */
    Execution beginListing() throws SQLException {
        return begin(0, listings);
    }

    /** Does work that leaves nothing open. */
    <T> T call(Function<Control, T> work) throws SQLException {
        Execution execution = begin(0);
        try {
            return execution.call(work);
        } finally {
            execution.close();
        }
    }

    synchronized void forget(Execution execution) {
        open.remove(execution);
        listings.remove(execution);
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
        open.forEach(Execution::cancel);
        return true;
    }

    /** Closes every execution, even if some fail to close. */
    void closeAll() throws SQLException {
        SQLException failure = null;
        for (Execution execution : snapshot()) {
            try {
                execution.close();
            } catch (SQLException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    private synchronized List<Execution> snapshot() {
        List<Execution> all = new ArrayList<>(open);
        all.addAll(listings);
        return all;
    }
}
