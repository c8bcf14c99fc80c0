package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.parquet.metadata.LeafType;
import dev.leastwise.driver.format.parquet.metadata.StoredCalendar;
import dev.leastwise.driver.type.SqlType;
import org.jspecify.annotations.Nullable;

/** Sees to the dates and timestamps that do not mean what their number says: infinities, and other calendars. */
final class StoredMoments {
    private final SqlType type;
    private final StoredCalendar calendar;
    private final ColumnWarnings warnings;
    private final long leastOrdinary;
    private final long infinity;

    private StoredMoments(LeafType leaf, ColumnWarnings warnings) {
        this.type = leaf.sql();
        this.calendar = leaf.calendar();
        this.warnings = warnings;
        this.infinity = infinity(type);
        this.leastOrdinary = Math.max(1 - infinity, calendar.agreesFrom(!type.isTimestamp()));
    }

    /** Returns null for a type that has no date. */
    static @Nullable StoredMoments of(LeafType leaf, ColumnWarnings warnings) {
        return hasDate(leaf.sql()) ? new StoredMoments(leaf, warnings) : null;
    }

    /** The format has no infinity. DuckDB writes the greatest integer and its negative, and others the least. */
    static boolean isInfinite(SqlType type, long stored) {
        return hasDate(type) && (stored >= infinity(type) || stored <= -infinity(type));
    }

    private static boolean hasDate(SqlType type) {
        return type.kind() == SqlType.Kind.DATE || type.isTimestamp();
    }

    private static long infinity(SqlType type) {
        return type.isTimestamp() ? Long.MAX_VALUE : Integer.MAX_VALUE;
    }

    void correct(int[] days, int from, int to) {
        for (int i = from; i < to; i++) {
            if (days[i] < leastOrdinary || days[i] == infinity) {
                days[i] = (int) correct(days[i]);
            }
        }
    }

    void correct(long[] timestamps, int from, int to) {
        for (int i = from; i < to; i++) {
            if (timestamps[i] < leastOrdinary || timestamps[i] == infinity) {
                timestamps[i] = correct(timestamps[i]);
            }
        }
    }

    private long correct(long stored) {
        if (isInfinite(type, stored)) {
            warnings.raise(ColumnWarnings.Doubt.INFINITY);
            return stored;
        }
        if (!calendar.isHybrid()) {
            warnings.raise(ColumnWarnings.Doubt.UNSTATED_CALENDAR);
            return stored;
        }
        return type.isTimestamp() ? calendar.rebaseMicros(stored) : StoredCalendar.rebaseDay(stored);
    }
}
