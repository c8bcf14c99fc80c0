package dev.leastwise.driver.cache;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Hashed;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The lifetime of a statement's result, or of one build. What it reserves counts, and what it gets from the cache
 * stays there, until it is closed.
 */
public final class QueryMemory implements Work, AutoCloseable {
    private final Account account;
    private final Work watcher;
    private final List<Entry> pinned = new ArrayList<>();
    private long reserved;
    private volatile boolean closed;

    QueryMemory(Account account, Work watcher) {
        this.account = account;
        this.watcher = watcher;
    }

    /** Opens a child for work whose memory should be given back sooner. */
    public QueryMemory child() {
        return new QueryMemory(account, watcher);
    }

    /** Returns whether {@code key} has a value now. */
    public boolean has(Object key) {
        return account.store.isReady(new Hashed(key));
    }

    /** Returns some cached value of a class that passes {@code test}, which must be quick, or null. It is not held. */
    public <T> @Nullable T find(Class<T> kind, Predicate<T> test) {
        return kind.cast(account.store.findAny(value -> kind.isInstance(value) && test.test(kind.cast(value))));
    }

    /**
     * Returns the value of each key. Those that nobody has or is building are built here, together, in a child.
     * If another caller's build fails, for whatever reason, this one takes it over.
     *
     * @param versions the identity of each table that the values come from, by location; older ones are dropped
     * @param build is given the indexes of the missing keys
     */
    public <T> List<T> get(
            List<?> keys,
            Class<T> kind,
            Map<Object, Object> versions,
            BiFunction<List<Integer>, QueryMemory, List<Sized<T>>> build) {
        List<Hashed> hashed = new ArrayList<>();
        for (Object key : keys) {
            hashed.add(new Hashed(key));
        }
        Map<Integer, T> values = new TreeMap<>();
        while (values.size() < keys.size()) {
            checkpoint();
            Map<Integer, Entry> claimed = new LinkedHashMap<>();
            Hashed busy = null;
            try {
                for (int i = 0; i < keys.size(); i++) {
                    if (values.containsKey(i)) {
                        continue;
                    }
                    Entry entry = account.store.pinOrClaim(hashed.get(i), versions);
                    if (entry == null) {
                        busy = hashed.get(i);
                    } else if (entry.value == null) {
                        claimed.put(i, entry);
                    } else {
                        account.hits.incrementAndGet();
                        values.put(i, kind.cast(hold(entry)));
                    }
                }
                if (!claimed.isEmpty()) {
                    buildClaimed(claimed, build, values);
                }
            } finally {
                for (Entry entry : claimed.values()) {
                    account.store.abandon(entry);
                }
            }
            if (busy != null) {
                await(busy);
            }
        }
        return List.copyOf(values.values());
    }

    private <T> void buildClaimed(
            Map<Integer, Entry> claimed,
            BiFunction<List<Integer>, QueryMemory, List<Sized<T>>> build,
            Map<Integer, T> values) {
        List<Sized<T>> built;
        try (QueryMemory child = child()) {
            built = build.apply(List.copyOf(claimed.keySet()), child);
        }
        Iterator<Sized<T>> results = built.iterator();
        for (Map.Entry<Integer, Entry> claim : claimed.entrySet()) {
            Sized<T> result = results.next();
            account.store.publish(claim.getValue(), result, account.limit);
            account.misses.incrementAndGet();
            hold(claim.getValue());
            values.put(claim.getKey(), result.value());
        }
    }

    private void await(Hashed key) {
        try {
            account.store.await(key);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Failure(SqlState.CANCELLED, "The query's thread was interrupted.", e);
        }
    }

    private synchronized Object hold(Entry entry) {
        if (closed) {
            account.store.unpin(entry);
        } else {
            pinned.add(entry);
        }
        return Objects.requireNonNull(entry.value);
    }

    /** Returns how many values the statement has found in the cache. */
    public int hits() {
        return account.hits.get();
    }

    /** Returns how many values the statement has built. */
    public int misses() {
        return account.misses.get();
    }

    /** Returns the memory that this has reserved or keeps in the cache. */
    public synchronized long bytes() {
        return reserved
                + pinned.stream().distinct().mapToLong(entry -> entry.bytes).sum();
    }

    /** Gives the sentences that end the statement's timeout or memory refusal. */
    public void blame(String cause) {
        account.cause = cause;
    }

    public long memoryLimit() {
        return account.limit;
    }

    @Override
    public void checkpoint() {
        try {
            watcher.checkpoint();
        } catch (Failure failure) {
            throw failure.state() == SqlState.TIMED_OUT ? account.withCause(failure) : failure;
        }
        if (closed) {
            throw new Failure(SqlState.CANCELLED, "The result was closed.");
        }
    }

    @Override
    public synchronized void reserve(long bytes) {
        if (!closed) {
            account.reserve(bytes);
            reserved += bytes;
        }
    }

    @Override
    public synchronized void release(long bytes) {
        long held = Math.min(bytes, reserved);
        reserved -= held;
        account.release(held);
    }

    @Override
    public long available() {
        return account.available();
    }

    @Override
    public void progress(String activity, long done, long total) {
        watcher.progress(activity, done, total);
    }

    @Override
    public synchronized void close() {
        closed = true;
        release(reserved);
        // What was held last counts as used least recently, so a value goes before one that it was made from.
        for (int i = pinned.size() - 1; i >= 0; i--) {
            account.store.unpin(pinned.get(i));
        }
        pinned.clear();
    }
}
