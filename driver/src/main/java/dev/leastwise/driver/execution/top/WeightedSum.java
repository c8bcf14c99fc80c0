package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A sort key as a monotone function of a weighted sum of terms. The sum is turned so that more comes first: the factors
 * include the direction of the order and of the function.
 */
public final class WeightedSum {
    private static final Set<String> RISING = Set.of("sqrt", "cbrt", "exp", "ln", "log10");

    /** Factors beyond this, or below its inverse, might overflow or vanish in a weight. */
    private static final double LARGEST_FACTOR = 1e60;

    /** One place in the sum at which a term stands. */
    record Summand(Expr term, double factor) {}

    final OrderKey key;
    final List<Summand> summands = new ArrayList<>();

    /** Whether a larger sum comes first. */
    final boolean descending;

    /** The key, with {@code Outer(0)} in place of the sum. */
    final Expr function;

    /** The sum, with {@code Outer(i)} in place of each summand. */
    final Expr sum;

    private boolean linear = true;
    private boolean singlePrecision;
    private int operations;
    private double constant;
    private double constantMagnitude;
    private double allFactors;

    private WeightedSum(OrderKey key, Expr inner, boolean descending) {
        this.key = key;
        this.descending = descending;
        this.function = Exprs.replace(key.expr(), part -> part.equals(inner) ? new Expr.Outer(0, inner.type()) : null);
        this.sum = add(inner, descending ? 1 : -1);
    }

    /** Returns a key that reads several tables in this form, or null if it has none. */
    public static @Nullable WeightedSum of(OrderKey key) {
        Expr inner = key.expr();
        boolean descending = key.descending();
        while (varying(inner).size() == 1) {
            if (Terms.fallingOperand(inner) != null) {
                descending = !descending;
            } else if (Terms.risingOperand(inner) == null
                    && !(inner instanceof Expr.Call call && RISING.contains(call.function()))) {
                return null;
            }
            inner = varying(inner).get(0);
        }
        WeightedSum sum = new WeightedSum(key, inner, descending);
        return sum.linear && !Exprs.hasSubquery(key.expr()) ? sum : null;
    }

    private static List<Expr> varying(Expr expr) {
        return Lists.filter(expr.operands(), operand -> !(operand instanceof Expr.Literal));
    }

    /** Takes in a part of the sum, and returns it with its summands replaced. */
    private Expr add(Expr part, double factor) {
        linear &= Math.abs(factor) < LARGEST_FACTOR && Math.abs(factor) > 1 / LARGEST_FACTOR;
        singlePrecision |= part.type().equals(SqlType.REAL);
        allFactors += Math.abs(factor);
        operations++;
        if (part instanceof Expr.Literal) {
            constant += factor * valueOf(part);
            constantMagnitude += Math.abs(factor * valueOf(part));
            linear &= constantMagnitude < LARGEST_FACTOR;
            return part;
        }
        double[] factors = factors(part);
        if (Terms.isTerm(part) && (factors == null || varying(part).size() > 1)) {
            summands.add(new Summand(part, factor));
            return new Expr.Outer(summands.size() - 1, part.type());
        } else if (factors == null) {
            linear = false;
            return part;
        }
        List<Expr> operands = new ArrayList<>(part.operands());
        for (int i = 0; i < factors.length; i++) {
            if (factors[i] != 0) {
                operands.set(i, add(operands.get(i), factor * factors[i]));
            }
        }
        return part.withOperands(operands);
    }

    /**
     * Returns what an operation multiplies each operand by before it adds them, with 0 for one that is itself the
     * factor. Returns null unless that is all it does, but for the rounding of a floating-point result.
     */
    private static double @Nullable [] factors(Expr expr) {
        List<Expr> operands = expr.operands();
        boolean days = operands.stream().allMatch(each -> each.type().equals(SqlType.DATE));
        if (!expr.type().isNumber()
                || !(days || operands.stream().allMatch(each -> each.type().isNumber()))
                || operands.stream()
                        .anyMatch(each -> each instanceof Expr.Literal && !Double.isFinite(valueOf(each)))) {
            return null;
        } else if (expr instanceof Expr.Cast cast) {
            boolean exact = !Terms.isDouble(cast.operand())
                    && cast.type().scale() >= cast.operand().type().scale();
            return exact || Terms.isDouble(cast) ? new double[] {1} : null;
        }
        return switch (expr instanceof Expr.Call call ? call.function() : "") {
            case "+" -> new double[] {1, 1};
            case "-" -> operands.size() == 1 ? new double[] {-1} : new double[] {1, -1};
            case "*" -> {
                double[] factors = {valueOf(operands.get(1)), valueOf(operands.get(0))};
                int scale =
                        operands.get(0).type().scale() + operands.get(1).type().scale();
                boolean exact = Terms.isDouble(expr) || expr.type().scale() == scale;
                yield exact && (factors[0] != 0 || factors[1] != 0) ? factors : null;
            }
            case "/" -> valueOf(operands.get(1)) == 0 ? null : new double[] {1 / valueOf(operands.get(1)), 0};
            default -> null;
        };
    }

    /** Returns the value of a constant, NaN for NULL, and 0 for what is no constant. */
    private static double valueOf(Expr expr) {
        if (!(expr instanceof Expr.Literal literal)) {
            return 0;
        } else if (literal.value() instanceof Double real) {
            return real;
        }
        return literal.value() == null
                ? Double.NaN
                : Values.toDecimal(literal.type(), literal.value()).doubleValue();
    }

    /**
     * Returns by how much of its magnitude a summand must be raised, for the sum of those to be no less than what SQL
     * gets. Each operation, ours or SQL's, errs by at most half an ulp of all the magnitudes together.
     */
    double slack() {
        return 4.0 * (operations + Limits.TABLES) * (singlePrecision ? Math.ulp(1f) : Math.ulp(1d));
    }

    /** Returns the sum's constant, raised likewise, and by what underflow can lose. */
    double constant() {
        return constant + slack() * constantMagnitude + allFactors * (singlePrecision ? Float.MIN_NORMAL : 1e-200);
    }

    /** Compiles {@link #function} or {@link #sum} over cells for its places. */
    static Cell compile(Expr expr, List<? extends Cell> places) {
        return Cells.compile(expr, part -> part instanceof Expr.Outer place ? places.get(place.operand()) : null);
    }
}
