package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.ranked.JoinSpec;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Source;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serves groups and operands that are functions of some terms and of one score, from the score's distribution for each
 * combination of the terms.
 *
 * @param score null if only counts are needed
 */
record ScoreFeed(
        List<Source> sources,
        List<Expr> where,
        List<Expr> groupBy,
        List<Expr> terms,
        @Nullable Expr score) implements Feed {
    @Override
    public boolean run(List<Expr.Aggregate> aggregates, GroupTable groupTable, Context context) {
        Splits splits = Splits.of(JoinSpec.rankedBy(sources, where, score), terms, context);
        if (splits != null) {
            new DistributionReader(this, splits, context.memory()).feed(aggregates, groupTable);
        }
        return splits != null;
    }
}
