package dev.leastwise.driver.planner;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Distinct;
import dev.leastwise.driver.plan.LogicalPlan.Filter;
import dev.leastwise.driver.plan.LogicalPlan.Join;
import dev.leastwise.driver.plan.LogicalPlan.Limit;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.LogicalPlan.Sort;
import dev.leastwise.driver.plan.LogicalPlan.Window;
import dev.leastwise.driver.plan.Source;
import java.util.ArrayList;
import java.util.List;

/** The last pass: gathers each block of joins, filters, DISTINCT and order into one {@link RankedJoin}. */
final class GatherJoins {
    private GatherJoins() {}

    static LogicalPlan in(LogicalPlan plan) {
        if (plan instanceof Window window) {
            return window.withInput(gather(window.input()).withOrder(window.order()));
        } else if (plan instanceof Project query) {
            return SeparateWindow.in(query).mapInputs(GatherJoins::in);
        }
        return plan instanceof LogicalPlan.Aggregate || plan instanceof Limit
                ? plan.mapInputs(GatherJoins::in)
                : gather(plan);
    }

    private static RankedJoin gather(LogicalPlan plan) {
        if (plan instanceof Sort sort) {
            return gather(sort.input()).withOrder(sort.order());
        } else if (plan instanceof Distinct distinct) {
            return gather(distinct.input()).withDistinct(distinct.keys());
        }
        List<Source> sources = new ArrayList<>();
        List<Expr> where = new ArrayList<>();
        add(plan, sources, where);
        return new RankedJoin(sources, where);
    }

    /** Adds conditions in the order in which SQL applies them, which is the order in which they guard one another. */
    private static void add(LogicalPlan plan, List<Source> sources, List<Expr> where) {
        if (plan instanceof Source source) {
            sources.add((Source) source.mapInputs(GatherJoins::in));
        } else if (plan instanceof Filter
                || plan instanceof LogicalPlan.Values
                || (plan instanceof Join join && join.kind() == Join.Kind.INNER)) {
            for (LogicalPlan input : plan.inputs()) {
                add(input, sources, where);
            }
            for (Expr condition : plan.exprs()) {
                where.addAll(Exprs.conjuncts(condition));
            }
        } else {
            throw new IllegalStateException(
                    "The rules left a " + plan.getClass().getSimpleName() + " inside a join");
        }
    }
}
