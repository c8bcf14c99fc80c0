package dev.leastwise.driver.planner;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.expr.Coercion;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Window;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells a window that only the first rows of each partition pass a filter, as in {@code ROW_NUMBER() OVER (…) <= 3}. */
final class KeepLeadingRows implements Rule {
    @Override
    public @Nullable LogicalPlan apply(LogicalPlan node) {
        return OuterConditions.below(node, KeepLeadingRows::narrow);
    }

    private static LogicalPlan narrow(LogicalPlan node, List<Expr> conditions) {
        if (node instanceof Window window) {
            Window.Leading leading = leading(window, conditions);
            return leading == null ? node : window.withLeading(leading);
        }
        if (!(node instanceof Source.Subquery subquery)
                || subquery.shared()
                || !(subquery.query() instanceof LogicalPlan.Project query)) {
            return node;
        }
        LogicalPlan below = query.input();
        while (below instanceof LogicalPlan.Sort || below instanceof LogicalPlan.Filter) {
            below = below.inputs().get(0);
        }
        Window.Leading leading = below instanceof Window window
                ? leading(
                        window,
                        Lists.map(
                                Lists.filter(conditions, each -> Exprs.readsOnly(each, Plans.ids(subquery))),
                                subquery.inward()))
                : null;
        return leading == null ? node : subquery.mapInputs(inner -> withLeading(inner, leading));
    }

    private static LogicalPlan withLeading(LogicalPlan node, Window.Leading leading) {
        return node instanceof Window window
                ? window.withLeading(leading)
                : node.mapInputs(input -> withLeading(input, leading));
    }

    /** Returns null unless the conditions bound a window that has no bound yet, and whose functions need no later rows. */
    private static Window.@Nullable Leading leading(Window window, List<Expr> conditions) {
        if (window.leading() != null
                || window.partition().isEmpty()
                || window.input() instanceof LogicalPlan.Distinct
                || !window.functions().stream()
                        .allMatch(function -> function.kind().countsFromStart())
                || !window.partition().stream().allMatch(Terms::isTerm)
                || window.order().stream().anyMatch(key -> ScoreTerms.of(key.expr()) == null)) {
            return null;
        }
        Window.Leading tightest = null;
        for (Expr column : window.columns()) {
            for (Expr condition : conditions) {
                long most = most(condition, column);
                if (most < (tightest == null ? Integer.MAX_VALUE : tightest.count())) {
                    tightest = new Window.Leading(
                            Objects.requireNonNull(window.functionOf(column)).kind(), (int) Math.max(1, most));
                }
            }
        }
        return tightest;
    }

    /** Returns the largest value of a column that can meet a condition. */
    private static long most(Expr condition, Expr column) {
        if (condition instanceof Expr.In in && in.operand().equals(column)) {
            return in.candidates().stream()
                    .mapToLong(KeepLeadingRows::valueOf)
                    .max()
                    .orElseThrow();
        }
        if (!(condition instanceof Expr.Compare written)) {
            return Long.MAX_VALUE;
        }
        Expr.Compare test = written.withConstantLast();
        if (!test.left().equals(column) || test.operator().holds(1)) {
            return Long.MAX_VALUE;
        }
        return valueOf(test.right()) - (test.operator().holds(0) ? 0 : 1);
    }

    private static long valueOf(Expr expr) {
        Object value = Coercion.valueOf(expr);
        return value == null ? Long.MAX_VALUE : (long) Math.max(0, ((Number) value).doubleValue());
    }
}
