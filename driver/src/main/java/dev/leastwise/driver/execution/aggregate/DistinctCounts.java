package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.grouping.ExactSums;

/** COUNT(DISTINCT), which needs neither the values in order nor how often each occurs. */
final class DistinctCounts implements Accumulator {
    private final Pairs pairs;
    private final ExactSums counts;
    private final Budget budget;

    DistinctCounts(SqlType type, Budget budget) {
        this.pairs = new Pairs(type, budget);
        this.counts = new ExactSums(0, budget);
        this.budget = budget;
    }

    @Override
    public void add(int group, Cell value, Weight weight) {
        int known = pairs.size();
        if (pairs.add(group, value) == known) {
            counts.add(group, 1, budget);
        }
    }

    @Override
    public Object result(int group, Expr.Aggregate aggregate) {
        return Rebind.storedCount(counts.get(group), aggregate.type());
    }
}
