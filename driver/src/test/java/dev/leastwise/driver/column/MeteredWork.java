package dev.leastwise.driver.column;

import dev.leastwise.driver.common.Work;
import java.util.concurrent.atomic.AtomicLong;

/** Work on a given number of threads that keeps count of reserved bytes. */
public final class MeteredWork implements Work {
    private final int threads;
    private final AtomicLong held = new AtomicLong();
    private final AtomicLong peak = new AtomicLong();

    public MeteredWork(int threads) {
        this.threads = threads;
    }

    public long held() {
        return held.get();
    }

    public long peak() {
        return peak.get();
    }

    @Override
    public int threads() {
        return threads;
    }

    @Override
    public void reserve(long bytes) {
        peak.accumulateAndGet(held.addAndGet(bytes), Math::max);
    }

    @Override
    public void release(long bytes) {
        held.addAndGet(-bytes);
    }
}
