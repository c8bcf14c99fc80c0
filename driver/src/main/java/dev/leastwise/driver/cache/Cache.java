package dev.leastwise.driver.cache;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import java.lang.ref.SoftReference;
import org.jspecify.annotations.Nullable;

/**
 * A connection's hold on the JVM-wide cache. Once no hold is left, the cache is only softly reachable, so the host gets
 * the memory back when it needs it, and a pool that reconnects finds its indexes.
 */
public final class Cache {
    private static SoftReference<Store> shared = new SoftReference<>(null);

    private final long memoryLimit;
    private volatile @Nullable Store store;

    private Cache(Store store, long memoryLimit) {
        this.store = store;
        this.memoryLimit = memoryLimit;
    }

    public static synchronized Cache attach(long memoryLimit) {
        Store store = shared.get();
        if (store == null) {
            store = new Store();
            shared = new SoftReference<>(store);
        }
        return new Cache(store, memoryLimit);
    }

    /** Opens the memory of one statement. Only the checkpoints and the progress of {@code watcher} are used. */
    public QueryMemory open(Work watcher) {
        Store current = store;
        if (current == null) {
            throw new Failure(SqlState.CONNECTION_CLOSED, "The connection is closed.");
        }
        return new QueryMemory(new Account(current, memoryLimit), watcher);
    }

    public void detach() {
        store = null;
    }
}
