package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.planner.QueryPlanner;
import java.util.List;

/**
 * A SELECT whose names are resolved.
 *
 * @param rows all of it but the select list, which {@code outputs} gives
 * @param firstId no source of its own has a lower id, and none around it has this or a higher one
 */
record BoundQuery(LogicalPlan rows, List<Output> outputs, int firstId) {
    LogicalPlan.Project plan() {
        return new LogicalPlan.Project(rows, Lists.map(outputs, Output::expr));
    }

    /**
     * Returns whether the names of its columns can simply stand for its expressions, as they do if it only joins, filters
     * and sorts. A constant among them then takes the type that its place asks for. A wrapper that merges into its
     * subquery is more than that.
     */
    boolean isTransparent() {
        LogicalPlan table = rows;
        while (table instanceof LogicalPlan.Filter || table instanceof LogicalPlan.Sort) {
            table = table.inputs().get(0);
        }
        return table instanceof Source.Subquery subquery
                ? subquery.query() instanceof LogicalPlan.Project && !QueryPlanner.merges(plan())
                : !(table instanceof LogicalPlan.Unary);
    }

    /** Returns whether SQL leaves the rows of a plan open: how ties fall, or how a sum of doubles is rounded. */
    static boolean dependsOnItsPlan(LogicalPlan part) {
        return part instanceof LogicalPlan.Limit
                || (part instanceof LogicalPlan.Aggregate groups
                        && groups.aggregates().stream().anyMatch(BoundQuery::isOpen))
                || (part instanceof LogicalPlan.Window window
                        && !window.partition().isEmpty())
                || part.inputs().stream().anyMatch(BoundQuery::dependsOnItsPlan);
    }

    private static boolean isOpen(Expr.Aggregate aggregate) {
        return switch (aggregate.function()) {
            case COUNT, MIN, MAX, PERCENTILE_DISC, PERCENTILE_CONT -> false;
            case SUM, AVG -> Terms.isDouble(aggregate.operand());
            default -> true;
        };
    }

    /** Returns this query as a table. The alias is empty if it has none. */
    Source.Subquery asTable(int id, String alias, boolean shared) {
        List<Field> fields = Lists.map(
                outputs, column -> new Field(column.label(), column.expr().type(), ""));
        return new Source.Subquery(id, alias.isEmpty() ? "subquery" : alias, plan(), fields, shared);
    }

    BoundQuery with(List<Output> others) {
        return new BoundQuery(rows, others, firstId);
    }
}
