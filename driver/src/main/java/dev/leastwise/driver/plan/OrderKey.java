package dev.leastwise.driver.plan;

import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Lists;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One key of an ORDER BY. */
public record OrderKey(Expr expr, boolean descending, boolean nullsFirst) {
    public static List<Expr> exprs(List<OrderKey> keys) {
        return Lists.map(keys, OrderKey::expr);
    }

    public static List<OrderKey> map(List<OrderKey> keys, UnaryOperator<Expr> change) {
        return Lists.map(keys, key -> new OrderKey(change.apply(key.expr), key.descending, key.nullsFirst));
    }

    /** Orders two values of this key, in stored form. */
    public int compare(@Nullable Object left, @Nullable Object right) {
        if (left == null || right == null) {
            return (nullsFirst ? -1 : 1) * Boolean.compare(left == null, right == null);
        }
        return Integer.signum(descending ? Values.compare(right, left) : Values.compare(left, right));
    }

    /** Drops the keys that are constant or repeated. */
    public static List<OrderKey> essential(List<OrderKey> keys) {
        Set<Expr> seen = new HashSet<>();
        return Lists.filter(
                keys,
                key -> !(key.expr instanceof Expr.Literal || key.expr instanceof Expr.Scalar)
                        && (keys.size() == 1 || seen.add(key.expr)));
    }
}
