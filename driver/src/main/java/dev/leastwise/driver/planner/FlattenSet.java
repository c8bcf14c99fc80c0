package dev.leastwise.driver.planner;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Distinct;
import dev.leastwise.driver.plan.LogicalPlan.Filter;
import dev.leastwise.driver.plan.LogicalPlan.Limit;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.Sort;
import dev.leastwise.driver.plan.LogicalPlan.Window;
import dev.leastwise.driver.plan.Source;
import java.util.List;
import java.util.function.UnaryOperator;

/** Reduces a query to joins and filters as far as it can, for a reader that minds neither order nor repeats. */
final class FlattenSet {
    private FlattenSet() {}

    /** Takes a projection of a table, which may be filtered. */
    static Project of(Project query) {
        List<Expr> conditions = query.input() instanceof Filter filter ? filter.conditions() : List.of();
        if (!(unfiltered(query.input()) instanceof Source.Subquery subquery)
                || subquery.shared()
                || !(subquery.query() instanceof Project inner)) {
            return query;
        }
        LogicalPlan rows = inner.input();
        while (rows instanceof Sort
                || rows instanceof Distinct
                || (rows instanceof Window window
                        && !Exprs.any(inner.outputs(), window.columns()::contains)
                        && window.leading() == null)) {
            rows = rows.inputs().get(0);
        }
        UnaryOperator<Expr> inward = subquery.inward();
        if (unfiltered(rows) instanceof Source.Subquery groups
                && groups.query() instanceof LogicalPlan.Aggregate aggregate) {
            if (rows instanceof Filter
                    || aggregate.keys().isEmpty()
                    || Exprs.any(Lists.map(inner.outputs(), groups.inward()), Expr.Aggregate.class::isInstance)) {
                return query;
            }
            rows = aggregate.input();
            inward = expr -> groups.inward().apply(subquery.inward().apply(expr));
        } else if (rows instanceof Limit || unfiltered(rows) instanceof Window) {
            return query;
        }
        List<Expr> all = Lists.concat(
                rows instanceof Filter filter ? filter.conditions() : List.of(), Lists.map(conditions, inward));
        Project flat = new Project(Filter.of(unfiltered(rows), all), Lists.map(query.outputs(), inward));
        return MergeSubquery.isSmallEnough(flat) ? of(flat) : query;
    }

    private static LogicalPlan unfiltered(LogicalPlan plan) {
        return plan instanceof Filter filter ? filter.input() : plan;
    }
}
