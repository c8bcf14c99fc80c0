package dev.leastwise.driver.planner;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Distinct;
import dev.leastwise.driver.plan.LogicalPlan.Filter;
import dev.leastwise.driver.plan.LogicalPlan.Sort;
import org.jspecify.annotations.Nullable;

/** Moves a filter below a sort or a DISTINCT, and joins it to a filter that it meets. */
final class PushDownFilter implements Rule {
    @Override
    public @Nullable LogicalPlan apply(LogicalPlan node) {
        if (!(node instanceof Filter filter)) {
            return null;
        } else if (filter.input() instanceof Filter earlier) {
            return new Filter(earlier.input(), Lists.concat(earlier.conditions(), filter.conditions()));
        }
        return filter.input() instanceof LogicalPlan.Unary below && (below instanceof Sort || below instanceof Distinct)
                ? below.withInput(filter.withInput(below.input()))
                : null;
    }
}
