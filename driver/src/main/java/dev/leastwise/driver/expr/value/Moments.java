package dev.leastwise.driver.expr.value;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.type.SqlType;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalDateTime;

/** Takes a DATE, TIME or timestamp apart into a day since 1970 and a time of day, and puts it together again. */
public final class Moments {
    public static final long NANOS_PER_MICRO = 1000;
    public static final long NANOS_PER_MILLI = 1_000_000;
    public static final long NANOS_PER_SECOND = 1_000_000_000;
    static final long NANOS_PER_MINUTE = 60 * NANOS_PER_SECOND;
    static final long NANOS_PER_HOUR = 60 * NANOS_PER_MINUTE;
    public static final long NANOS_PER_DAY = 24 * NANOS_PER_HOUR;

    private Moments() {}

    public static boolean hasDate(SqlType type) {
        return type.kind() == SqlType.Kind.DATE || type.isTimestamp();
    }

    /** Returns the length of the unit that the type counts. */
    public static long nanosPerTick(SqlType type) {
        return switch (type.kind()) {
            case DATE -> NANOS_PER_DAY;
            case TIME -> 1;
            default -> NANOS_PER_SECOND / Values.ticksPerSecond(type);
        };
    }

    public static long day(Cell cell) {
        return Math.floorDiv(cell.whole, NANOS_PER_DAY / nanosPerTick(cell.type));
    }

    public static LocalDate date(Cell cell) {
        return LocalDate.ofEpochDay(day(cell));
    }

    public static long nanoOfDay(Cell cell) {
        long tick = nanosPerTick(cell.type);
        return Math.floorMod(cell.whole, NANOS_PER_DAY / tick) * tick;
    }

    /** Returns the whole units since 1970, rounded down. The unit divides a day. */
    public static long count(Cell cell, long unitNanos) {
        long tick = nanosPerTick(cell.type);
        return unitNanos >= tick
                ? Math.floorDiv(cell.whole, unitNanos / tick)
                : Math.multiplyExact(cell.whole, tick / unitNanos);
    }

    /** Is like {@link #count}, but a timestamp goes to the nearest unit. */
    public static long roundedCount(Cell cell, long unitNanos) {
        long tick = nanosPerTick(cell.type);
        return cell.type.isTimestamp() && unitNanos > tick
                ? Decimals.divide(cell.whole, unitNanos / tick, RoundingMode.HALF_UP)
                : count(cell, unitNanos);
    }

    /** Returns the stored form of a DATE or timestamp, dropping what is finer than the type. */
    public static long of(SqlType type, long day, long nanoOfDay) {
        long tick = nanosPerTick(type);
        return Math.addExact(Math.multiplyExact(day, NANOS_PER_DAY / tick), Math.floorDiv(nanoOfDay, tick));
    }

    public static long of(SqlType type, LocalDateTime time) {
        return of(type, time.toLocalDate().toEpochDay(), time.toLocalTime().toNanoOfDay());
    }
}
