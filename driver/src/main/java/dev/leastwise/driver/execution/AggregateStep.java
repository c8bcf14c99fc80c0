package dev.leastwise.driver.execution;

import dev.leastwise.driver.execution.aggregate.Aggregation;
import dev.leastwise.driver.execution.aggregate.Feed;
import dev.leastwise.driver.execution.aggregate.FeedPlanner;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.ranked.JoinView;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.engine.Access;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The steps that give stored rows: the groups of an aggregation, or the rows of any other subquery. */
sealed interface AggregateStep extends Step<MaterializedRows> {
    /** Stores the rows of a cursor as they are. */
    record Store(Step<OpenRows> input, int columnCount) implements AggregateStep {
        @Override
        public Prepared<MaterializedRows> prepare(Context context) {
            return reading(input, context, rows -> MaterializedRows.collect(rows, columnCount, context.memory()));
        }
    }

    /** Visits each row. The input has the columns of {@code query.exprs()}. */
    record Visit(LogicalPlan.Aggregate query, Step<OpenRows> input) implements AggregateStep {
        @Override
        public Prepared<MaterializedRows> prepare(Context context) {
            return reading(input, context, rows -> Aggregation.ofRows(query, rows, context.memory()));
        }
    }

    /** Asks a cursor for its count. */
    record CountRows(LogicalPlan.Aggregate query, Step<OpenRows> input) implements AggregateStep {
        @Override
        public Prepared<MaterializedRows> prepare(Context context) {
            return reading(
                    input,
                    context,
                    rows -> Aggregation.ofCounts(query, each -> rows.cursor().count(), context.memory()));
        }
    }

    /** Takes the count from any index of the join. */
    record CountAnswers(LogicalPlan.Aggregate query, RankedJoin join) implements AggregateStep {
        @Override
        public Prepared<MaterializedRows> prepare(Context context) {
            JoinView view = JoinView.toCount(join, context);
            return new Prepared<>(
                    context.admit(view.findings(context)),
                    () -> Aggregation.ofCounts(
                            query, each -> view.answers(context).count(context.memory()), context.memory()));
        }
    }

    /**
     * Counts the distinct values in one file by encoding them, which is parallel and takes far less memory than a hash
     * table.
     *
     * @param fallback for a file that cannot be loaded, but can still be streamed
     */
    record CountValues(LogicalPlan.Aggregate query, RankedJoin table, Step<MaterializedRows> fallback)
            implements AggregateStep {
        @Override
        public Prepared<MaterializedRows> prepare(Context context) {
            Prepared<MaterializedRows> visit = fallback.prepare(context);
            return new Prepared<>(visit.findings(), () -> {
                MaterializedRows counts = context.ifItFits(attempt ->
                        Aggregation.ofCounts(query, each -> Aggregation.count(table, each, attempt), attempt.memory()));
                return counts != null ? counts : visit.run();
            });
        }
    }

    /**
     * Takes the aggregates from summaries of the join, without visiting its rows: from indexes if that is direct, and
     * otherwise through the join tree if that is better.
     *
     * @param fallback for when these rows allow neither
     */
    record Summarize(
            LogicalPlan.Aggregate query,
            @Nullable Map<Feed, List<Expr.Aggregate>> fromIndexes,

            Supplier<Step<MaterializedRows>> fallback)
            implements AggregateStep {
        @Override
        public Prepared<MaterializedRows> prepare(Context context) {
            Prepared<MaterializedRows> indexed = prepare(fromIndexes, context);
            if (fromIndexes != null && indexed != null && indexed.findings().access() == Access.DIRECT) {
                Map<Feed, List<Expr.Aggregate>> quicker = FeedPlanner.withSumsThroughTree(fromIndexes);
                return quicker.equals(fromIndexes)
                        ? indexed
                        : new Prepared<>(indexed.findings(), () -> runOrElse(quicker, indexed, context));
            }
            boolean joins = query.input().inputs().size() > 1;
            Map<Feed, List<Expr.Aggregate>> throughTree = joins ? FeedPlanner.planThroughTree(query) : null;
            Prepared<MaterializedRows> best = Stream.of(indexed, prepare(throughTree, context))
                    .filter(Objects::nonNull)
                    .min(Comparator.comparing(each -> each.findings().access()))
                    .orElse(null);
            if (best == null) {
                return fallback.get().prepare(context);
            }
            context.admit(best.findings());
            return best;
        }

        /** The slower way gives the same groups in the same order, so it also serves where memory is short. */
        private MaterializedRows runOrElse(
                Map<Feed, List<Expr.Aggregate>> feeds, Prepared<MaterializedRows> slower, Context context) {
            MaterializedRows groups = context.ifItFits(attempt -> {
                Prepared<MaterializedRows> quicker = prepare(feeds, attempt);
                return quicker == null ? null : quicker.run();
            });
            return groups != null ? groups : slower.run();
        }

        private @Nullable Prepared<MaterializedRows> prepare(
                @Nullable Map<Feed, List<Expr.Aggregate>> feeds, Context context) {
            Findings findings = feeds == null ? null : Aggregation.prepare(feeds, context);
            return feeds == null || findings == null
                    ? null
                    : new Prepared<>(findings, () -> Aggregation.ofFeeds(query, feeds, context));
        }
    }

    private static Prepared<MaterializedRows> reading(
            Step<OpenRows> input, Context context, Function<OpenRows, MaterializedRows> reader) {
        return input.prepare(context).then(opened -> {
            try (OpenRows rows = opened) {
                return reader.apply(rows);
            }
        });
    }
}
