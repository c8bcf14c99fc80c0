package dev.leastwise.driver.planner;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Distinct;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.Sort;
import dev.leastwise.driver.plan.LogicalPlan.Window;
import dev.leastwise.driver.plan.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Puts numbered rows in a subquery if they are then sorted anew, made distinct, or joined to an EXISTS by their number.
 * Each of those needs them as a table. It comes after the rules, which would merge the rest into a wrapper.
 */
final class SeparateWindow {
    private SeparateWindow() {}

    static LogicalPlan in(Project query) {
        List<Expr> read = new ArrayList<>();
        boolean reordered = false;
        for (LogicalPlan below = query; below instanceof LogicalPlan.Unary clause; below = clause.input()) {
            if (clause instanceof Window window) {
                boolean joined =
                        Exprs.any(List.copyOf(Exprs.find(read, Expr.Exists.class)), window.rowNumber()::equals);
                return reordered || joined ? separate(query, window, read) : query;
            }
            reordered |= clause instanceof Sort || clause instanceof Distinct;
            read.addAll(clause.exprs());
        }
        return query;
    }

    private static LogicalPlan separate(Project query, Window window, List<Expr> read) {
        List<Expr> columns = Lists.concat(
                Exprs.partsWithout(window.rowNumber(), Lists.filter(read, expr -> !(expr instanceof Expr.Random))),
                List.of(window.rowNumber()));
        Source.Subquery numbered = Source.Subquery.unnamed(window.id(), new Project(window, columns));
        return above(query, numbered, numbered.outward());
    }

    private static LogicalPlan above(LogicalPlan node, Source numbered, UnaryOperator<Expr> outward) {
        return node instanceof Window ? numbered : node.map(input -> above(input, numbered, outward), outward);
    }
}
