package dev.leastwise.driver.planner;

import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Distinct;
import dev.leastwise.driver.plan.LogicalPlan.Join;
import dev.leastwise.driver.plan.LogicalPlan.Sort;
import dev.leastwise.driver.plan.LogicalPlan.Window;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Terms;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides what becomes of a subquery's order. A join, a grouping or another order ends it. A DISTINCT keeps its leading
 * keys, as far as they are selected, and a ROW_NUMBER() without an order takes it.
 */
final class DropOverriddenSort implements Rule {
    @Override
    public @Nullable LogicalPlan apply(LogicalPlan node) {
        if (node instanceof Join join && (join.left() instanceof Sort || join.right() instanceof Sort)) {
            return join.mapInputs(side -> side instanceof Sort sort ? sort.input() : side);
        } else if (!(node instanceof LogicalPlan.Unary above && above.input() instanceof Sort sort)) {
            return null;
        } else if (above instanceof Window window && window.order().isEmpty()) {
            return new Window(window.id(), sort.input(), sort.order(), window.type());
        } else if (above instanceof Distinct distinct) {
            List<OrderKey> kept = sort.order().stream()
                    .takeWhile(key -> Terms.isFunctionOf(key.expr(), distinct.keys()))
                    .toList();
            return Sort.of(distinct.withInput(sort.input()), kept);
        } else if (above instanceof Sort || above instanceof Window || above instanceof LogicalPlan.Aggregate) {
            return above.withInput(sort.input());
        }
        return null;
    }
}
