package dev.leastwise.driver.planner;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Frame;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Distinct;
import dev.leastwise.driver.plan.LogicalPlan.Join;
import dev.leastwise.driver.plan.LogicalPlan.Sort;
import dev.leastwise.driver.plan.LogicalPlan.Window;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.plan.WindowFunction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides what becomes of a subquery's order. A join, a grouping or another order ends it. A DISTINCT keeps its leading
 * keys, as far as they are selected, and a window or a STRING_AGG that has no order takes it.
 */
final class DropOverriddenSort implements Rule {
    @Override
    public @Nullable LogicalPlan apply(LogicalPlan node) {
        if (node instanceof Join join && (join.left() instanceof Sort || join.right() instanceof Sort)) {
            return join.mapInputs(side -> side instanceof Sort sort ? sort.input() : side);
        } else if (!(node instanceof LogicalPlan.Unary above && above.input() instanceof Sort sort)) {
            return null;
        } else if (above instanceof Window window
                && window.sortKeys().isEmpty()
                && window.functions().stream().allMatch(DropOverriddenSort::ignoresTies)) {
            return new Window(window.id(), sort.input(), List.of(), sort.order(), window.functions());
        } else if (above instanceof LogicalPlan.Aggregate grouping) {
            return new LogicalPlan.Aggregate(
                    sort.input(),
                    grouping.keys(),
                    Lists.map(grouping.aggregates(), each -> inOrder(each, sort.order())));
        } else if (above instanceof Distinct distinct) {
            List<OrderKey> kept = sort.order().stream()
                    .takeWhile(key -> Terms.isFunctionOf(key.expr(), distinct.keys()))
                    .toList();
            return Sort.of(distinct.withInput(sort.input()), kept);
        } else if (above instanceof Sort || above instanceof Window) {
            return above.withInput(sort.input());
        }
        return null;
    }

    private static boolean ignoresTies(WindowFunction function) {
        return !function.kind().isRank()
                && function.frame().unit() == Frame.Unit.ROWS
                && function.frame().exclusion().compareTo(Frame.Exclusion.GROUP) < 0;
    }

    private static Expr.Aggregate inOrder(Expr.Aggregate aggregate, List<OrderKey> order) {
        boolean takes = aggregate.function().followsOrder() && aggregate.order().isEmpty() && !aggregate.distinct();
        return takes && !(order.get(0).expr() instanceof Expr.Random) ? aggregate.withOrder(order) : aggregate;
    }
}
