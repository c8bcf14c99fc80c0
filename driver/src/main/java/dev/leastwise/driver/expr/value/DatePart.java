package dev.leastwise.driver.expr.value;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.type.SqlType;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.List;

/** The fields of a date or time. Those with a length are also units to truncate to, count and add. */
public enum DatePart {
    MILLENNIUM(12_000, 0, "millennium millennia millenniums mil"),
    CENTURY(1200, 0, "century centuries cent"),
    DECADE(120, 0, "decade decades dec"),
    YEAR(12, 0, "year years yr yrs y"),
    QUARTER(3, 0, "quarter quarters"),
    MONTH(1, 0, "month months mon mons"),
    WEEK(0, 7 * Moments.NANOS_PER_DAY, "week weeks w weekofyear"),
    DAY(0, Moments.NANOS_PER_DAY, "day days d dayofmonth"),
    HOUR(0, Moments.NANOS_PER_HOUR, "hour hours hr hrs h"),
    MINUTE(0, Moments.NANOS_PER_MINUTE, "minute minutes min mins m"),
    SECOND(0, Moments.NANOS_PER_SECOND, "second seconds sec secs s"),
    MILLISECOND(0, Moments.NANOS_PER_MILLI, "millisecond milliseconds msec msecs ms"),
    MICROSECOND(0, Moments.NANOS_PER_MICRO, "microsecond microseconds usec usecs us"),
    NANOSECOND(0, 1, "nanosecond nanoseconds ns frac_second"),
    DAYOFWEEK(0, 0, "dayofweek dow weekday"),
    ISODOW(0, 0, "isodow"),
    DAYOFYEAR(0, 0, "dayofyear doy"),
    ISOYEAR(0, 0, "isoyear"),
    YEARWEEK(0, 0, "yearweek"),
    EPOCH(0, 0, "epoch");

    private static final String JDBC_PREFIX = "sql_tsi_";

    private final int months;
    private final long nanos;
    private final String spellings;

    DatePart(int months, long nanos, String spellings) {
        this.months = months;
        this.nanos = nanos;
        this.spellings = spellings;
    }

    public static DatePart named(String name) {
        String wanted = Names.fold(name).replace(JDBC_PREFIX, "");
        List<String> known = new ArrayList<>();
        for (DatePart part : values()) {
            if (List.of(part.spellings.split(" ", -1)).contains(wanted)) {
                return part;
            }
            known.add(part.sqlName());
        }
        throw new Failure(
                SqlState.BAD_ARGUMENT,
                Texts.quote(name) + " is not a part of a date or time." + Names.suggestion(name, known));
    }

    public String sqlName() {
        return Names.fold(name());
    }

    public boolean isUnit() {
        return months > 0 || nanos > 0;
    }

    /** Returns whether a TIME has this part. */
    public boolean isOfTime() {
        return this == EPOCH || (nanos > 0 && nanos < Moments.NANOS_PER_DAY);
    }

    /** Returns the field of an evaluated cell. The fields below a second include the seconds. */
    public long of(Cell moment) {
        return switch (this) {
            case HOUR -> Moments.nanoOfDay(moment) / nanos;
            case MINUTE -> Moments.nanoOfDay(moment) % Moments.NANOS_PER_HOUR / nanos;
            case SECOND, MILLISECOND, MICROSECOND, NANOSECOND ->
                Moments.nanoOfDay(moment) % Moments.NANOS_PER_MINUTE / nanos;
            default -> of(Moments.date(moment));
        };
    }

    private long of(LocalDate date) {
        int year = date.getYear();
        return switch (this) {
            case MILLENNIUM, CENTURY -> year > 0 ? (year - 1) / (months / 12) + 1 : year / (months / 12) - 1;
            case DECADE, YEAR -> year / (months / 12);
            case QUARTER, MONTH -> (date.getMonthValue() - 1) / months + 1;
            case WEEK -> date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
            case DAYOFWEEK -> date.getDayOfWeek().getValue() % 7;
            case ISODOW -> date.getDayOfWeek().getValue();
            case DAYOFYEAR -> date.getDayOfYear();
            case ISOYEAR -> date.get(IsoFields.WEEK_BASED_YEAR);
            case YEARWEEK -> 100 * ISOYEAR.of(date) + (ISOYEAR.of(date) > 0 ? 1 : -1) * WEEK.of(date);
            default -> date.getDayOfMonth();
        };
    }

    /** Returns the start of the unit that holds a timestamp. */
    public long truncate(Cell timestamp) {
        if (isOfTime()) {
            return Moments.of(timestamp.type, Moments.day(timestamp), Moments.nanoOfDay(timestamp) / nanos * nanos);
        }
        LocalDate date = Moments.date(timestamp);
        if (months > 0) {
            date = LocalDate.of(0, 1, 1).plusMonths(unitsSinceYearZero(date) * months);
        } else if (this == WEEK) {
            date = date.with(DayOfWeek.MONDAY);
        }
        return Moments.of(timestamp.type, date.toEpochDay(), 0);
    }

    /** Returns how many of the unit's boundaries lie between two moments; for weeks, how many whole ones. */
    public long between(Cell start, Cell end) {
        if (months > 0) {
            return unitsSinceYearZero(Moments.date(end)) - unitsSinceYearZero(Moments.date(start));
        } else if (this == WEEK) {
            return DAY.between(start, end) / 7;
        }
        return Math.subtractExact(Moments.count(end, nanos), Moments.count(start, nanos));
    }

    /** Adds to a timestamp, or to a TIME, which goes round the clock. */
    public long add(Cell moment, long amount) {
        SqlType type = moment.type;
        if (type.equals(SqlType.TIME)) {
            long shift = isOfTime() ? amount % (Moments.NANOS_PER_DAY / nanos) * nanos : 0;
            return Math.floorMod(moment.whole + shift, Moments.NANOS_PER_DAY);
        } else if (months > 0) {
            LocalDate date = Moments.date(moment).plusMonths(Math.multiplyExact(amount, months));
            return Moments.of(type, date.toEpochDay(), Moments.nanoOfDay(moment));
        }
        long tick = Moments.nanosPerTick(type);
        return Math.addExact(moment.whole, nanos < tick ? amount / tick : Math.multiplyExact(amount, nanos / tick));
    }

    /** For the units that are made of months. */
    private long unitsSinceYearZero(LocalDate date) {
        return months >= 12
                ? date.getYear() / (months / 12)
                : Math.floorDiv(12L * date.getYear() + date.getMonthValue() - 1, months);
    }
}
