package dev.leastwise.driver.expr.batch;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.expr.value.Decimals;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.util.Arrays;

/** The {@link Numbers} of columns, constants, arithmetic and widening casts. Anything else goes row by row. */
final class NumberLoops {
    /** Each node has arrays of its own, so only the top of a large expression gets loops. */
    private static final int DEEPEST = 6;

    private NumberLoops() {}

    static Numbers compile(Expr expr, BatchView view) {
        return compile(expr, view, DEEPEST);
    }

    private static Numbers compile(Expr expr, BatchView view, int depth) {
        SqlType type = expr.type();
        int slot = view.slotOf(expr);
        if (slot >= 0 && type.storage() != SqlType.Storage.OBJECT) {
            return new Gathered(type, view, slot);
        } else if (expr instanceof Expr.Literal literal
                && (literal.value() instanceof Double || literal.value() instanceof Long)) {
            return new Constant(type, (Number) literal.value());
        } else if (slot < 0
                && depth > 0
                && expr instanceof Expr.Cast cast
                && onlyScales(cast.operand().type(), type)) {
            Numbers operand = compile(cast.operand(), view, depth - 1);
            return type.equals(SqlType.DOUBLE)
                    ? new AsDouble(operand)
                    : new Operated(
                            '*',
                            type,
                            operand,
                            new Constant(SqlType.BIGINT, Decimals.power(type.scale() - operand.type.scale())));
        } else if (slot < 0 && depth > 0 && expr instanceof Expr.Call call && hasLoop(call)) {
            return new Operated(
                    call.function().charAt(0),
                    type,
                    compile(call.operands().get(0), view, depth - 1),
                    compile(call.operands().get(1), view, depth - 1));
        }
        return new ByRow(view, view.cell(expr));
    }

    private static boolean isExact(SqlType type) {
        return type.isNumber() && type.storage() != SqlType.Storage.DOUBLE;
    }

    private static boolean onlyScales(SqlType from, SqlType to) {
        int digits = to.scale() - from.scale();
        return isExact(from)
                && (to.equals(SqlType.DOUBLE)
                        ? from.storage() == SqlType.Storage.LONG
                        : isExact(to) && digits >= 0 && digits < SqlType.LONG_DIGITS);
    }

    private static boolean hasLoop(Expr.Call call) {
        if (call.operands().size() != 2) {
            return false;
        }
        SqlType type = call.type();
        SqlType left = call.operands().get(0).type();
        SqlType right = call.operands().get(1).type();
        boolean reals = type.equals(SqlType.DOUBLE) && left.equals(type) && right.equals(type);
        boolean exact = isExact(type) && isExact(left) && isExact(right);
        return switch (call.function()) {
            case "+", "-" -> reals || (exact && left.scale() == type.scale() && right.scale() == type.scale());
            case "*" -> reals || (exact && left.scale() + right.scale() == type.scale());
            case "/" -> reals;
            default -> false;
        };
    }

    private static final class Gathered extends Numbers {
        private final BatchView view;
        private final int slot;

        Gathered(SqlType type, BatchView view, int slot) {
            super(type);
            this.view = view;
            this.slot = slot;
        }

        @Override
        void compute(int[] rows, int count) {
            Column column = view.column(slot);
            if (column instanceof Column.Ints ints) {
                gather(ints.values(), rows, count);
            } else if (column instanceof Column.Longs longs) {
                gather(longs.values(), rows, count);
            } else {
                gather(((Column.Doubles) column).values(), rows, count);
            }
            boolean[] flags = Columns.nullFlags(column);
            hasNulls = flags != null;
            for (int i = 0; flags != null && i < count; i++) {
                nulls[i] = flags[rows[i]];
            }
        }

        private void gather(int[] values, int[] rows, int count) {
            for (int i = 0; i < count; i++) {
                wholes[i] = values[rows[i]];
            }
        }

        private void gather(long[] values, int[] rows, int count) {
            for (int i = 0; i < count; i++) {
                wholes[i] = values[rows[i]];
            }
        }

        private void gather(double[] values, int[] rows, int count) {
            for (int i = 0; i < count; i++) {
                reals[i] = values[rows[i]];
            }
        }
    }

    private static final class Constant extends Numbers {
        Constant(SqlType type, Number value) {
            super(type);
            Arrays.fill(wholes, value.longValue());
            Arrays.fill(reals, value.doubleValue());
        }

        @Override
        void compute(int[] rows, int count) {}
    }

    private static final class AsDouble extends Numbers {
        private final Numbers operand;

        AsDouble(Numbers operand) {
            super(SqlType.DOUBLE);
            this.operand = operand;
        }

        @Override
        void compute(int[] rows, int count) {
            operand.compute(rows, count);
            int scale = operand.type.scale();
            for (int i = 0; i < count; i++) {
                reals[i] = Decimals.toDouble(operand.wholes[i], scale);
            }
            hasNulls = operand.hasNulls;
            System.arraycopy(operand.nulls, 0, nulls, 0, hasNulls ? count : 0);
        }
    }

    private static final class Operated extends Numbers {
        private final char operator;
        private final Numbers left;
        private final Numbers right;

        /** A result that is as far from 0 as this may not fit the type. */
        private final long limit;

        Operated(char operator, SqlType type, Numbers left, Numbers right) {
            super(type);
            this.operator = operator;
            this.left = left;
            this.right = right;
            this.limit = type.storage() == SqlType.Storage.LONG ? Decimals.largest(type) : Long.MAX_VALUE;
        }

        @Override
        void compute(int[] rows, int count) {
            left.compute(rows, count);
            right.compute(rows, count);
            hasNulls = left.hasNulls || right.hasNulls;
            for (int i = 0; hasNulls && i < count; i++) {
                nulls[i] = left.isNull(i) || right.isNull(i);
            }
            if (reals.length > 0) {
                onReals(left.reals, right.reals, count);
            } else {
                onWholes(left.wholes, right.wholes, count);
            }
        }

        /** The JIT moves the choice of the operator out of these loops. */
        private void onReals(double[] a, double[] b, int count) {
            char op = operator;
            for (int i = 0; i < count; i++) {
                reals[i] = op == '*' ? a[i] * b[i] : op == '+' ? a[i] + b[i] : op == '-' ? a[i] - b[i] : a[i] / b[i];
            }
        }

        private void onWholes(long[] a, long[] b, int count) {
            char op = operator;
            for (int i = 0; i < count; i++) {
                long value = op == '*'
                        ? Math.multiplyExact(a[i], b[i])
                        : op == '+' ? Math.addExact(a[i], b[i]) : Math.subtractExact(a[i], b[i]);
                if (value > limit || value < -limit) {
                    throw new ArithmeticException();
                }
                wholes[i] = value;
            }
        }
    }

    private static final class ByRow extends Numbers {
        private final BatchView view;
        private final Cell cell;

        ByRow(BatchView view, Cell cell) {
            super(cell.type);
            this.view = view;
            this.cell = cell;
        }

        @Override
        void compute(int[] rows, int count) {
            hasNulls = false;
            for (int i = 0; i < count; i++) {
                view.moveTo(rows[i]);
                nulls[i] = !cell.evaluate();
                hasNulls |= nulls[i];
                switch (cell.storage) {
                    case LONG -> wholes[i] = nulls[i] ? 0 : cell.whole;
                    case DOUBLE -> reals[i] = cell.real;
                    case OBJECT -> wholes[i] = nulls[i] ? 0 : unscaled((BigDecimal) cell.object);
                }
            }
        }

        private long unscaled(BigDecimal value) {
            return value.scaleByPowerOfTen(type.scale()).longValueExact();
        }
    }
}
