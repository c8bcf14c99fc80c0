package dev.leastwise.jdbc;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoField;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * Converts between java.time and the dates of java.sql, which are instants that stand for the fields they show in some
 * time zone. The fields are carried over, not the instant: java.sql's calendar is Julian before 1582 and its zones have
 * no local mean time, so an old date would otherwise shift by days or minutes.
 *
 * <p>A null calendar means the JVM's time zone, as JDBC requires.
 */
final class LegacyTime {
    private static final int NANOS_PER_MILLI = 1_000_000;

    /** Milliseconds in a long end a little beyond this year. */
    private static final int LAST_YEAR = 292_000_000;

    private LegacyTime() {}

    static Date toDate(Object value, @Nullable Calendar calendar) {
        return new Date(millis(Temporals.toLocalDate(seenFrom(value, calendar)).atStartOfDay(), calendar));
    }

    static Time toTime(Object value, @Nullable Calendar calendar) {
        return new Time(millis(Temporals.toLocalTime(seenFrom(value, calendar)).atDate(LocalDate.EPOCH), calendar));
    }

    static Timestamp toTimestamp(Object value, @Nullable Calendar calendar) {
        Object temporal = Temporals.parseIfText(value);
        if (temporal instanceof OffsetDateTime moment) {
            checkYear(moment.toLocalDateTime());
            return Timestamp.from(moment.toInstant());
        }
        LocalDateTime fields = Temporals.toLocalDateTime(temporal);
        Timestamp timestamp = new Timestamp(millis(fields, calendar));
        timestamp.setNanos(fields.get(ChronoField.NANO_OF_SECOND));
        return timestamp;
    }

    /** Returns the fields that an instant shows in the calendar's zone. */
    @SuppressWarnings("JavaUtilDate") // JDBC's own classes extend it.
    static LocalDateTime toFields(java.util.Date date, @Nullable Calendar calendar) {
        Calendar fields = gregorian(calendar);
        fields.setTimeInMillis(date.getTime());
        int year = fields.get(Calendar.YEAR);
        try {
            return LocalDateTime.of(
                    fields.get(Calendar.ERA) == GregorianCalendar.AD ? year : 1 - year,
                    fields.get(Calendar.MONTH) + 1,
                    fields.get(Calendar.DAY_OF_MONTH),
                    fields.get(Calendar.HOUR_OF_DAY),
                    fields.get(Calendar.MINUTE),
                    fields.get(Calendar.SECOND),
                    date instanceof Timestamp exact
                            ? exact.getNanos()
                            : fields.get(Calendar.MILLISECOND) * NANOS_PER_MILLI);
        } catch (DateTimeException e) {
            throw new Failure(SqlState.BAD_DATE_TIME, date + " is a day of the Julian calendar only.", e);
        }
    }

    /** Gives a value that has a zone the fields that it shows in the calendar's. */
    private static Object seenFrom(Object value, @Nullable Calendar calendar) {
        Object temporal = Temporals.parseIfText(value);
        if (calendar != null && temporal instanceof OffsetDateTime moment) {
            checkYear(moment.toLocalDateTime());
            int offsetMillis =
                    calendar.getTimeZone().getOffset(moment.toInstant().toEpochMilli());
            return Temporals.toLocalDateTime(moment).plusNanos((long) offsetMillis * NANOS_PER_MILLI);
        }
        return temporal;
    }

    private static long millis(LocalDateTime fields, @Nullable Calendar calendar) {
        checkYear(fields);
        int year = fields.getYear();
        Calendar instant = gregorian(calendar);
        instant.clear();
        instant.set(Calendar.ERA, year > 0 ? GregorianCalendar.AD : GregorianCalendar.BC);
        instant.set(
                year > 0 ? year : 1 - year,
                fields.getMonthValue() - 1,
                fields.getDayOfMonth(),
                fields.getHour(),
                fields.getMinute(),
                fields.getSecond());
        return instant.getTimeInMillis() + fields.getNano() / NANOS_PER_MILLI;
    }

    private static void checkYear(LocalDateTime fields) {
        if (Math.abs(fields.getYear()) > LAST_YEAR) {
            throw new Failure(SqlState.OUT_OF_RANGE, fields + " does not fit in the dates of java.sql. Use java.time.");
        }
    }

    /** Leaves the caller's calendar untouched, and ignores its era, which in some locales is Buddhist or Japanese. */
    @SuppressWarnings("JavaUtilDate") // The calendar's API.
    private static Calendar gregorian(@Nullable Calendar given) {
        GregorianCalendar calendar =
                new GregorianCalendar(given == null ? TimeZone.getDefault() : given.getTimeZone(), Locale.ROOT);
        if (given instanceof GregorianCalendar other) {
            calendar.setGregorianChange(other.getGregorianChange());
        }
        return calendar;
    }
}
