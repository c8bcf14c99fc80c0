package dev.leastwise.engine.testing;

import dev.leastwise.engine.Budget;

/** A budget that refuses memory past a limit, and cancels after a number of checkpoints. */
public final class TightBudget implements Budget {
    private final long limit;
    private long checkpointsLeft;
    private long held;

    /** What the budget throws. */
    public static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1;

        /** The bytes that were asked for, or 0 for a cancel. */
        public final long need;

        Stop(long need) {
            this.need = need;
        }
    }

    public TightBudget(long limit, long checkpoints) {
        this.limit = limit;
        this.checkpointsLeft = checkpoints;
    }

    public static TightBudget ofBytes(long limit) {
        return new TightBudget(limit, Long.MAX_VALUE);
    }

    public static TightBudget cancellingAfter(long checkpoints) {
        return new TightBudget(Long.MAX_VALUE, checkpoints);
    }

    @Override
    public synchronized void checkpoint() {
        if (checkpointsLeft-- <= 0) {
            throw new Stop(0);
        }
    }

    @Override
    public synchronized void reserve(long bytes) {
        if (bytes > available()) {
            throw new Stop(bytes);
        }
        held += bytes;
    }

    @Override
    public synchronized void release(long bytes) {
        held -= bytes;
    }

    @Override
    public synchronized long available() {
        return limit - held;
    }
}
