package dev.leastwise.driver.planner;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Join;
import dev.leastwise.driver.plan.Nulls;
import dev.leastwise.driver.plan.Plans;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stops an outer join from keeping rows without a partner, where a later condition would drop them for their NULLs. */
final class DropRejectedPadding implements Rule {
    @Override
    public @Nullable LogicalPlan apply(LogicalPlan node) {
        return OuterConditions.below(node, DropRejectedPadding::narrow);
    }

    private static LogicalPlan narrow(LogicalPlan node, List<Expr> conditions) {
        if (!(node instanceof Join join) || join.kind() == Join.Kind.INNER) {
            return node;
        }
        Join.Kind kind = Join.Kind.keeping(
                join.kind().keepsLeft() && !rejects(conditions, join.right()),
                join.kind().keepsRight() && !rejects(conditions, join.left()));
        return kind == join.kind() ? node : new Join(kind, join.left(), join.right(), join.on());
    }

    private static boolean rejects(List<Expr> conditions, LogicalPlan side) {
        BitSet ids = Plans.ids(side);
        return conditions.stream().anyMatch(condition -> Nulls.areRejected(condition, ids));
    }
}
