package dev.leastwise.driver.format.parquet.metadata;

import dev.leastwise.driver.type.SqlType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/** What Spark notes in a footer that changes the meaning of the stored values. */
final class SparkMetadata {
    private static final String PREFIX = "org.apache.spark.";
    private static final String SCHEMA = "sql.parquet.row.metadata";

    private final Map<String, String> values = new HashMap<>();

    SparkMetadata(@Nullable List<KeyValue> footer) {
        for (KeyValue entry : footer == null ? List.<KeyValue>of() : footer) {
            if (entry.getKey().startsWith(PREFIX) && entry.isSetValue()) {
                values.put(entry.getKey().substring(PREFIX.length()), entry.getValue());
            }
        }
    }

    /** Returns the calendar of a leaf's values, by Spark's own rules. It never shifts local times or nanoseconds. */
    StoredCalendar calendarOf(LeafType type) {
        if (type.physical() == Type.INT96) {
            return calendar("3.1.0", "legacyINT96");
        }
        boolean shifted = type.sql().kind() == SqlType.Kind.DATE
                || (type.sql().kind() == SqlType.Kind.TIMESTAMP_TZ
                        && type.sql().scale() == SqlType.TIMESTAMP_TZ.scale());
        return shifted ? calendar("3.0.0", "legacyDateTime") : StoredCalendar.GREGORIAN;
    }

    private StoredCalendar calendar(String firstGregorianVersion, String legacyKey) {
        String version = values.get("version");
        if (version == null) {
            return values.containsKey(SCHEMA) ? StoredCalendar.UNSTATED : StoredCalendar.GREGORIAN;
        }
        boolean older = version.indexOf('.') <= 1 && version.compareTo(firstGregorianVersion) < 0;
        return older || values.containsKey(legacyKey)
                ? StoredCalendar.hybrid(values.get("timeZone"))
                : StoredCalendar.GREGORIAN;
    }

    /** Spark 4.0 gives a variant no logical type, and names it only in its own schema, as a field or an item. */
    boolean hasVariants() {
        return values.getOrDefault(SCHEMA, "").contains("ype\":\"variant\"");
    }
}
