package dev.leastwise.driver.planner;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Join;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Follows conditions down through joins, to the inputs whose rows they test. */
final class OuterConditions {
    private OuterConditions() {}

    /**
     * Offers {@code change} each node below a filter or a join, from the top down, with conditions that a row of it must be
     * able to meet in order to matter. Returns null if nothing changed.
     */
    static @Nullable LogicalPlan below(LogicalPlan node, BiFunction<LogicalPlan, List<Expr>, LogicalPlan> change) {
        LogicalPlan changed = inputs(node, List.of(), change);
        return isSame(changed, node) ? null : changed;
    }

    private static LogicalPlan inputs(
            LogicalPlan node, List<Expr> above, BiFunction<LogicalPlan, List<Expr>, LogicalPlan> change) {
        if (node instanceof LogicalPlan.Filter filter) {
            LogicalPlan input = visit(filter.input(), Lists.concat(above, filter.conditions()), change);
            return isSame(input, filter.input()) ? node : filter.withInput(input);
        } else if (node instanceof Join join) {
            LogicalPlan left = visit(join.left(), ofLeft(join, above), change);
            LogicalPlan right = visit(join.right(), ofRight(join, above), change);
            return isSame(left, join.left()) && isSame(right, join.right())
                    ? node
                    : new Join(join.kind(), left, right, join.on());
        }
        return node;
    }

    private static LogicalPlan visit(
            LogicalPlan node, List<Expr> above, BiFunction<LogicalPlan, List<Expr>, LogicalPlan> change) {
        return above.isEmpty() ? node : inputs(change.apply(node, above), above, change);
    }

    static List<Expr> ofLeft(Join join, List<Expr> above) {
        return ofSide(join.kind().keepsLeft(), join.kind().keepsRight(), join.on(), above);
    }

    static List<Expr> ofRight(Join join, List<Expr> above) {
        return ofSide(join.kind().keepsRight(), join.kind().keepsLeft(), join.on(), above);
    }

    /** ON drops no row of a side that is kept. What stands above a padded side also tests the padding. */
    private static List<Expr> ofSide(boolean kept, boolean padded, List<Expr> on, List<Expr> above) {
        return Lists.concat(kept ? List.of() : on, padded ? List.of() : above);
    }

    @SuppressWarnings("ReferenceEquality") // A plan is too large to compare at every node.
    private static boolean isSame(LogicalPlan left, LogicalPlan right) {
        return left == right;
    }
}
