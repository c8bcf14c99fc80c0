package dev.leastwise.engine.testing;

import dev.leastwise.engine.Budget;

/** A budget that records what is held. It can refuse memory past a limit, or cancel after some checkpoints. */
public final class Meter implements Budget {
    private final int threads;
    private final long limit;
    private long checkpointsLeft;
    private long held;
    private long peak;

    /** What the budget throws. */
    public static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1;

        /** The bytes that were asked for, or 0 for a cancel. */
        public final long need;

        Stop(long need) {
            this.need = need;
        }
    }

    public Meter(int threads) {
        this(threads, Long.MAX_VALUE, Long.MAX_VALUE);
    }

    private Meter(int threads, long limit, long checkpoints) {
        this.threads = threads;
        this.limit = limit;
        this.checkpointsLeft = checkpoints;
    }

    public static Meter ofBytes(long limit) {
        return new Meter(UNLIMITED.threads(), limit, Long.MAX_VALUE);
    }

    public static Meter cancellingAfter(long checkpoints) {
        return new Meter(UNLIMITED.threads(), Long.MAX_VALUE, checkpoints);
    }

    public synchronized long held() {
        return held;
    }

    public synchronized long peak() {
        return peak;
    }

    @Override
    public int threads() {
        return threads;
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
        peak = Math.max(peak, held);
    }

    @Override
    public synchronized void release(long bytes) {
        held -= bytes;
    }

    @Override
    public synchronized long available() {
        return limit == Long.MAX_VALUE ? limit : limit - held;
    }
}
