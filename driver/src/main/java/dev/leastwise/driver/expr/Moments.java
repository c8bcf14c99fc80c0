package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.SqlType;
import dev.leastwise.driver.column.Values;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalDateTime;

/** Takes a DATE, TIME or timestamp apart into a day since 1970 and a time of day, and puts it together again. */
final class Moments {
    static final long NANOS_PER_MICRO = 1000;
    static final long NANOS_PER_MILLI = 1_000_000;
    static final long NANOS_PER_SECOND = 1_000_000_000;
    static final long NANOS_PER_MINUTE = 60 * NANOS_PER_SECOND;
    static final long NANOS_PER_HOUR = 60 * NANOS_PER_MINUTE;
    static final long NANOS_PER_DAY = 24 * NANOS_PER_HOUR;

    private Moments() {}

    static boolean hasDate(SqlType type) {
        return type.kind() == SqlType.Kind.DATE || type.isTimestamp();
    }

    /** Returns the length of the unit that the type counts. */
    static long nanosPerTick(SqlType type) {
        return switch (type.kind()) {
            case DATE -> NANOS_PER_DAY;
            case TIME -> 1;
            default -> NANOS_PER_SECOND / Values.ticksPerSecond(type);
        };
    }

    static long day(Cell cell) {
        return Math.floorDiv(cell.whole, NANOS_PER_DAY / nanosPerTick(cell.type));
    }

    static LocalDate date(Cell cell) {
        return LocalDate.ofEpochDay(day(cell));
    }

    static long nanoOfDay(Cell cell) {
        long tick = nanosPerTick(cell.type);
        return Math.floorMod(cell.whole, NANOS_PER_DAY / tick) * tick;
    }

    /** Returns the whole units since 1970, rounded down. The unit divides a day. */
    static long count(Cell cell, long unitNanos) {
        long tick = nanosPerTick(cell.type);
        return unitNanos >= tick
                ? Math.floorDiv(cell.whole, unitNanos / tick)
                : Math.multiplyExact(cell.whole, tick / unitNanos);
    }

    /** Is like {@link #count}, but a timestamp goes to the nearest unit. */
    static long roundedCount(Cell cell, long unitNanos) {
        long tick = nanosPerTick(cell.type);
        return cell.type.isTimestamp() && unitNanos > tick
                ? Decimals.divide(cell.whole, unitNanos / tick, RoundingMode.HALF_UP)
                : count(cell, unitNanos);
    }

    /** Returns the stored form of a DATE or timestamp, dropping what is finer than the type. */
    static long of(SqlType type, long day, long nanoOfDay) {
        long tick = nanosPerTick(type);
        return Math.addExact(Math.multiplyExact(day, NANOS_PER_DAY / tick), Math.floorDiv(nanoOfDay, tick));
    }

    static long of(SqlType type, LocalDateTime time) {
        return of(type, time.toLocalDate().toEpochDay(), time.toLocalTime().toNanoOfDay());
    }
}
