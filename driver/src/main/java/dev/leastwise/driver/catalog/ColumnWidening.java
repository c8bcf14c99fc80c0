package dev.leastwise.driver.catalog;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.ColumnBuilder;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.type.Promotion;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Finds a type that holds a column's values from every file, and converts to it without changing any value. */
final class ColumnWidening {
    private static final long SECONDS_PER_DAY = 86_400;

    /** Every number of so many digits survives a trip through a double. */
    private static final int DOUBLE_DIGITS = 15;

    private ColumnWidening() {}

    static SqlType common(SqlType left, SqlType right) {
        if (left.equals(right) || right.kind() == SqlType.Kind.NULL) {
            return left;
        }
        if (left.kind() == SqlType.Kind.NULL) {
            return right;
        }
        if (left.isNumber() && right.isNumber()) {
            // A REAL would round what the other side holds.
            boolean inexact = left.storage() == SqlType.Storage.DOUBLE || right.storage() == SqlType.Storage.DOUBLE;
            return inexact ? SqlType.DOUBLE : Promotion.common(left, right).orElseThrow();
        }
        if (isMoment(left) && isMoment(right)) {
            boolean zoned = left.kind() == SqlType.Kind.TIMESTAMP_TZ || right.kind() == SqlType.Kind.TIMESTAMP_TZ;
            return new SqlType(
                    zoned ? SqlType.Kind.TIMESTAMP_TZ : SqlType.Kind.TIMESTAMP,
                    0,
                    Math.max(left.scale(), right.scale()));
        }
        boolean binary = left.kind() == SqlType.Kind.VARBINARY || right.kind() == SqlType.Kind.VARBINARY;
        return binary ? SqlType.VARBINARY : SqlType.VARCHAR;
    }

    static boolean isMoment(SqlType type) {
        return type.isTimestamp() || type.kind() == SqlType.Kind.DATE;
    }

    /** Converts the values of a file to the type of their field, and fails if one of them would change. */
    static Column convert(Column column, Field field, String file, Budget budget) {
        SqlType from = column.type();
        SqlType to = field.type();
        if (from.equals(to)) {
            return column;
        }
        if (!common(from, to).equals(to)) {
            throw new Failure(
                    SqlState.FILE_CHANGED,
                    "Column " + field.name() + " of " + file + " has turned out to be " + from
                            + ". Run the query again.");
        }
        if (to.isInteger() && column instanceof Column.Ints ints) {
            return new Column.Ints(to, ints.values(), ints.nulls());
        }
        if (to.storage() == SqlType.Storage.DOUBLE && column instanceof Column.Doubles doubles) {
            return new Column.Doubles(to, doubles.values(), doubles.nulls());
        }
        ColumnBuilder converted = new ColumnBuilder(to, column.size(), budget);
        int[] row = {0};
        Cell cell = column.cell(row, 0);
        for (; row[0] < column.size(); row[0]++) {
            if (row[0] % (1 << 12) == 0) {
                budget.checkpoint();
            }
            Object stored = cell.stored();
            converted.addStored(stored == null ? null : convert(stored, from, field, file));
        }
        return converted.build();
    }

    /** Converts one value in stored form. */
    static Object convert(Object stored, SqlType from, Field field, String file) {
        SqlType to = field.type();
        try {
            return from.equals(to) ? stored : convertExactly(stored, from, to);
        } catch (ArithmeticException e) {
            throw new Failure(
                    SqlState.OUT_OF_RANGE,
                    "Column " + field.name() + " is " + from + " in " + file + ", but other files make it " + to
                            + ", which cannot hold " + Values.toText(from, stored)
                            + ". Save the column with one type in all the files.",
                    e);
        }
    }

    private static Object convertExactly(Object stored, SqlType from, SqlType to) {
        return switch (to.kind()) {
            case VARCHAR, VARBINARY -> Values.toText(from, stored);
            case DOUBLE -> stored instanceof Double ? stored : toDouble(Values.toDecimal(from, stored));
            case DECIMAL -> {
                BigDecimal scaled = Values.toDecimal(from, stored).setScale(to.scale(), RoundingMode.UNNECESSARY);
                yield to.storage() == SqlType.Storage.LONG
                        ? Long.valueOf(scaled.unscaledValue().longValueExact())
                        : scaled;
            }
            case TIMESTAMP, TIMESTAMP_TZ -> {
                long ticks = Values.ticksPerSecond(to);
                long factor = from.isTimestamp() ? ticks / Values.ticksPerSecond(from) : ticks * SECONDS_PER_DAY;
                yield Math.multiplyExact((Long) stored, factor);
            }
            default -> stored;
        };
    }

    /** A double holds a number if it equals it, or if it is a fraction and prints as it. */
    private static Double toDouble(BigDecimal exact) {
        double near = exact.doubleValue();
        boolean held = (exact.precision() <= DOUBLE_DIGITS && exact.scale() <= DOUBLE_DIGITS)
                || (Double.isFinite(near) && new BigDecimal(near).compareTo(exact) == 0)
                || (Double.isFinite(near)
                        && exact.scale() > 0
                        && BigDecimal.valueOf(near).compareTo(exact) == 0);
        if (!held) {
            throw new ArithmeticException();
        }
        return near;
    }
}
