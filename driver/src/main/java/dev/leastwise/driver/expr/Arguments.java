package dev.leastwise.driver.expr;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.value.Moments;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.Promotion;
import dev.leastwise.driver.type.SqlType;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/**
 * The arguments of a call that is being typed.
 *
 * @param name the function's own name
 * @param spelling the name as the user wrote it
 * @param now the time of the statement
 */
record Arguments(String name, String spelling, List<Expr> operands, Instant now) {
    int size() {
        return operands.size();
    }

    Expr get(int index) {
        return operands.get(index);
    }

    SqlType type(int index) {
        return get(index).type();
    }

    /** Returns the same call with other operands. */
    Arguments with(Expr... others) {
        return new Arguments(name, spelling, List.of(others), now);
    }

    /** Refuses the call unless it has from {@code least} to {@code most} arguments. */
    Arguments count(int least, int most) {
        if (size() < least || size() > most) {
            String range = least == most ? "" : most == Integer.MAX_VALUE ? " or more" : " to " + most;
            throw new Failure(
                    SqlState.WRONG_TYPE,
                    title() + " takes " + least + range + (most == 1 ? " argument" : " arguments") + ", not " + size()
                            + ".");
        }
        return this;
    }

    /** Returns an argument as {@code wanted}, if it becomes that without being asked. */
    Expr as(int index, SqlType wanted) {
        SqlType type = type(index);
        boolean wholeDecimal = wanted.isInteger() && type.kind() == SqlType.Kind.DECIMAL && type.scale() == 0;
        boolean widens = Promotion.widens(type, wanted) && !type.equals(SqlType.BOOLEAN);
        if (!widens && !wholeDecimal && !Coercion.isTextLiteral(get(index))) {
            throw mismatch(index, wanted.isInteger() ? "a whole number" : wanted.isNumber() ? "a number" : wanted);
        }
        return Coercion.cast(get(index), wanted);
    }

    /** Returns an argument that is a number of any type. A bare NULL becomes {@code ifNull}. */
    Expr number(int index, SqlType ifNull) {
        Expr operand = get(index);
        if (Coercion.valueOf(operand) instanceof String text) {
            return Literals.number(text);
        } else if (type(index).equals(SqlType.NULL)
                || (Coercion.isNull(operand) && !type(index).isNumber())) {
            return Coercion.cast(operand, ifNull);
        } else if (!type(index).isNumber()) {
            throw mismatch(index, "a number");
        }
        return operand;
    }

    /** Returns an argument that is a DATE or a timestamp, or also a TIME if {@code timeAllowed}. */
    Expr moment(int index, boolean timeAllowed) {
        boolean fits =
                Moments.hasDate(type(index)) || (timeAllowed && type(index).equals(SqlType.TIME));
        return fits ? get(index) : as(index, SqlType.TIMESTAMP);
    }

    /** Returns the call with its arguments as {@code parameters}, of which the first {@code required} must be given. */
    Expr signature(SqlType result, int required, SqlType... parameters) {
        count(required, parameters.length);
        Expr[] typed = new Expr[size()];
        for (int i = 0; i < typed.length; i++) {
            typed[i] = as(i, parameters[i]);
        }
        return call(result, typed);
    }

    /** Returns the call on operands that have their types already. */
    Expr call(SqlType result, Expr... typed) {
        return Coercion.fold(new Expr.Call(name, List.of(typed), result));
    }

    Failure mismatch(int index, Object wanted) {
        return new Failure(
                SqlState.WRONG_TYPE,
                "Argument " + (index + 1) + " of " + title() + " must be " + wanted + ", but it is " + type(index)
                        + ". Change or CAST it.");
    }

    String title() {
        return spelling.toUpperCase(Locale.ROOT);
    }
}
