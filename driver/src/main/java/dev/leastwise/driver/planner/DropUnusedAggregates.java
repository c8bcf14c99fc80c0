package dev.leastwise.driver.planner;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.Window;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Computes only the aggregates that a query reads, in the order in which it reads them. */
final class DropUnusedAggregates implements Rule {
    @Override
    public @Nullable LogicalPlan apply(LogicalPlan node) {
        if (!(node instanceof Project query)) {
            return null;
        }
        // The first aggregate decides the order of the groups. The select list comes first, then the clauses as
        // written.
        Deque<Expr> clauses = new ArrayDeque<>();
        LogicalPlan below = query.input();
        for (; below instanceof LogicalPlan.Unary clause && !(clause instanceof Window); below = clause.input()) {
            for (int i = clause.exprs().size() - 1; i >= 0; i--) {
                clauses.push(clause.exprs().get(i));
            }
        }
        if (!(below instanceof Source.Subquery groups && groups.query() instanceof LogicalPlan.Aggregate all)) {
            return null;
        }
        List<Expr.Aggregate> used = new ArrayList<>();
        Map<Expr, Expr> moved = new HashMap<>();
        int keys = all.keys().size();
        for (Expr.ColumnRef ref :
                Exprs.find(Lists.concat(query.outputs(), List.copyOf(clauses)), Expr.ColumnRef.class)) {
            if (ref.source() == groups.id() && ref.column() >= keys) {
                moved.put(ref, new Expr.ColumnRef(groups.id(), keys + used.size(), ref.type()));
                used.add(all.aggregates().get(ref.column() - keys));
            }
        }
        if (used.equals(all.aggregates())) {
            return null;
        }
        Source fewer = Source.Subquery.unnamed(groups.id(), new LogicalPlan.Aggregate(all.input(), all.keys(), used));
        return Plans.mapBlock(query, table -> fewer, expr -> Exprs.replace(expr, moved::get));
    }
}
