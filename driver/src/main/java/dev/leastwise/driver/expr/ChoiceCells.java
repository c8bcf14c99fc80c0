package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;

/** The cells that pick one of their operands. */
final class ChoiceCells {
    private ChoiceCells() {}

    static Cell extreme(SqlType type, boolean greatest, Cell[] operands) {
        return switch (type.storage()) {
            case LONG -> extremeOfWholes(type, greatest, operands);
            case DOUBLE -> extremeOfReals(type, greatest, operands);
            case OBJECT -> extremeOfObjects(type, greatest, operands);
        };
    }

    private static Cell extremeOfWholes(SqlType type, boolean greatest, Cell[] operands) {
        return new Cell(type) {
            @Override
            public boolean evaluate() {
                boolean found = false;
                long best = greatest ? Long.MIN_VALUE : Long.MAX_VALUE;
                for (Cell operand : operands) {
                    if (operand.evaluate()) {
                        found = true;
                        best = greatest ? Math.max(best, operand.whole) : Math.min(best, operand.whole);
                    }
                }
                whole = best;
                return found;
            }
        };
    }

    private static Cell extremeOfReals(SqlType type, boolean greatest, Cell[] operands) {
        return new Cell(type) {
            @Override
            public boolean evaluate() {
                boolean found = false;
                // NaN is the largest number, so any value takes its place as the least.
                double best = greatest ? Double.NEGATIVE_INFINITY : Double.NaN;
                for (Cell operand : operands) {
                    if (operand.evaluate()) {
                        double value = operand.real;
                        found = true;
                        if (greatest ? value > best || Double.isNaN(value) : value < best || Double.isNaN(best)) {
                            best = value;
                        }
                    }
                }
                real = best;
                return found;
            }
        };
    }

    private static Cell extremeOfObjects(SqlType type, boolean greatest, Cell[] operands) {
        int better = greatest ? 1 : -1;
        return new Cell(type) {
            @Override
            public boolean evaluate() {
                boolean found = false;
                for (Cell operand : operands) {
                    if (operand.evaluate() && (!found || better * Values.compare(operand.object, object) > 0)) {
                        found = true;
                        object = operand.object;
                    }
                }
                return found;
            }
        };
    }

    static Cell caseWhen(SqlType type, Cell[] conditions, Cell[] results, Cell otherwise) {
        return new Cell(type) {
            @Override
            public boolean evaluate() {
                for (int i = 0; i < conditions.length; i++) {
                    if (conditions[i].evaluate() && conditions[i].whole != 0) {
                        return copy(results[i]);
                    }
                }
                return copy(otherwise);
            }
        };
    }

    static Cell coalesce(SqlType type, Cell[] operands) {
        return new Cell(type) {
            @Override
            public boolean evaluate() {
                for (Cell operand : operands) {
                    if (copy(operand)) {
                        return true;
                    }
                }
                return false;
            }
        };
    }

    /** The two are compared in the type of {@code excluded}. */
    static Cell nullIf(Cell value, Cell excluded) {
        Held held = new Held(value.type, null);
        Cell equal = LogicCells.compare(Operator.EQUAL, Casts.cell(held, excluded.type), excluded);
        return new Cell(value.type) {
            @Override
            public boolean evaluate() {
                return held.take(value) && !(equal.evaluate() && equal.whole != 0) && copy(held);
            }
        };
    }
}
