package dev.leastwise.driver.execution;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.aggregate.Feed;
import dev.leastwise.driver.execution.aggregate.FeedPlanner;
import dev.leastwise.driver.execution.aggregate.Quantiles;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.scan.ScannedColumns;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ExprText;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Access;
import java.util.List;
import java.util.Map;

/** Chooses the step for an aggregation. HAVING, order and paging belong to the query around it. */
final class AggregatePlanner {
    private AggregatePlanner() {}

    static Step<MaterializedRows> plan(LogicalPlan.Aggregate query) {
        return NarrowingStep.toFilters(
                (RankedJoin) query.input(),
                join -> choose(new LogicalPlan.Aggregate(join, query.keys(), query.aggregates())));
    }

    private static Step<MaterializedRows> choose(LogicalPlan.Aggregate query) {
        RankedJoin join = (RankedJoin) query.input();
        List<Expr.Aggregate> aggregates = query.aggregates();
        boolean hasRows = !Exprs.neverHold(join.where());
        boolean joins = hasRows && join.sources().size() > 1;
        if (query.outputs().isEmpty()) {
            return new AggregateStep.Store(new RowStep.Constant(List.of(), 1), 0);
        } else if (query.keys().isEmpty() && aggregates.stream().allMatch(Expr.Aggregate::countsRows)) {
            if (joins) {
                return using(query, new AggregateStep.CountAnswers(query, join));
            }
            return isFilteredFile(join)
                    ? visit(query)
                    : new AggregateStep.CountRows(query, PhysicalPlanner.rows(join, List.of(), true));
        } else if (hasRows && UnionStep.unionOf(join) != null && Plans.multipliesRows(join)) {
            return new UnionAggregateStep(query);
        }
        boolean oneGroupOfOneFile = hasRows
                && query.keys().isEmpty()
                && !joins
                && !join.sources().isEmpty()
                && join.sources().get(0) instanceof Source.Scan;
        if (oneGroupOfOneFile && aggregates.stream().allMatch(each -> each.countsRows() || countsValues(each))) {
            return using(query, new AggregateStep.CountValues(query, join, visit(query)));
        }
        // One table is aggregated by reading it, unless a sort is needed anyway.
        Map<Feed, List<Expr.Aggregate>> feeds =
                joins || (oneGroupOfOneFile && aggregates.stream().anyMatch(Quantiles::isPercentile))
                        ? FeedPlanner.plan(query)
                        : null;
        if (feeds == null && (!joins || FeedPlanner.planThroughTree(query) == null)) {
            return visit(query);
        }
        return using(query, new AggregateStep.Summarize(query, feeds, () -> visit(query)));
    }

    /** The rows of a small file that pass a filter are cached, for the query that pages through them. */
    private static boolean isFilteredFile(RankedJoin join) {
        return join.sources().size() == 1
                && ScannedColumns.isLarge(join.sources().get(0))
                && !join.where().isEmpty();
    }

    private static boolean countsValues(Expr.Aggregate aggregate) {
        return aggregate.function() == Expr.Aggregate.Function.COUNT
                && aggregate.distinct()
                && Terms.isTerm(aggregate.operand());
    }

    private static Step<MaterializedRows> using(LogicalPlan.Aggregate query, Step<MaterializedRows> step) {
        return new StoredSubqueries.Using<>(new StoredSubqueries((RankedJoin) query.input(), query.exprs()), step);
    }

    private static Step<MaterializedRows> visit(LogicalPlan.Aggregate query) {
        RankedJoin join = (RankedJoin) query.input();
        TableAggregateStep inBatches = TableAggregateStep.of(query);
        if (inBatches != null) {
            return using(query, inBatches);
        }
        Step<MaterializedRows> visit = new AggregateStep.Visit(query, PhysicalPlanner.rows(join, query.exprs(), true));
        if (Exprs.neverHold(join.where()) || !Plans.multipliesRows(join)) {
            return visit;
        }
        String columns = String.join(", ", Lists.map(query.outputs(), new ExprText(join.sources())::of));
        return new Step.Slower<>(
                Access.SCAN,
                "no index gives " + columns + ", so each row of the join is visited",
                "Aggregate each table before the join, or filter the tables.",
                visit);
    }
}
