package dev.leastwise.driver.plan;

import java.util.BitSet;
import java.util.Set;

/** Tells what becomes of an expression in a row where some tables are all NULL, as an outer join leaves them. */
public final class Nulls {
    /** The commoner functions that are NULL if any operand is. Leaving one out costs only speed. */
    private static final Set<String> STRICT = Set.of(
            "+",
            "-",
            "*",
            "/",
            "//",
            "%",
            "^",
            "||",
            "like",
            "ilike",
            "lower",
            "upper",
            "trim",
            "substring",
            "length",
            "abs",
            "round",
            "floor",
            "ceil",
            "date_part",
            "date_trunc",
            "add_interval",
            "try_cast");

    private Nulls() {}

    /** Returns true only if {@code expr} is then NULL. */
    public static boolean spreadTo(Expr expr, BitSet sources) {
        if (expr instanceof Expr.ColumnRef column) {
            return sources.get(column.source());
        } else if (expr instanceof Expr.In in) {
            return spreadTo(in.operand(), sources);
        }
        String function = expr instanceof Expr.Call call ? call.function() : "";
        if (expr instanceof Expr.Compare
                || expr instanceof Expr.Cast
                || expr instanceof Expr.Not
                || STRICT.contains(function)) {
            return expr.operands().stream().anyMatch(operand -> spreadTo(operand, sources));
        }
        return (expr instanceof Expr.Extreme || function.equals("coalesce"))
                && expr.operands().stream().allMatch(operand -> spreadTo(operand, sources));
    }

    /** Returns true only if a condition is then not true. */
    public static boolean areRejected(Expr condition, BitSet sources) {
        if (condition instanceof Expr.And) {
            return condition.operands().stream().anyMatch(operand -> areRejected(operand, sources));
        } else if (condition instanceof Expr.Or) {
            return condition.operands().stream().allMatch(operand -> areRejected(operand, sources));
        }
        return spreadTo(
                condition instanceof Expr.Not not && not.operand() instanceof Expr.IsNull test
                        ? test.operand()
                        : condition,
                sources);
    }
}
