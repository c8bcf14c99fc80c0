package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Types comparisons and IN, casting constants rather than columns wherever the answer is the same. */
final class Comparisons {
    private Comparisons() {}

    static Expr compare(Operator operator, Expr left, Expr right) {
        boolean equality = operator == Operator.EQUAL || operator == Operator.NOT_EQUAL;
        List<Expr> sides = List.of(left, right);
        SqlType type = equality ? equalityType("A comparison", sides) : Coercion.commonType("A comparison", sides);
        if (Coercion.isNull(left) || Coercion.isNull(right)) {
            return new Expr.Literal(null, SqlType.BOOLEAN);
        }
        Expr wideLeft = Coercion.cast(left, type);
        Expr wideRight = Coercion.cast(right, type);
        Expr.Compare narrow = narrowed(operator, left, wideRight);
        if (narrow != null) {
            return narrow;
        }
        Expr.Compare mirrored = narrowed(operator.swapped(), right, wideLeft);
        if (mirrored != null) {
            Expr constant = mirrored.right();
            return new Expr.Compare(mirrored.operator().swapped(), constant, right);
        }
        return Coercion.fold(new Expr.Compare(operator, wideLeft, wideRight));
    }

    static Expr in(Expr operand, List<Expr> candidates) {
        if (candidates.size() < 2) {
            return candidates.isEmpty() ? Expr.Literal.FALSE : compare(Operator.EQUAL, operand, candidates.get(0));
        }
        List<Expr> all = new ArrayList<>(candidates);
        all.add(0, operand);
        SqlType type = equalityType("IN", all);
        List<Expr> wide = Coercion.castAll(candidates, type);
        List<Expr> narrow = new ArrayList<>();
        for (Expr candidate : wide) {
            Expr.Compare test = narrowed(Operator.EQUAL, operand, candidate);
            if (test == null) {
                return Coercion.fold(new Expr.In(Coercion.cast(operand, type), wide));
            }
            narrow.add(test.right());
        }
        return new Expr.In(operand, List.copyOf(narrow));
    }

    /** Returns the type in which operands are tested for equality. Here any text adapts, not only a literal. */
    static SqlType equalityType(String place, List<Expr> operands) {
        return Coercion.commonType(place, operands, text -> true);
    }

    /** Restates {@code operand operator constant} in the operand's narrower type, or returns null if it cannot. */
    private static Expr.@Nullable Compare narrowed(Operator operator, Expr operand, Expr constant) {
        SqlType own = operand.type();
        SqlType wide = constant.type();
        Object bound = Coercion.valueOf(constant);
        boolean stepped = own.isNumber() || own.isTimestamp() || own.equals(SqlType.DATE);
        if (bound == null || operand instanceof Expr.Literal || own.equals(wide) || !stepped) {
            return null;
        }
        Object near = convert(bound, wide, own);
        Object back = near == null ? null : convert(near, own, wide);
        if (near == null || back == null || !isBetweenNeighbours(bound, wide, near, own)) {
            return null;
        }
        int side = Values.compare(back, bound);
        Operator restated = switch (operator) {
            case EQUAL, NOT_EQUAL -> null;
            case LESS, LESS_OR_EQUAL -> side > 0 ? Operator.LESS : Operator.LESS_OR_EQUAL;
            case GREATER, GREATER_OR_EQUAL -> side > 0 ? Operator.GREATER_OR_EQUAL : Operator.GREATER;
        };
        Operator chosen = side == 0 ? operator : restated;
        return chosen == null ? null : new Expr.Compare(chosen, operand, new Expr.Literal(near, own));
    }

    /** Returns whether the values on either side of {@code near}, once widened, lie on either side of the bound. */
    private static boolean isBetweenNeighbours(Object bound, SqlType wide, Object near, SqlType own) {
        Object below = convert(neighbour(near, -1), own, wide);
        Object above = convert(neighbour(near, 1), own, wide);
        return below != null && above != null && Values.compare(below, bound) < 0 && Values.compare(above, bound) > 0;
    }

    /** A step that wraps round only makes {@link #isBetweenNeighbours} false. */
    private static Object neighbour(Object value, int direction) {
        if (value instanceof Long whole) {
            return whole + direction;
        } else if (value instanceof Double real) {
            return (double) Math.nextAfter(real.floatValue(), direction * Double.POSITIVE_INFINITY);
        }
        BigDecimal decimal = (BigDecimal) value;
        return decimal.add(BigDecimal.valueOf(direction, decimal.scale()));
    }

    private static @Nullable Object convert(Object value, SqlType from, SqlType to) {
        return Coercion.valueOf(Coercion.cast(new Expr.Literal(value, from), to));
    }
}
