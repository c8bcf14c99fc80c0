package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.value.Decimals;
import dev.leastwise.driver.expr.value.Texts;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Makes the cell of an operation that is NULL if any operand is. A formula runs after the operands, so it reads their
 * fields. A result that does not fit the type, or an ArithmeticException on the way, is reported as an overflow.
 */
final class Operation {

    final String name;
    final SqlType type;
    final Cell[] operands;

    Operation(String name, SqlType type, Cell... operands) {
        this.name = name;
        this.type = type;
        this.operands = operands;
    }

    /** Returns an operand, or the last one if there are not that many. */
    Cell operand(int index) {
        return operands[Math.min(index, operands.length - 1)];
    }

    /** Returns the value of a VARCHAR operand. */
    String text(int index) {
        return (String) operands[index].object;
    }

    Cell whole(LongSupplier formula) {
        long largest = Decimals.largest(type);
        long smallest = type.kind() == SqlType.Kind.DECIMAL ? -largest : -largest - 1;
        return new Strict() {
            @Override
            void compute() {
                whole = formula.getAsLong();
                if (whole < smallest || whole > largest) {
                    throw new ArithmeticException();
                }
            }
        };
    }

    Cell truth(BooleanSupplier formula) {
        return new Strict() {
            @Override
            void compute() {
                whole = formula.getAsBoolean() ? 1 : 0;
            }
        };
    }

    Cell real(DoubleSupplier formula) {
        boolean single = type.equals(SqlType.REAL);
        return new Strict() {
            @Override
            void compute() {
                double value = formula.getAsDouble();
                real = single ? (float) value : value;
            }
        };
    }

    Cell object(Supplier<Object> formula) {
        return new Strict() {
            @Override
            void compute() {
                object = formula.get();
            }
        };
    }

    /** Makes a cell of any integer or DECIMAL type. The result is rounded to the type's scale. */
    Cell exact(Supplier<BigDecimal> formula) {
        return type.storage() == SqlType.Storage.LONG
                ? whole(() -> Decimals.unscaled(Decimals.fit(formula.get(), type)))
                : object(() -> Decimals.fit(formula.get(), type));
    }

    private Failure outOfRange(RuntimeException cause) {
        StringJoiner values = new StringJoiner(" and ");
        for (Cell operand : operands) {
            Object value = operand.stored();
            String text = value == null ? "NULL" : Values.toText(operand.type, value);
            values.add(operand.type.isNumber() ? text : Texts.quote(text));
        }
        String subject = "The result of " + name.toUpperCase(Locale.ROOT) + " on " + values;
        return cause instanceof DateTimeException
                ? new Failure(SqlState.BAD_DATE_TIME, subject + " is not a valid " + type + ".", cause)
                : new Failure(
                        SqlState.OUT_OF_RANGE,
                        subject + " is out of range for " + type + (type.isNumber() ? ". CAST to a wider type." : "."),
                        cause);
    }

    private abstract class Strict extends Cell {
        Strict() {
            super(Operation.this.type);
        }

        abstract void compute();

        @Override
        public final boolean evaluate() {
            for (Cell operand : operands) {
                if (!operand.evaluate()) {
                    return false;
                }
            }
            try {
                compute();
            } catch (ArithmeticException | DateTimeException e) {
                throw outOfRange(e);
            }
            return true;
        }
    }
}
