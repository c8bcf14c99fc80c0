package dev.leastwise.driver.expr.batch;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.expr.Coercion;
import dev.leastwise.driver.expr.ConstantSet;
import dev.leastwise.driver.expr.value.Texts;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Filters that read a column's arrays directly. They keep no state, and all but {@link #present} expect no NULLs. */
final class ColumnFilters {
    private ColumnFilters() {}

    /** Takes text, or a column with flags for its NULLs. */
    static RowFilter present(Column column) {
        boolean[] nulls = Columns.nullFlags(column);
        if (nulls == null) {
            int[] lengths = ((Column.Text) column).lengths();
            return (rows, count) -> {
                int kept = 0;
                for (int i = 0; i < count; i++) {
                    int row = rows[i];
                    rows[kept] = row;
                    kept += ~lengths[row] >>> 31;
                }
                return kept;
            };
        }
        return (rows, count) -> {
            int kept = 0;
            for (int i = 0; i < count; i++) {
                int row = rows[i];
                rows[kept] = row;
                kept += nulls[row] ? 0 : 1;
            }
            return kept;
        };
    }

    /** Returns the filter for {@code column operator constant}, or null if the layout has none. */
    static @Nullable RowFilter compare(Column column, Operator operator, Object constant) {
        if (column instanceof Column.Text text) {
            byte[] bytes = Texts.bytes(constant);
            return operator == Operator.EQUAL
                    ? RowFilter.of(row -> text.lengths()[row] == bytes.length && order(text, row, bytes) == 0)
                    : RowFilter.of(row -> operator.holds(order(text, row, bytes)));
        } else if (column instanceof Column.Unscaled digits) {
            BigDecimal scaled =
                    ((BigDecimal) constant).movePointRight(digits.type().scale());
            return scaled.scale() == 0 && scaled.precision() <= SqlType.LONG_DIGITS
                    ? within(digits.values(), Interval.of(operator, scaled.longValue()))
                    : null;
        } else if (column.type().storage() == SqlType.Storage.OBJECT) {
            return null;
        }
        Interval interval = Interval.of(operator, ConstantSet.key((Number) constant));
        if (column instanceof Column.Ints ints) {
            return within(ints.values(), interval);
        }
        return column instanceof Column.Longs longs
                ? within(longs.values(), interval)
                : within(((Column.Doubles) column).values(), interval);
    }

    /** Returns the filter that compares two columns of one type, or null if their layouts have none. */
    static @Nullable RowFilter compareColumns(Column left, Operator operator, Column right) {
        // A bit for each sign of the difference that passes.
        int passing = (operator.holds(-1) ? 1 : 0) | (operator.holds(0) ? 2 : 0) | (operator.holds(1) ? 4 : 0);
        if (left instanceof Column.Ints first && right instanceof Column.Ints second) {
            return (rows, count) -> {
                int kept = 0;
                for (int i = 0; i < count; i++) {
                    int row = rows[i];
                    rows[kept] = row;
                    kept += passing >> (Long.signum((long) first.values()[row] - second.values()[row]) + 1) & 1;
                }
                return kept;
            };
        } else if (left instanceof Column.Longs first && right instanceof Column.Longs second) {
            return RowFilter.of(row -> operator.holds(Long.compare(first.values()[row], second.values()[row])));
        } else if (left instanceof Column.Doubles first && right instanceof Column.Doubles second) {
            return RowFilter.of(
                    row -> operator.holds(Values.compareDoubles(first.values()[row], second.values()[row])));
        }
        return null;
    }

    /** Returns the filter for IN, or NOT IN unless {@code wanted}, or null if the layout has none. */
    static @Nullable RowFilter in(Column column, List<Expr> constants, boolean wanted) {
        if (column instanceof Column.Text text) {
            byte[][] sorted = constants.stream()
                    .map(constant -> Texts.bytes(Objects.requireNonNull(Coercion.valueOf(constant))))
                    .sorted(Arrays::compareUnsigned)
                    .toArray(byte[][]::new);
            return RowFilter.of(row -> contains(sorted, text, row) == wanted);
        }
        ConstantSet set = new ConstantSet(column.type(), constants);
        if (column instanceof Column.Ints ints) {
            return RowFilter.of(row -> set.containsKey(ints.values()[row]) == wanted);
        } else if (column instanceof Column.Longs longs) {
            return RowFilter.of(row -> set.containsKey(longs.values()[row]) == wanted);
        }
        return null;
    }

    /** The keys from {@code low} to {@code high}, or if {@code outside} is 1 all the others. */
    private record Interval(long low, long high, int outside) {
        static Interval of(Operator operator, long key) {
            return switch (operator) {
                case EQUAL -> new Interval(key, key, 0);
                case NOT_EQUAL -> new Interval(key, key, 1);
                case LESS_OR_EQUAL -> new Interval(Long.MIN_VALUE, key, 0);
                case GREATER -> new Interval(Long.MIN_VALUE, key, 1);
                case GREATER_OR_EQUAL -> new Interval(key, Long.MAX_VALUE, 0);
                case LESS -> new Interval(key, Long.MAX_VALUE, 1);
            };
        }

        /** Returns 1 if the key passes. One unsigned comparison tests both ends, in steps that cannot become a branch. */
        int count(long key) {
            long above = key - low;
            long width = high - low;
            return (int) (((~above | width) & ((above ^ width) | ~(width - above))) >>> 63) ^ outside;
        }
    }

    private static RowFilter within(int[] values, Interval interval) {
        return (rows, count) -> {
            int kept = 0;
            for (int i = 0; i < count; i++) {
                int row = rows[i];
                rows[kept] = row;
                kept += interval.count(values[row]);
            }
            return kept;
        };
    }

    private static RowFilter within(long[] values, Interval interval) {
        return (rows, count) -> {
            int kept = 0;
            for (int i = 0; i < count; i++) {
                int row = rows[i];
                rows[kept] = row;
                kept += interval.count(values[row]);
            }
            return kept;
        };
    }

    private static RowFilter within(double[] values, Interval interval) {
        return (rows, count) -> {
            int kept = 0;
            for (int i = 0; i < count; i++) {
                int row = rows[i];
                rows[kept] = row;
                kept += interval.count(Values.orderKey(values[row]));
            }
            return kept;
        };
    }

    /** UTF-8 orders by code point when its bytes are compared unsigned. */
    private static int order(Column.Text text, int row, byte[] bytes) {
        int offset = text.offset(row);
        return Arrays.compareUnsigned(text.page(row), offset, offset + text.lengths()[row], bytes, 0, bytes.length);
    }

    private static boolean contains(byte[][] sorted, Column.Text text, int row) {
        int low = 0;
        int high = sorted.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            int sign = order(text, row, sorted[middle]);
            if (sign == 0) {
                return true;
            } else if (sign < 0) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return false;
    }
}
