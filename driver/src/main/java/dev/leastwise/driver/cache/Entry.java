package dev.leastwise.driver.cache;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One slot of the {@link Store}, whose lock guards it. */
final class Entry {
    /** What the key and the small objects around a value take, so that tiny entries cannot pile up for free. */
    static final long OVERHEAD_BYTES = 2048;

    final Key key;

    /** The version of each table that the value was made from, by the table's location. */
    final Map<Object, Object> versions;

    /** Null while one caller builds it. */
    @Nullable
    Object value;

    long bytes;

    /** How many scopes use the value. Evicting it meanwhile would free nothing. */
    int pins;

    Entry(Key key, Map<Object, Object> versions) {
        this.key = key;
        this.versions = versions;
    }

    boolean isOutdatedBy(Entry newer) {
        for (Map.Entry<Object, Object> version : newer.versions.entrySet()) {
            Object mine = versions.get(version.getKey());
            if (mine != null && !mine.equals(version.getValue())) {
                return true;
            }
        }
        return false;
    }

    /** A key with its hash, which for a large query is better computed once and outside the lock. */
    record Key(Object value, int hash) {
        Key(Object value) {
            this(value, value.hashCode());
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && hash == key.hash && value.equals(key.value);
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }
}
