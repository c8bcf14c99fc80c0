package dev.leastwise.engine.answers;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values that were used last, up to a total weight. Safe to share, and never computes under its lock. */
public final class Recent<K, V> {
    private final long capacity;
    private final Map<K, Weighed<V>> entries = new LinkedHashMap<>(16, 0.75f, true);
    private long weight;

    private record Weighed<V>(V value, long weight) {}

    public Recent(long capacity) {
        this.capacity = capacity;
    }

    public long capacity() {
        return capacity;
    }

    public synchronized @Nullable V get(K key) {
        Weighed<V> entry = entries.get(key);
        return entry == null ? null : entry.value();
    }

    /** Remembers a value, unless it alone is too heavy. */
    public synchronized void put(K key, V value, long valueWeight) {
        if (valueWeight > capacity) {
            return;
        }
        Weighed<V> replaced = entries.put(key, new Weighed<>(value, valueWeight));
        weight += valueWeight - (replaced == null ? 0 : replaced.weight());
        for (Iterator<Weighed<V>> oldest = entries.values().iterator(); weight > capacity; oldest.remove()) {
            weight -= oldest.next().weight();
        }
    }
}
