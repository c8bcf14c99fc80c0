package dev.leastwise.driver.planner;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Wanted;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sorts by the key of a rank in place of the rank, where the earlier sort keys settle its partition. */
final class SortByRankedKey implements Rule {
    @Override
    public @Nullable LogicalPlan apply(LogicalPlan node) {
        // Above a DISTINCT the key may be gone.
        if (!(node instanceof LogicalPlan.Sort sort) || sort.input() instanceof LogicalPlan.Distinct) {
            return null;
        }
        for (int i = 0; i < sort.order().size(); i++) {
            OrderKey key = sort.order().get(i);
            if (key.expr() instanceof Expr.Lookup lookup && lookup.wanted() instanceof Wanted.Rank rank) {
                List<Expr> partition =
                        lookup.operands().subList(0, lookup.operands().size() - 1);
                if (OrderKey.exprs(sort.order().subList(0, i)).containsAll(partition)) {
                    List<OrderKey> order = new ArrayList<>(sort.order());
                    order.set(
                            i,
                            new OrderKey(
                                    lookup.operands().get(partition.size()),
                                    rank.descending() != key.descending(),
                                    rank.nullsFirst() != key.descending()));
                    return new LogicalPlan.Sort(sort.input(), order);
                }
            }
        }
        return null;
    }
}
