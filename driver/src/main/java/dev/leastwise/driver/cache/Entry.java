package dev.leastwise.driver.cache;

import dev.leastwise.driver.common.Hashed;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One slot of the {@link Store}, whose lock guards it. */
final class Entry {
    /** What the small objects around a key and a value take, so that tiny entries cannot pile up for free. */
    static final long OVERHEAD_BYTES = 2048;

    final Hashed key;

    /** The version of each table that the value was made from, by the table's location. */
    final Map<Object, Object> versions;

    /** Null while one caller builds it. */
    @Nullable
    Object value;

    long bytes;

    /** How many results and builds use the value. Evicting it meanwhile would free nothing. */
    int pins;

    Entry(Hashed key, Map<Object, Object> versions) {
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
}
