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
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Distribution;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Groups;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The distribution of a score for each combination of some terms. With no terms it reads the same cached index as a query
 * that pages in that order.
 */
public record ScoreGroups(EncodedJoin encoded, Prepared<Groups> groups) {
    /** Takes no score if only counts are needed. Returns null if only a scan can tell. */
    public static @Nullable ScoreGroups of(RankedJoin join, List<Expr> terms, @Nullable Expr score, Context context) {
        if (terms.isEmpty()) {
            JoinView view = JoinView.of(join.rankedBy(score), List.of(), context);
            return new ScoreGroups(
                    view.planned().encoded(),
                    new Prepared<>(view.findings(context), () -> new Whole(view.answers(context), context.memory())));
        }
        PlannedJoin.Named planned = PlannedJoin.of(join.rankedBy(score), terms, List.of(), context);
        List<String> variables = Lists.map(terms, planned.planned().encoded()::variableOf);
        Prepared<Groups> groups = Summaries.of(
                planned,
                Groups.class,
                Groups.class,
                (query, budget) -> Engine.group(query, variables, budget).map(made -> new Sized<>(made, made.bytes())),
                context);
        return groups == null ? null : new ScoreGroups(planned.planned().encoded(), groups);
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
