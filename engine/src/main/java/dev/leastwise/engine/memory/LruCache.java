package dev.leastwise.engine.memory;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The values that were used last, up to a total weight. Safe to share, and never computes under its lock. */
public final class LruCache<K, V> {
    private final long capacity;
    private final Map<K, Weighed<V>> entries = new LinkedHashMap<>(16, 0.75f, true);
    private long weight;

    private record Weighed<V>(V value, long weight) {}

    public LruCache(long capacity) {
        this.capacity = capacity;
    }

    public long capacity() {
        return capacity;
    }

    public synchronized @Nullable V get(K key) {
        Weighed<V> entry = entries.get(key);
        return entry == null ? null : entry.value();
    }

    /** Returns the value of a key, or makes one and remembers it with a weight of 1. Callers that race each make one. */
    public V get(K key, Function<K, V> maker) {
        V value = get(key);
        if (value == null) {
            value = maker.apply(key);
            put(key, value, 1);
        }
        return value;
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
