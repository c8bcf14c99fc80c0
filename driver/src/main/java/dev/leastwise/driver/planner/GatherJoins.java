package dev.leastwise.driver.planner;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Distinct;
import dev.leastwise.driver.plan.LogicalPlan.Filter;
import dev.leastwise.driver.plan.LogicalPlan.Join;
import dev.leastwise.driver.plan.LogicalPlan.Limit;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.LogicalPlan.Sort;
import dev.leastwise.driver.plan.LogicalPlan.Window;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Source;
import java.util.ArrayList;
import java.util.List;

/** The last pass: gathers each block of joins, filters, DISTINCT and order into one {@link RankedJoin}. */
final class GatherJoins {
    private GatherJoins() {}

    static LogicalPlan in(LogicalPlan plan) {
        if (plan instanceof Window window) {
            return window.withInput(gather(window.input()).withOrder(OrderKey.essential(window.sortKeys())));
        } else if (plan instanceof LogicalPlan.Query query) {
            LogicalPlan lowered = FullJoins.in(query);
            return (lowered instanceof Project project ? SeparateWindow.in(project) : lowered)
                    .mapInputs(GatherJoins::in);
        }
        return plan instanceof Limit ? plan.mapInputs(GatherJoins::in) : gather(plan);
    }

    static RankedJoin gather(LogicalPlan plan) {
        if (plan instanceof Sort sort) {
            return gather(sort.input()).withOrder(sort.order());
        } else if (plan instanceof Distinct distinct) {
            return gather(distinct.input()).withDistinct(distinct.keys());
        }
        return joined(plan, List.of());
    }

    /**
     * Lists conditions in the order in which SQL applies them, which is the order in which they guard one another.
     *
     * @param above what will be asked of these rows later
     */
    private static RankedJoin joined(LogicalPlan plan, List<Expr> above) {
        List<Expr> own = new ArrayList<>();
        plan.exprs().forEach(condition -> own.addAll(Exprs.conjuncts(condition)));
        if (plan instanceof Source source) {
            return new RankedJoin(List.of((Source) source.mapInputs(GatherJoins::in)), List.of());
        } else if (plan instanceof LogicalPlan.Values) {
            return new RankedJoin(List.of(), List.of());
        } else if (plan instanceof Filter filter) {
            RankedJoin rows = joined(filter.input(), Lists.concat(above, own));
            return rows.withWhere(Lists.concat(rows.where(), own));
        } else if (!(plan instanceof Join)) {
            throw new IllegalStateException(
                    "The rules left a " + plan.getClass().getSimpleName() + " inside a join");
        }
        Join join = (Join) plan;
        RankedJoin left = joined(join.left(), OuterConditions.ofLeft(join, above));
        RankedJoin right = joined(join.right(), OuterConditions.ofRight(join, above));
        return switch (join.kind()) {
            case INNER ->
                new RankedJoin(
                        Lists.concat(left.sources(), right.sources()),
                        Lists.concat(left.where(), Lists.concat(right.where(), own)));
            case LEFT -> Padding.join(left, right, own, above);
            case RIGHT -> Padding.join(right, left, own, above);
            case FULL -> throw new IllegalStateException("A FULL JOIN was not restated");
        };
    }
}
