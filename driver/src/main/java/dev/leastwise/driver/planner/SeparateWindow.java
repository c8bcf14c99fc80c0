package dev.leastwise.driver.planner;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Limit;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.Window;
import dev.leastwise.driver.plan.Source;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Puts the rows of a window in a subquery, if anything but a page is taken of them, or if an EXISTS is joined to them by one of its columns. It comes after the rules, which would merge the rest into a wrapper.
 */
final class SeparateWindow {
    private SeparateWindow() {}

    static Project in(Project query) {
        List<Expr> read = new ArrayList<>();
        BitSet computed = new BitSet();
        boolean needsTable = false;
        for (LogicalPlan below = query; below instanceof LogicalPlan.Unary clause; below = clause.input()) {
            if (clause instanceof Window window) {
                computed.set(window.id());
                boolean joined = Exprs.find(read, Expr.Exists.class).stream()
                        .anyMatch(exists -> Exprs.sources(exists).get(window.id()));
                if (needsTable || joined) {
                    return separate(query, window, read, computed);
                }
            }
            needsTable |= !(clause instanceof Project || clause instanceof Limit);
            read.addAll(clause.exprs());
        }
        return query;
    }

    private static Project separate(Project query, Window window, List<Expr> read, BitSet computed) {
        List<Expr> parts = window.input() instanceof LogicalPlan.Distinct distinct
                ? distinct.keys()
                : Exprs.safeParts(read, computed);
        Source.Subquery table =
                Source.Subquery.unnamed(window.id(), new Project(window, Lists.concat(parts, window.columns())));
        return (Project) above(query, table, table.outward());
    }

    private static LogicalPlan above(LogicalPlan node, Source table, UnaryOperator<Expr> outward) {
        return node instanceof Window window && window.id() == table.id()
                ? table
                : node.map(input -> above(input, table, outward), outward);
    }
}
