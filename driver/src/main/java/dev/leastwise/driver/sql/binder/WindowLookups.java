package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Frame;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.plan.Wanted;
import dev.leastwise.driver.plan.WindowFunction;
import dev.leastwise.driver.planner.QueryPlanner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns a window function into a look-up where its value is a function of the row's keys alone. The query then keeps
 * its own order and its index, and a filter around it reaches the tables, while the look-up sees all the rows.
 */
final class WindowLookups {
    private WindowLookups() {}

    /** Returns null if the function needs a window, or is cheaper with one. */
    static @Nullable Expr of(Expr.Windowed windowed, LogicalPlan rows) {
        WindowFunction function = windowed.function();
        Expr.Aggregate aggregate = function.aggregate();
        if (Exprs.any(windowed.operands(), Expr.Windowed.class::isInstance)) {
            return null;
        } else if (aggregate != null
                && function.frame().equals(Frame.PARTITION)
                && !aggregate.function().followsOrder()) {
            return total(aggregate, windowed.partition(), rows);
        } else if (!function.kind().isRank()
                || windowed.order().size() != 1
                || Plans.sources(rows).size() < 2) {
            return null;
        }
        OrderKey key = windowed.order().get(0);
        if (ScoreTerms.of(key.expr()) == null || !windowed.partition().stream().allMatch(Terms::isTerm)) {
            return null;
        }
        Wanted rank = new Wanted.Rank(function.kind(), key.descending(), key.nullsFirst(), function.type());
        List<Expr> keys = windowed.operands();
        return new Expr.Lookup(
                QueryPlanner.plan(new LogicalPlan.Project(unsorted(rows), keys)), rank, keys, function.type());
    }

    private static Expr total(Expr.Aggregate aggregate, List<Expr> partition, LogicalPlan rows) {
        Source groups = Source.Subquery.unnamed(
                Plans.unusedId(rows), new LogicalPlan.Aggregate(rows, partition, List.of(aggregate)));
        LogicalPlan.Project plan = QueryPlanner.plan(new LogicalPlan.Project(groups, groups.columns()));
        Wanted value = new Wanted.Value(partition.size(), new Expr.Literal(null, aggregate.type()));
        return partition.isEmpty() ? new Expr.Scalar(plan) : new Expr.Lookup(plan, value, partition, aggregate.type());
    }

    private static LogicalPlan unsorted(LogicalPlan rows) {
        return rows instanceof Source
                ? rows
                : rows instanceof LogicalPlan.Sort sort
                        ? unsorted(sort.input())
                        : rows.mapInputs(WindowLookups::unsorted);
    }
}
