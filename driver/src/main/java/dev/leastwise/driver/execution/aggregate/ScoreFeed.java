package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.ranked.EncodedJoin;
import dev.leastwise.driver.execution.ranked.JoinView;
import dev.leastwise.driver.execution.ranked.PlannedJoin;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Distribution;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Groups;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Serves groups and operands that are functions of some terms and of one score, from the score's distribution for each
 * combination of the terms. With no terms it reads the same cached index as a query that pages in that order.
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
        EncodedJoin encoded;
        Prepared<Groups> splits;
        if (terms.isEmpty()) {
            JoinView view = JoinView.of(join.rankedBy(score), List.of(), context);
            encoded = view.planned().encoded();
            splits = new Prepared<>(view.findings(context), () -> new Whole(view.answers(context), context.memory()));
        } else {
            PlannedJoin.Named planned = PlannedJoin.of(join.rankedBy(score), terms, List.of(), context);
            encoded = planned.planned().encoded();
            List<String> variables = Lists.map(terms, encoded::variableOf);
            splits = Summaries.of(
                    planned,
                    Groups.class,
                    Groups.class,
                    (query, budget) ->
                            Engine.group(query, variables, budget).map(groups -> new Sized<>(groups, groups.bytes())),
                    context);
        }
        if (splits == null || !codesSuffice(encoded, aggregates)) {
            return null;
        }
        return splits.then(groups ->
                table -> new DistributionReader(this, groups, encoded, context.memory()).feed(aggregates, table));
    }

    private boolean codesSuffice(EncodedJoin encoded, List<Expr.Aggregate> aggregates) {
        if (score == null || !encoded.isReal()) {
            return true;
        }
        return Lists.concat(groupBy, Lists.map(aggregates, Expr.Aggregate::operand)).stream()
                .allMatch(expr -> !Terms.isFunctionOf(expr, List.of(score))
                        || encoded.valuesOf(score).determine(expr, score));
    }

    /** All of the answers as one group, or as none if there are none. */
    private record Whole(Answers answers, Budget budget) implements Groups {
        @Override
        public int size() {
            return answers.count(budget).signum();
        }

        @Override
        public int key(int group, int index) {
            throw new IndexOutOfBoundsException(index);
        }

        @Override
        public BigInteger count(int group) {
            return answers.count(budget);
        }

        @Override
        public Distribution distribution(int group) {
            return answers.distribution();
        }

        @Override
        public long bytes() {
            return 0;
        }
    }
}
