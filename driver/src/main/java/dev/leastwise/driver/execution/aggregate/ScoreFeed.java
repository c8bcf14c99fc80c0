package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.ranked.EncodedJoin;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Terms;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Serves groups and operands that are functions of some terms and of one score, from the score's distribution for each
 * combination of the terms.
 *
 * @param score null if only counts are needed
 */
record ScoreFeed(
        RankedJoin join,
        List<Expr> groupBy,
        List<Expr> terms,
        @Nullable Expr score) implements Feed {
    @Override
    public @Nullable Prepared<Consumer<GroupTable>> prepare(List<Expr.Aggregate> aggregates, Context context) {
        ScoreGroups splits = ScoreGroups.of(join, terms, score, context);
        if (splits == null || !codesSuffice(splits.encoded(), aggregates)) {
            return null;
        }
        return splits.groups()
                .then(groups -> table -> new DistributionReader(this, groups, splits.encoded(), context.memory())
                        .feed(aggregates, table));
    }

    private boolean codesSuffice(EncodedJoin encoded, List<Expr.Aggregate> aggregates) {
        if (score == null || !encoded.isReal()) {
            return true;
        }
        return new LogicalPlan.Aggregate(join, groupBy, aggregates)
                .exprs().stream()
                        .allMatch(expr -> !Terms.isFunctionOf(expr, List.of(score))
                                || encoded.valuesOf(score).determine(expr, score));
    }
}
