package dev.leastwise.driver.format;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;

/** A budget with a limit, which remembers the most that it has held. */
public final class Meter implements Work {
    private final long limit;
    private long held;
    private long peak;

    public Meter(long limit) {
        this.limit = limit;
    }

    @Override
    public synchronized void reserve(long bytes) {
        assertTrue(bytes >= 0);
        if (bytes > limit - held) {
            throw new Failure(SqlState.OUT_OF_MEMORY, "Over the limit");
        }
        held += bytes;
        peak = Math.max(peak, held);
    }

    @Override
    public synchronized void release(long bytes) {
        held -= bytes;
        assertTrue(bytes >= 0 && held >= 0);
    }

    @Override
    public int threads() {
        return 2;
    }

    public synchronized long held() {
        return held;
    }

    public synchronized long peak() {
        return peak;
    }
}
