package dev.leastwise.driver.plan;

import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A condition that two values are equal. If it is {@code nullSafe}, two NULLs are. */
public record Equality(Expr left, Expr right, boolean nullSafe) {
    static final String DISTINCT = "is distinct from";

    /** Returns the condition in this form, or null if it has none. */
    public static @Nullable Equality of(Expr condition) {
        if (condition instanceof Expr.Compare compare && compare.operator() == Operator.EQUAL) {
            return new Equality(compare.left(), compare.right(), false);
        }
        return condition instanceof Expr.Not not
                        && not.operand() instanceof Expr.Call call
                        && call.function().equals(DISTINCT)
                ? new Equality(call.operands().get(0), call.operands().get(1), true)
                : null;
    }

    /** Returns the condition with its sides in the order in which they pass two tests, or null if they do in neither. */
    public static @Nullable Equality between(Expr condition, Predicate<Expr> isLeft, Predicate<Expr> isRight) {
        Equality equality = of(condition);
        if (equality == null || (isLeft.test(equality.left) && isRight.test(equality.right))) {
            return equality;
        }
        return isLeft.test(equality.right) && isRight.test(equality.left)
                ? new Equality(/* left= */ equality.right, /* right= */ equality.left, equality.nullSafe)
                : null;
    }

    public Expr condition() {
        return nullSafe
                ? new Expr.Not(new Expr.Call(DISTINCT, List.of(left, right), SqlType.BOOLEAN))
                : new Expr.Compare(Operator.EQUAL, left, right);
    }

    /** Returns a column of {@code source} that some conditions make equal to {@code column}, or null. */
    public static @Nullable Expr equalColumn(Expr.ColumnRef column, int source, List<Expr> conditions) {
        List<Expr.ColumnRef> reached = new ArrayList<>(List.of(column));
        for (int i = 0; i < reached.size(); i++) {
            Expr.ColumnRef next = reached.get(i);
            if (next.source() == source) {
                return next;
            }
            for (Expr condition : conditions) {
                Equality link = between(condition, next::equals, Expr.ColumnRef.class::isInstance);
                if (link != null && !reached.contains(link.right)) {
                    reached.add((Expr.ColumnRef) link.right);
                }
            }
        }
        return null;
    }
}
