package dev.leastwise.driver.planner;

import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Limit;
import dev.leastwise.driver.plan.LogicalPlan.Sort;
import dev.leastwise.driver.plan.LogicalPlan.Window;
import dev.leastwise.driver.plan.OrderKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Drops sort keys that decide nothing, and a sort of rows that are in that order already. */
final class DropRedundantSort implements Rule {
    @Override
    public @Nullable LogicalPlan apply(LogicalPlan node) {
        if (!(node instanceof Sort sort)) {
            return null;
        }
        List<OrderKey> order = OrderKey.essential(sort.order());
        if (order.size() < sort.order().size()) {
            return Sort.of(sort.input(), order);
        }
        // The keys of a sort directly below are dropped instead, since fewer keys make a cheaper index.
        return !(sort.input() instanceof Sort) && isSorted(sort.input(), order) ? sort.input() : null;
    }

    static boolean isSorted(LogicalPlan rows, List<OrderKey> order) {
        if (order.isEmpty()) {
            return true;
        } else if (rows instanceof Window window) {
            return (window.isPosition(order.get(0).expr()) && !order.get(0).descending())
                    || (window.partition().isEmpty() && startsWith(window.order(), order));
        }
        return rows instanceof Limit limit
                ? isSorted(limit.input(), order)
                : rows instanceof Sort sort && startsWith(sort.order(), order);
    }

    private static boolean startsWith(List<OrderKey> order, List<OrderKey> prefix) {
        return prefix.size() <= order.size() && prefix.equals(order.subList(0, prefix.size()));
    }
}
