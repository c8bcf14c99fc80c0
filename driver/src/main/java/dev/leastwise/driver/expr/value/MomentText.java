package dev.leastwise.driver.expr.value;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.type.SqlType;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** Reads dates, times and timestamps in ISO order, as CAST does. Only TIMESTAMP WITH TIME ZONE heeds a zone. */
public final class MomentText {
    private static final int YEAR_DIGITS = 7;

    private MomentText() {}

    /** Returns the stored form. */
    public static long parse(String text, SqlType type) {
        try {
            return read(text.strip(), type);
        } catch (DateTimeException e) {
            String form = switch (type.kind()) {
                case DATE -> "2024-12-31";
                case TIME -> "23:59:59";
                default -> "2024-12-31 23:59:59";
            };
            throw new Failure(
                    SqlState.BAD_DATE_TIME,
                    "Cannot read " + Texts.quote(text) + " as " + type + ". Write it like '" + form
                            + "', or use STRPTIME.",
                    e);
        }
    }

    private static long read(String text, SqlType type) {
        TextScanner in = new TextScanner(text);
        boolean wantsTime = type.equals(SqlType.TIME);
        boolean onlyTime = wantsTime && (text.startsWith(":", 1) || text.startsWith(":", 2));
        LocalDate date = onlyTime ? LocalDate.EPOCH : date(in);
        long nanos = 0;
        ZoneId zone = ZoneOffset.UTC;
        if (!in.atEnd()) {
            in.require(onlyTime || in.accept("T") || in.accept(" "));
            in.skipSpaces();
            nanos = time(in);
            zone = zone(in);
        }
        if (wantsTime) {
            return nanos;
        } else if (type.equals(SqlType.DATE)) {
            return date.toEpochDay();
        }
        LocalDateTime time = date.atStartOfDay().plusNanos(nanos);
        return Moments.of(type, type.kind() == SqlType.Kind.TIMESTAMP_TZ ? inUtc(time, zone) : time);
    }

    static LocalDateTime inUtc(LocalDateTime time, ZoneId zone) {
        return LocalDateTime.ofInstant(
                time.atZone(zone).withLaterOffsetAtOverlap().toInstant(), ZoneOffset.UTC);
    }

    private static LocalDate date(TextScanner in) {
        int year = in.accept("-") ? -in.number(YEAR_DIGITS) : in.number(YEAR_DIGITS);
        String separator = in.accept("-") ? "-" : "/";
        in.require(separator.equals("-") || in.accept("/"));
        int month = in.number(2);
        in.require(in.accept(separator));
        int day = in.number(2);
        return LocalDate.of(in.accept(" (BC)") ? 1 - year : year, month, day);
    }

    private static long time(TextScanner in) {
        int hour = in.number(2);
        in.require(in.accept(":"));
        int minute = in.number(2);
        int second = in.accept(":") ? in.number(2) : 0;
        long nanos = hour * Moments.NANOS_PER_HOUR
                + minute * Moments.NANOS_PER_MINUTE
                + second * Moments.NANOS_PER_SECOND
                + (in.accept(".") ? in.fraction(Integer.MAX_VALUE) : 0);
        in.require(minute < 60 && second < 60 && nanos <= Moments.NANOS_PER_DAY);
        return nanos;
    }

    private static ZoneId zone(TextScanner in) {
        in.skipSpaces();
        if (in.atEnd()) {
            return ZoneOffset.UTC;
        }
        ZoneId zone = in.atSign() ? in.offset() : ZoneId.of(in.rest());
        in.require(in.atEnd());
        return zone;
    }
}
