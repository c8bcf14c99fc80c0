package dev.leastwise.engine.ranking;

import dev.leastwise.engine.Budget;
import java.util.concurrent.atomic.AtomicLong;

/** A budget with a fixed number of threads that records what is held. */
public final class Meter implements Budget {
    private final int threads;
    private final AtomicLong held = new AtomicLong();
    private final AtomicLong peak = new AtomicLong();

    public Meter(int threads) {
        this.threads = threads;
    }

    public long held() {
        return held.get();
    }

    public long peak() {
        return peak.get();
    }

    @Override
    public void reserve(long bytes) {
        peak.accumulateAndGet(held.addAndGet(bytes), Math::max);
    }

    @Override
    public void release(long bytes) {
        held.addAndGet(-bytes);
    }

    @Override
    public int threads() {
        return threads;
    }
}
