package dev.leastwise.driver.planner;

import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Limit;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Makes one page of a page of a page. */
final class MergeLimits implements Rule {
    @Override
    public @Nullable LogicalPlan apply(LogicalPlan node) {
        if (!(node instanceof Limit outer && outer.input() instanceof Limit inner)) {
            return null;
        }
        BigInteger count = outer.count();
        if (inner.count() != null) {
            BigInteger left = inner.count().subtract(outer.offset()).max(BigInteger.ZERO);
            count = count == null ? left : count.min(left);
        }
        return new Limit(inner.input(), inner.offset().add(outer.offset()), count);
    }
}
