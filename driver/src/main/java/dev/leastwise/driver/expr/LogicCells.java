package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.KeySieve;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;

/** The cells of three-valued logic. */
final class LogicCells {
    private LogicCells() {}

    static Cell compare(Operator operator, Cell left, Cell right) {
        long ifLess = operator.holds(-1) ? 1 : 0;
        long ifEqual = operator.holds(0) ? 1 : 0;
        long ifGreater = operator.holds(1) ? 1 : 0;
        return new Cell(SqlType.BOOLEAN) {
            @Override
            public boolean evaluate() {
                if (!left.evaluate() || !right.evaluate()) {
                    return false;
                }
                int sign = Values.compare(left, right);
                whole = sign < 0 ? ifLess : sign == 0 ? ifEqual : ifGreater;
                return true;
            }
        };
    }

    /** Returns AND if {@code decisive} is 0, and OR if it is 1. Operands after a decisive one are not evaluated. */
    static Cell connective(Cell[] operands, long decisive) {
        return new Cell(SqlType.BOOLEAN) {
            @Override
            public boolean evaluate() {
                boolean known = true;
                for (Cell operand : operands) {
                    if (!operand.evaluate()) {
                        known = false;
                    } else if (operand.whole == decisive) {
                        whole = decisive;
                        return true;
                    }
                }
                whole = 1 - decisive;
                return known;
            }
        };
    }

    static Cell not(Cell operand) {
        return new Operation("not", SqlType.BOOLEAN, operand).truth(() -> operand.whole == 0);
    }

    static Cell isNull(Cell operand) {
        return new Operation("is null", SqlType.BOOLEAN).truth(() -> !operand.evaluate());
    }

    static Cell isDistinct(Cell left, Cell right) {
        return new Operation("is distinct from", SqlType.BOOLEAN).truth(() -> {
            boolean present = left.evaluate();
            return present != right.evaluate() || (present && Values.compare(left, right) != 0);
        });
    }

    static Cell in(Cell operand, ConstantSet constants, Cell[] others) {
        return new Cell(SqlType.BOOLEAN) {
            @Override
            public boolean evaluate() {
                if (!operand.evaluate()) {
                    return false;
                }
                boolean found = constants.contains(operand);
                boolean known = true;
                for (int i = 0; i < others.length && !found; i++) {
                    boolean present = others[i].evaluate();
                    known &= present;
                    found = present && Values.compare(operand, others[i]) == 0;
                }
                whole = found ? 1 : 0;
                return found || known;
            }
        };
    }

    static Cell sieved(Cell key, KeySieve keys) {
        return new Cell(SqlType.BOOLEAN) {
            @Override
            public boolean evaluate() {
                whole = key.evaluate() ? keys.count(key.whole) : 1;
                return true;
            }
        };
    }
}
