package dev.leastwise.driver.plan;

import dev.leastwise.driver.common.Lists;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An expression as the least or the greatest of some terms. A lone term is the least of one.
 *
 * @param falls whether a falling function was moved inside. That holds only if no term is NaN, which stays above all
 */
public record ScoreTerms(boolean greatest, List<Expr> terms, boolean falls) {
    /** Returns {@code expr} in this form, or null if it has none. */
    public static @Nullable ScoreTerms of(Expr expr) {
        if (Terms.isTerm(expr)) {
            return new ScoreTerms(false, List.of(expr), false);
        }
        if (expr instanceof Expr.Extreme extreme) {
            return ofOperands(extreme);
        }
        Expr falling = Terms.fallingOperand(expr);
        Expr operand = falling != null ? falling : Terms.risingOperand(expr);
        ScoreTerms inner = operand == null ? null : of(operand);
        if (inner == null) {
            return null;
        }
        // A function that never falls commutes with both LEAST and GREATEST. One that never rises swaps them.
        return new ScoreTerms(
                inner.greatest != (falling != null),
                Lists.map(inner.terms, term -> Exprs.mapOperands(expr, each -> each.equals(operand) ? term : each)),
                inner.falls || falling != null);
    }

    private static @Nullable ScoreTerms ofOperands(Expr.Extreme extreme) {
        List<Expr> terms = new ArrayList<>();
        List<Expr> constants = new ArrayList<>();
        for (Expr operand : extreme.operands()) {
            if (Terms.isConstant(operand)) {
                constants.add(operand);
                continue;
            }
            ScoreTerms inner = of(operand);
            if (inner == null || inner.falls || (inner.terms.size() > 1 && inner.greatest != extreme.greatest())) {
                return null;
            }
            terms.addAll(inner.terms);
        }
        if (terms.isEmpty()) {
            return null;
        }
        if (!constants.isEmpty()) {
            constants.add(terms.get(0));
            terms.set(0, new Expr.Extreme(extreme.greatest(), constants, extreme.type()));
        }
        return new ScoreTerms(extreme.greatest(), terms, false);
    }
}
