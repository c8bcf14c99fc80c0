package dev.leastwise.driver.cache;

import dev.leastwise.driver.common.Hashed;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The cached values, least recently used first, and the total of the memory that they and all running work take. Its
 * lock is never held while a value is built.
 */
final class Store {
    private static final int MOST_ENTRIES = 2048;
    private static final long WAIT_MILLIS = 50;

    private final Map<Hashed, Entry> entries = new LinkedHashMap<>(64, 0.75f, true);

    /** The version that each location was last seen in, so that entries are searched only when one changes. */
    private final Map<Object, Object> latestVersions = new HashMap<>();

    /** The bytes of reservations, of entries, and of dropped entries that are still pinned. */
    private long total;

    /** The part of the total that is in entries that nobody pins. */
    private long evictable;

    /** Adds to the total, evicting to stay within {@code limit}. Returns the shortfall, with nothing changed, or 0. */
    synchronized long reserve(long bytes, long limit) {
        long shortfall = bytes - available(limit);
        if (shortfall > 0) {
            return shortfall;
        }
        total += bytes;
        evictDownTo(limit);
        return 0;
    }

    /** Adds to the total, or takes from it, whatever the limit. */
    synchronized void adjust(long bytes) {
        total += bytes;
    }

    synchronized long available(long limit) {
        return limit - (total - evictable);
    }

    synchronized boolean isReady(Hashed key) {
        Entry entry = entries.get(key);
        return entry != null && entry.value != null;
    }

    /**
     * Returns the entry, pinned if it has a value. If it has none, the caller must publish or abandon it. Returns null
     * if another caller is building it.
     */
    synchronized @Nullable Entry pinOrClaim(Hashed key, Map<Object, Object> versions) {
        Entry entry = entries.get(key);
        if (entry == null) {
            entry = new Entry(key, versions);
            dropOutdatedBy(entry);
            entries.put(key, entry);
            return entry;
        }
        return entry.value == null ? null : pin(entry);
    }

    /** Returns some value that is wanted, or null. */
    synchronized @Nullable Object findAny(Predicate<Object> wanted) {
        for (Entry entry : entries.values()) {
            if (entry.value != null && wanted.test(entry.value)) {
                return entry.value;
            }
        }
        return null;
    }

    /** Gives a claimed entry its value, and pins it. */
    synchronized void publish(Entry entry, Sized<?> sized, long limit) {
        entry.value = sized.value();
        entry.bytes = sized.bytes() + Entry.OVERHEAD_BYTES;
        entry.pins = 1;
        total += entry.bytes;
        evictDownTo(limit);
        notifyAll();
    }

    /** Gives up a claim, unless it was published, so that a waiting caller builds the value in its turn. */
    synchronized void abandon(Entry entry) {
        if (entry.value == null) {
            entries.remove(entry.key, entry);
            notifyAll();
        }
    }

    /** Waits a short while at most for the build of {@code key} to end. */
    synchronized void await(Hashed key) throws InterruptedException {
        Entry entry = entries.get(key);
        if (entry != null && entry.value == null) {
            TimeUnit.MILLISECONDS.timedWait(this, WAIT_MILLIS);
        }
    }

    synchronized void unpin(Entry entry) {
        if (--entry.pins == 0) {
            if (entries.get(entry.key) == entry) {
                evictable += entry.bytes;
            } else {
                total -= entry.bytes;
            }
        }
    }

    private Entry pin(Entry entry) {
        if (entry.pins++ == 0) {
            evictable -= entry.bytes;
        }
        return entry;
    }

    private void dropOutdatedBy(Entry newer) {
        if (latestVersions.entrySet().containsAll(newer.versions.entrySet())) {
            return;
        }
        if (latestVersions.size() > MOST_ENTRIES) {
            latestVersions.clear();
        }
        latestVersions.putAll(newer.versions);
        for (Iterator<Entry> all = entries.values().iterator(); all.hasNext(); ) {
            Entry entry = all.next();
            if (entry.value != null && entry.isOutdatedBy(newer)) {
                all.remove();
                if (entry.pins == 0) {
                    forget(entry);
                }
            }
        }
    }

    private void evictDownTo(long limit) {
        Iterator<Entry> oldestFirst = entries.values().iterator();
        while ((total > limit || entries.size() > MOST_ENTRIES) && oldestFirst.hasNext()) {
            Entry entry = oldestFirst.next();
            if (entry.value != null && entry.pins == 0) {
                oldestFirst.remove();
                forget(entry);
            }
        }
    }

    private void forget(Entry entry) {
        total -= entry.bytes;
        evictable -= entry.bytes;
    }
}
