package dev.leastwise.driver.execution.context;

import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.Plans;
import java.util.List;
import java.util.function.Consumer;

/**
 * The key of a cached value that is made from a plan.
 *
 * @param kind the class of the value
 * @param details whatever else the value depends on: expressions, or texts
 */
public record CacheKey<T>(Class<T> kind, LogicalPlan plan, List<?> details) {
    /** A record with its list, as measured with compressed pointers. */
    private static final int BYTES_PER_NODE = 64;

    public CacheKey(Class<T> kind, LogicalPlan plan) {
        this(kind, plan, List.of());
    }

    /** Returns the memory that keeping the key takes, which a long IN list or text can make far more than the value's. */
    long bytes() {
        long[] bytes = {0};
        Consumer<LogicalPlan> node = plan -> bytes[0] += BYTES_PER_NODE;
        Consumer<Expr> expr = part -> bytes[0] += bytesOf(part);
        Plans.visit(plan, node, expr);
        for (Object detail : details) {
            if (detail instanceof Expr each) {
                Plans.visit(List.of(each), node, expr);
            } else {
                bytes[0] += Values.bytesOf(detail);
            }
        }
        return bytes[0];
    }

    private static long bytesOf(Expr part) {
        if (part instanceof Expr.Mapped mapped) {
            return mapped.mapping().bytes();
        } else if (part instanceof Expr.Sieved sieved) {
            return sieved.keys().bytes();
        }
        return Values.bytesOf(part instanceof Expr.Literal literal ? literal.value() : null);
    }
}
