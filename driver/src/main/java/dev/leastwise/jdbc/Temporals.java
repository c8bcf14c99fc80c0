package dev.leastwise.jdbc;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.util.Locale;

/** Converts among the classes of java.time, and from ISO text. Where a zone is missing it is UTC, as in SQL. */
final class Temporals {
    private static final DateTimeFormatter ISO = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .optionalStart()
            .appendLiteral('T')
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .optionalStart()
            .parseLenient()
            .appendOffset("+HH", "Z")
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    private Temporals() {}

    static LocalDate toLocalDate(Object value) {
        Object temporal = parseIfText(value);
        if (temporal instanceof LocalTime) {
            throw Conversions.cannotConvert(value, "a date");
        }
        return toLocalDateTime(temporal).toLocalDate();
    }

    static LocalTime toLocalTime(Object value) {
        Object temporal = parseIfText(value);
        if (temporal instanceof LocalDate) {
            throw Conversions.cannotConvert(value, "a time");
        }
        return toLocalDateTime(temporal).toLocalTime();
    }

    /** Puts a bare time on the first day of 1970, as JDBC does. */
    static LocalDateTime toLocalDateTime(Object value) {
        Object temporal = parseIfText(value);
        if (temporal instanceof LocalDateTime dateTime) {
            return dateTime;
        }
        if (temporal instanceof LocalDate date) {
            return date.atStartOfDay();
        }
        if (temporal instanceof LocalTime time) {
            return time.atDate(LocalDate.EPOCH);
        }
        if (temporal instanceof OffsetDateTime moment) {
            return moment.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime();
        }
        throw Conversions.cannotConvert(value, "a date or time");
    }

    static OffsetDateTime toOffsetDateTime(Object value) {
        return toLocalDateTime(value).atOffset(ZoneOffset.UTC);
    }

    /** Reads text as whichever of a date, a time or a timestamp it spells, and leaves other values as they are. */
    static Object parseIfText(Object value) {
        if (!(value instanceof String given)) {
            return value;
        }
        String text = given.strip().replace(' ', 'T');
        try {
            if (text.indexOf(':') == 2) {
                return LocalTime.parse(text);
            }
            return ISO.parseBest(text, OffsetDateTime::from, LocalDateTime::from, LocalDate::from);
        } catch (DateTimeException e) {
            String message = Conversions.cannotConvert(value, "a date or time").getMessage();
            throw new Failure(SqlState.BAD_DATE_TIME, message + " The form is 2024-12-31 23:59:59.", e);
        }
    }
}
