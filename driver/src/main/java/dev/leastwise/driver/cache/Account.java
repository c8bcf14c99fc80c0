package dev.leastwise.driver.cache;

import dev.leastwise.driver.common.ByteSize;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import java.util.concurrent.atomic.AtomicInteger;

/** What one statement has reserved, in its {@link QueryMemory} and the children of that, and how the cache has served it. */
final class Account {
    /** A statement may use this much whatever others hold, so that one large result cannot starve small queries. */
    private static final long ALLOWANCE = 1 << 20;

    final Store store;
    final long limit;
    final AtomicInteger hits = new AtomicInteger();
    final AtomicInteger misses = new AtomicInteger();
    /** Why the statement is dear, or empty. */
    volatile String cause = "";

    private long reserved;

    Account(Store store, long limit) {
        this.store = store;
        this.limit = limit;
    }

    synchronized void reserve(long bytes) {
        if (bytes <= allowance()) {
            store.adjust(bytes);
        } else {
            long shortfall = store.reserve(Math.min(bytes, Long.MAX_VALUE / 2), limit);
            if (shortfall > 0) {
                throw withCause(refusal(bytes, Math.max((double) bytes, (double) limit + shortfall)));
            }
        }
        reserved += bytes;
    }

    synchronized void release(long bytes) {
        reserved -= bytes;
        store.adjust(-bytes);
    }

    synchronized long available() {
        return Math.max(0, Math.max(allowance(), store.available(limit)));
    }

    Failure withCause(Failure failure) {
        return cause.isEmpty() ? failure : new Failure(failure.state(), failure.getMessage() + " " + cause);
    }

    private long allowance() {
        return Math.min(ALLOWANCE, limit) - reserved;
    }

    private Failure refusal(long step, double need) {
        return new Failure(
                SqlState.OUT_OF_MEMORY,
                "This query needs at least " + ByteSize.format(need) + " of memory (" + ByteSize.format((double) step)
                        + " for its next step, beside what it and open results hold), but memoryLimit is "
                        + ByteSize.format((double) limit)
                        + ". Raise memoryLimit and the heap (-Xmx), filter the tables,"
                        + " or see what EXPLAIN says is stored.");
    }
}
