package dev.leastwise.driver.planner;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Distinct;
import dev.leastwise.driver.plan.LogicalPlan.Limit;
import dev.leastwise.driver.plan.LogicalPlan.Sort;
import dev.leastwise.driver.plan.LogicalPlan.Window;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Drops a DISTINCT below another, and one over rows that its keys tell apart already. */
final class DropRedundantDistinct implements Rule {
    @Override
    public @Nullable LogicalPlan apply(LogicalPlan node) {
        if (!(node instanceof Distinct distinct)) {
            return null;
        } else if (distinct.input() instanceof Distinct finer) {
            return distinct.withInput(finer.input());
        }
        return differIn(distinct.input(), distinct.keys()) ? distinct.input() : null;
    }

    static boolean differIn(LogicalPlan rows, List<Expr> keys) {
        if (rows instanceof Distinct distinct) {
            return Set.copyOf(keys).containsAll(Lists.filter(distinct.keys(), key -> !(key instanceof Expr.Literal)));
        } else if (rows instanceof Window window) {
            return keys.stream().anyMatch(window::isPosition);
        }
        return (rows instanceof Limit || rows instanceof Sort)
                && differIn(rows.inputs().get(0), keys);
    }
}
