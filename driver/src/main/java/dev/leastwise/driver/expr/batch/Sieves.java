package dev.leastwise.driver.expr.batch;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.expr.Coercion;
import dev.leastwise.driver.format.Bounds;
import dev.leastwise.driver.format.Sieve;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.engine.Operator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Turns the conditions on one table into tests on the bounds of its columns. */
public final class Sieves {
    private Sieves() {}

    /** Returns a sieve that rules out only rows that fail some condition. */
    public static Sieve of(List<Expr> conditions) {
        Map<Integer, Predicate<Bounds>> tests = new HashMap<>();
        for (Expr condition : conditions) {
            Set<Expr.ColumnRef> columns = Exprs.find(List.of(condition), Expr.ColumnRef.class);
            if (columns.size() == 1 && !Exprs.hasSubquery(condition)) {
                tests.merge(columns.iterator().next().column(), bounds -> mayHold(condition, bounds), Predicate::and);
            }
        }
        return new Sieve(tests);
    }

    private static boolean mayHold(Expr condition, Bounds bounds) {
        Object least = bounds.least();
        Object greatest = bounds.greatest();
        if (least != null
                && greatest != null
                && (least.equals(greatest) ? mayHoldAt(condition, least) : mayBe(true, condition, least, greatest))) {
            return true;
        }
        return (bounds.mayBeNull() && mayHoldAt(condition, null))
                || (bounds.mayBeNaN() && mayHoldAt(condition, Double.NaN));
    }

    /** Rows on which a condition fails are kept, so that the failure is seen. */
    private static boolean mayHoldAt(Expr condition, @Nullable Object value) {
        Cell test = Cells.compile(
                Exprs.replace(
                        condition,
                        part -> part instanceof Expr.ColumnRef ? new Expr.Literal(value, part.type()) : null),
                part -> null);
        return !Boolean.FALSE.equals(Failure.unlessAValueFails(() -> test.evaluate() && test.whole != 0));
    }

    /** Returns false only if no value from {@code least} to {@code greatest} gives a condition that truth. */
    private static boolean mayBe(boolean truth, Expr condition, Object least, Object greatest) {
        if (condition instanceof Expr.Not not) {
            return mayBe(!truth, not.operand(), least, greatest);
        } else if (condition instanceof Expr.And || condition instanceof Expr.Or) {
            boolean oneIsEnough = condition instanceof Expr.Or == truth;
            for (Expr operand : condition.operands()) {
                if (mayBe(truth, operand, least, greatest) == oneIsEnough) {
                    return oneIsEnough;
                }
            }
            return !oneIsEnough;
        } else if (condition instanceof Expr.IsNull test && test.operand() instanceof Expr.ColumnRef) {
            return !truth;
        } else if (condition instanceof Expr.Sieved sieved && sieved.operand() instanceof Expr.ColumnRef) {
            return !truth || sieved.keys().mayHoldAny((Long) least, (Long) greatest);
        } else if (condition instanceof Expr.In in && truth) {
            return in.candidates().stream()
                    .anyMatch(
                            each -> mayBe(true, new Expr.Compare(Operator.EQUAL, in.operand(), each), least, greatest));
        }
        return !(condition instanceof Expr.Compare compare)
                || mayCompare(truth, compare.withConstantLast(), least, greatest);
    }

    private static boolean mayCompare(boolean truth, Expr.Compare compare, Object least, Object greatest) {
        Object constant = Coercion.valueOf(compare.right());
        if (constant == null || !(compare.left() instanceof Expr.ColumnRef)) {
            return true;
        }
        int last = Integer.signum(Values.compare(greatest, constant));
        for (int sign = Integer.signum(Values.compare(least, constant)); sign <= last; sign++) {
            if (compare.operator().holds(sign) == truth) {
                return true;
            }
        }
        return false;
    }
}
