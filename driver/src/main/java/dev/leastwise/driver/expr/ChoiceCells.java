package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.SqlType;
import dev.leastwise.engine.Operator;

/** The cells that pick one of their operands. */
final class ChoiceCells {
    private ChoiceCells() {}

    static Cell extreme(SqlType type, boolean greatest, Cell[] operands) {
        SqlType.Storage storage = type.storage();
        int better = greatest ? 1 : -1;
        return new Cell(type) {
            @Override
            public boolean evaluate() {
                boolean found = false;
                for (Cell operand : operands) {
                    if (operand.evaluate() && (!found || better * LogicCells.order(storage, operand, this) > 0)) {
                        found = true;
                        whole = operand.whole;
                        real = operand.real;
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
