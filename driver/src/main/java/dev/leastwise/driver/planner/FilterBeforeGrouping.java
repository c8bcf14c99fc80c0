package dev.leastwise.driver.planner;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Filter;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tests a condition on group keys before the groups are made, where an index can apply it. */
final class FilterBeforeGrouping implements Rule {
    @Override
    public @Nullable LogicalPlan apply(LogicalPlan node) {
        if (!(node instanceof Filter filter
                && filter.input() instanceof Source.Subquery groups
                && groups.query() instanceof LogicalPlan.Aggregate aggregate)) {
            return null;
        }
        List<Expr> onRows = new ArrayList<>();
        List<Expr> onGroups = new ArrayList<>();
        for (Expr condition : filter.conditions()) {
            Expr moved = groups.inward().apply(condition);
            // A condition that overtakes another meets the rows that the other would have left out.
            if (isOnKeys(condition, groups, aggregate)
                    && isIndexed(moved)
                    && (onGroups.isEmpty() || !Exprs.canFail(condition))) {
                onRows.addAll(Exprs.conjuncts(moved));
            } else {
                onGroups.add(condition);
            }
        }
        return onRows.isEmpty()
                ? null
                : Filter.of(
                        groups.mapInputs(query -> aggregate.withInput(new Filter(aggregate.input(), onRows))),
                        onGroups);
    }

    private static boolean isOnKeys(Expr condition, Source groups, LogicalPlan.Aggregate aggregate) {
        return !Exprs.any(
                List.of(condition),
                part -> part instanceof Expr.Exists
                        || (part instanceof Expr.ColumnRef ref
                                && (ref.source() != groups.id()
                                        || ref.column() >= aggregate.keys().size())));
    }

    /** Any other condition could cost the join its index, and is cheap on the groups. */
    private static boolean isIndexed(Expr condition) {
        return Terms.isTerm(condition) || Terms.soleScore(List.of(condition)) != null;
    }
}
