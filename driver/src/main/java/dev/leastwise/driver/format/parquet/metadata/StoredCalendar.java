package dev.leastwise.driver.format.parquet.metadata;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * The calendar by which a writer turned dates into numbers. SQL's is Gregorian throughout. The hybrid one of
 * java.util, which Spark calls legacy, is Julian before 15 October 1582 and has no local mean time before 1900.
 * Rebasing finds the number that shows the writer's date and time of day in SQL's calendar.
 */
public final class StoredCalendar {
    static final StoredCalendar GREGORIAN = new StoredCalendar(false, null);

    /** Probably hybrid, but Spark itself does not take it so. */
    static final StoredCalendar UNSTATED = new StoredCalendar(false, null);

    private static final long SECONDS_PER_DAY = 86_400;
    private static final long MICROS_PER_SECOND = 1_000_000;
    private static final long MILLIS_PER_SECOND = 1000;
    private static final long FIRST_GREGORIAN_DAY = -141_427;
    private static final long MICROS_AT_1900 = -2_208_988_800L * MICROS_PER_SECOND;

    /** The days from 1 March of the year 0 to 1970, in each calendar. */
    private static final long JULIAN_DAYS_TO_1970 = 719_470;

    private static final long GREGORIAN_DAYS_TO_1970 = 719_468;
    private static final long DAYS_IN_FOUR_YEARS = 1461;

    private final boolean hybrid;
    private final @Nullable String zoneId;
    private volatile @Nullable TimeZone zone;

    private StoredCalendar(boolean hybrid, @Nullable String zoneId) {
        this.hybrid = hybrid;
        this.zoneId = zoneId;
    }

    /** Takes the writer's time zone. Without one, the JVM's is assumed, as Spark assumes it. */
    static StoredCalendar hybrid(@Nullable String zoneId) {
        return new StoredCalendar(true, zoneId);
    }

    public boolean isHybrid() {
        return hybrid;
    }

    /** Returns the day, or the microsecond, from which on values mean what they do in SQL. */
    @SuppressWarnings("ReferenceEquality") // There is one such object.
    public long agreesFrom(boolean days) {
        if (!hybrid && this != UNSTATED) {
            return Long.MIN_VALUE;
        }
        if (days) {
            return FIRST_GREGORIAN_DAY;
        }
        return hybrid ? MICROS_AT_1900 : FIRST_GREGORIAN_DAY * SECONDS_PER_DAY * MICROS_PER_SECOND;
    }

    /** A 29 February that only the Julian calendar has becomes 1 March. */
    public static long rebaseDay(long day) {
        if (day >= FIRST_GREGORIAN_DAY) {
            return day;
        }
        // In years that start in March, the calendars differ only by the leap days of earlier centuries.
        long sinceYearZero = day + JULIAN_DAYS_TO_1970;
        long year = Math.floorDiv(4 * sinceYearZero + 3, DAYS_IN_FOUR_YEARS);
        return sinceYearZero - Math.floorDiv(year, 100) + Math.floorDiv(year, 400) - GREGORIAN_DAYS_TO_1970;
    }

    /** Takes an instant before 1900. */
    public long rebaseMicros(long micros) {
        TimeZone writers = zone();
        long second = Math.floorDiv(micros, MICROS_PER_SECOND);
        long local = second + writers.getOffset(second * MILLIS_PER_SECOND) / MILLIS_PER_SECOND;
        long day = Math.floorDiv(local, SECONDS_PER_DAY);
        LocalDateTime shown =
                LocalDateTime.ofEpochSecond(local + (rebaseDay(day) - day) * SECONDS_PER_DAY, 0, ZoneOffset.UTC);
        ZonedDateTime rebased = shown.atZone(writers.toZoneId()).withLaterOffsetAtOverlap();
        return micros + (rebased.toEpochSecond() - second) * MICROS_PER_SECOND;
    }

    /** Time zones are slow to load, and few files have a value that needs one. */
    private TimeZone zone() {
        TimeZone known = zone;
        if (known == null) {
            known = zoneId == null ? TimeZone.getDefault() : TimeZone.getTimeZone(zoneId);
            zone = known;
        }
        return known;
    }
}
