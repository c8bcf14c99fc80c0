package dev.leastwise.driver.planner;

import dev.leastwise.driver.common.Limits;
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
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Merges a query into the subquery that is its only table, if the other rules can then bring the two into the form of
 * one SELECT. So a client's wrapper costs nothing. Over a DISTINCT it must keep the rows distinct, as a SELECT does.
 */
final class MergeSubquery implements Rule {
    /** Each merge can multiply the size of an expression, so a larger result is left unmerged. */
    private static final int MOST_TERMS = 1_000_000;

    @Override
    public @Nullable LogicalPlan apply(LogicalPlan node) {
        if (!(node instanceof Project outer
                && tableOf(outer) instanceof Source.Subquery subquery
                && !subquery.shared()
                && subquery.query() instanceof Project inner
                && !isNumbered(inner)
                && readsOnly(Plans.exprs(outer), subquery))) {
            return null;
        }
        Project merged = (Project) Plans.mapBlock(outer, table -> inner.input(), subquery.inward());
        boolean possible = isSmallEnough(merged)
                && (inner.input() instanceof Limit page
                        ? onlyPages(outer, subquery.inward(), page)
                        : !hasDistinct(inner)
                                || hasDistinct(outer)
                                || DropRedundantDistinct.differIn(inner.input(), merged.outputs()));
        return possible ? merged : null;
    }

    /** Returns the first node below that is not a filter, a DISTINCT, a sort or a limit. */
    private static LogicalPlan tableOf(LogicalPlan.Unary node) {
        return node.input() instanceof LogicalPlan.Unary below && !(below instanceof Window)
                ? tableOf(below)
                : node.input();
    }

    private static boolean hasDistinct(LogicalPlan node) {
        return node instanceof Distinct || (node instanceof LogicalPlan.Unary clause && hasDistinct(clause.input()));
    }

    private static boolean isNumbered(Project query) {
        return tableOf(query) instanceof Window;
    }

    /** An EXISTS stays outside, where it is asked only about the subquery's rows. So does any other table's column. */
    private static boolean readsOnly(List<Expr> exprs, Source subquery) {
        return !Exprs.any(
                exprs,
                part -> part instanceof Expr.Exists
                        || (part instanceof Expr.ColumnRef ref && ref.source() != subquery.id()));
    }

    static boolean isSmallEnough(Project merged) {
        return fits(Plans.exprs(merged), 0, new int[] {MOST_TERMS});
    }

    private static boolean fits(List<Expr> exprs, int depth, int[] termsLeft) {
        for (Expr expr : exprs) {
            if (--termsLeft[0] < 0
                    || depth > 2 * Limits.DEEPEST_EXPRESSION
                    || !fits(expr.operands(), depth + 1, termsLeft)) {
                return false;
            }
        }
        return true;
    }

    /** Returns whether a node and those below it leave the rows of a page as they are, but for taking fewer. */
    private static boolean onlyPages(LogicalPlan node, UnaryOperator<Expr> inward, Limit page) {
        if (!(node instanceof LogicalPlan.Unary clause)) {
            return true;
        }
        boolean idle = !(clause instanceof Filter);
        if (clause instanceof Sort sort) {
            idle = DropRedundantSort.isSorted(page, OrderKey.essential(OrderKey.map(sort.order(), inward)));
        } else if (clause instanceof Distinct distinct) {
            idle = DropRedundantDistinct.differIn(page, Lists.map(distinct.keys(), inward));
        }
        return idle && onlyPages(clause.input(), inward, page);
    }
}
