package dev.leastwise.driver.execution;

import dev.leastwise.driver.plan.Equality;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Terms;
import java.util.ArrayList;
import java.util.List;

/** A column of integers or dates in a subquery, and the one outside that it must equal. */
record Correlation(Expr inner, Expr outer) {
    static List<Correlation> allOf(Expr.Exists exists) {
        List<Correlation> correlations = new ArrayList<>();
        for (Expr condition : exists.plan().where()) {
            Equality equality = Equality.between(
                    condition,
                    inner -> Terms.isWholeColumn(Terms.bare(inner)),
                    outer -> Terms.bare(outer) instanceof Expr.Outer);
            if (equality != null && Terms.bare(equality.right()) instanceof Expr.Outer outer) {
                Expr operand = Terms.bare(exists.operands().get(outer.operand()));
                if (Terms.isWholeColumn(operand)) {
                    correlations.add(new Correlation(Terms.bare(equality.left()), operand));
                }
            }
        }
        return correlations;
    }
}
