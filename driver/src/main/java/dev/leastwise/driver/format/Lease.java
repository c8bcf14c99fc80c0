package dev.leastwise.driver.format;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Work;
import dev.leastwise.engine.Budget;
import java.util.List;

/** A share of a budget that knows what it holds, and gives all of it back when closed. For any thread. */
public final class Lease implements Work, AutoCloseable {
    private final Budget budget;
    private final Work listener;
    private long held;

    /** Progress goes to the budget, if that takes any. */
    public Lease(Budget budget) {
        this(budget, budget instanceof Work work ? work : Work.UNLIMITED);
    }

    private Lease(Budget budget, Work listener) {
        this.budget = budget;
        this.listener = listener;
    }

    /** Returns the same budget for a piece of a larger job, which reports progress itself. */
    public static Work withoutProgress(Budget budget) {
        return new Lease(budget, Work.UNLIMITED);
    }

    @Override
    public void progress(String activity, long done, long total) {
        listener.progress(activity, done, total);
    }

    @Override
    public void checkpoint() {
        budget.checkpoint();
    }

    @Override
    public void reserve(long bytes) {
        budget.reserve(bytes);
        add(bytes);
    }

    /** Gives back no more than is held, since memory may outlive the {@link #close} that gave it back. */
    @Override
    public void release(long bytes) {
        budget.release(take(bytes));
    }

    @Override
    public long available() {
        return budget.available();
    }

    @Override
    public int threads() {
        return budget.threads();
    }

    /** Leaves the memory of {@code columns} reserved in the budget, for the caller to release, and returns them. */
    public List<Column> handOver(List<Column> columns) {
        long bytes = 0;
        for (Column column : columns) {
            bytes += column.bytes();
        }
        reserve(Math.max(0, bytes - add(0)));
        take(bytes);
        return columns;
    }

    /** Gives back all that is held. The lease may be used again. */
    @Override
    public void close() {
        release(Long.MAX_VALUE);
    }

    private synchronized long add(long bytes) {
        held += bytes;
        return held;
    }

    private synchronized long take(long bytes) {
        long taken = Math.min(bytes, held);
        held -= taken;
        return taken;
    }
}
