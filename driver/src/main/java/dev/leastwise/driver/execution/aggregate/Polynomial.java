package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.expr.value.Decimals;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.type.Promotion;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An expression multiplied out: a sum of products of its <i>factors</i>, over one denominator. A factor is a constant, a
 * term or a function of a score, and stands here for its {@link TermRange#numerator}. The expression is NULL exactly where
 * a factor is.
 *
 * @param products the coefficient of each product, which lists the places of its factors in ascending order
 * @param low with {@code high}, bounds the values of the expression
 * @param smallest about the least magnitude that matters in it, if it is a double
 */
record Polynomial(
        Map<List<Integer>, BigInteger> products,
        BigInteger denominator,
        BigDecimal low,
        BigDecimal high,
        double smallest) {
    /** Numbers of this many bits are far from the ends of a double's range, and cheap enough to multiply. */
    static final int MOST_BITS = 960;

    /** Each takes a pass over the tables. */
    private static final int MOST_PRODUCTS = 64;

    /** A double that is added to one this many times larger can vanish. */
    private static final double SWALLOWING = 0x1p52;

    static boolean isFactor(Expr expr) {
        return Terms.isConstant(expr) || Terms.isTerm(expr) || Terms.soleScore(List.of(expr)) != null;
    }

    /** Returns the distinct factors of {@code expr}, or null if it is no polynomial. */
    static @Nullable List<Expr> factors(Expr expr) {
        if (isFactor(expr)) {
            return Exprs.hasSubquery(expr) ? null : List.of(expr);
        }
        List<Expr> operands = operands(expr);
        List<Expr> factors = new ArrayList<>();
        for (Expr operand : operands) {
            List<Expr> more = operand.type().isNumber() ? factors(operand) : null;
            if (more == null) {
                return null;
            }
            factors.addAll(more);
        }
        return operands.isEmpty() ? null : Lists.distinct(factors);
    }

    /** Returns the operands of an operation that distributes over sums, and otherwise none. */
    private static List<Expr> operands(Expr expr) {
        SqlType type = expr.type();
        boolean real = type.equals(SqlType.DOUBLE);
        if (!real && (!type.isNumber() || Terms.isDouble(expr))) {
            return List.of();
        } else if (expr instanceof Expr.Case choice
                && choice.conditions().size() == 1
                && choice.otherwise() instanceof Expr.Literal otherwise
                && otherwise.value() == null) {
            // A FILTER multiplies by 1 or by NULL.
            List<Expr> one = List.of(new Expr.Literal(1L, SqlType.INTEGER));
            return Lists.concat(
                    choice.results(),
                    Lists.map(
                                    Exprs.conjuncts(choice.conditions().get(0)),
                                    test -> Typing.caseWhen(List.of(test), one, Expr.Literal.NULL))
                            .stream()
                            .map(flag -> isFactor(flag) ? flag : Expr.Literal.NULL)
                            .toList());
        }
        boolean distributes = false;
        if (expr instanceof Expr.Cast cast) {
            distributes = real
                    || (!Terms.isDouble(cast.operand()) && cast.operand().type().scale() <= type.scale());
        } else if (expr instanceof Expr.Call call) {
            distributes = switch (call.function()) {
                case "+", "-" -> true;
                case "*" ->
                    real
                            || call.operands().stream()
                                            .mapToInt(each -> each.type().scale())
                                            .sum()
                                    == type.scale();
                case "/" -> real && Terms.isConstant(call.operands().get(1));
                default -> false;
            };
        }
        return distributes ? expr.operands() : List.of();
    }

    /**
     * Multiplies out an expression that has those factors. Returns null if, for all that their ranges tell, evaluating it
     * row by row might do more than round: overflow, meet an infinity or a NaN, or lose an operand of a sum.
     */
    static @Nullable Polynomial of(Expr expr, List<Expr> factors, List<TermRange> ranges) {
        int place = factors.indexOf(expr);
        if (place >= 0) {
            TermRange range = ranges.get(place);
            Map<List<Integer>, BigInteger> product = range.low().compareTo(range.high()) == 0
                    ? Map.of(List.of(), range.numerator(range.low()))
                    : Map.of(List.of(place), BigInteger.ONE);
            return range.isFinite() && range.denominator().bitLength() <= MOST_BITS
                    ? new Polynomial(product, range.denominator(), range.low(), range.high(), range.smallest())
                    : null;
        }
        String operator = expr instanceof Expr.Call call ? call.function() : "*";
        List<Expr> operands = operands(expr);
        Polynomial result = of(operands.get(0), factors, ranges);
        if (result != null && operator.equals("-") && operands.size() == 1) {
            result = result.times(constant(-1));
        }
        for (Expr operand : operands.subList(1, operands.size())) {
            Polynomial next = of(operand, factors, ranges);
            result = result == null || next == null ? null : result.apply(operator, next, Terms.isDouble(expr));
        }
        return result != null && result.fits(expr.type()) ? result : null;
    }

    private static Polynomial constant(int value) {
        BigDecimal number = BigDecimal.valueOf(value);
        return new Polynomial(Map.of(List.of(), BigInteger.valueOf(value)), BigInteger.ONE, number, number, 1);
    }

    private @Nullable Polynomial apply(String operator, Polynomial other, boolean rounded) {
        if (operator.equals("*")) {
            return times(other);
        } else if (operator.equals("/")) {
            BigInteger divisor = other.products.getOrDefault(List.of(), BigInteger.ZERO);
            if (divisor.signum() == 0) {
                return null;
            }
            BigDecimal inverse = BigDecimal.ONE.divide(other.low, MathContext.DECIMAL64);
            BigInteger numerator = other.denominator.multiply(BigInteger.valueOf(divisor.signum()));
            return times(
                    new Polynomial(Map.of(List.of(), numerator), divisor.abs(), inverse, inverse, 1 / other.largest()));
        }
        boolean swallows = largest() > SWALLOWING * other.smallest || other.largest() > SWALLOWING * smallest;
        return rounded && swallows ? null : plus(operator.equals("-") ? other.times(constant(-1)) : other);
    }

    private Polynomial plus(Polynomial other) {
        BigInteger common =
                denominator.divide(denominator.gcd(other.denominator)).multiply(other.denominator);
        Map<List<Integer>, BigInteger> sum = new LinkedHashMap<>();
        for (Polynomial part : List.of(this, other)) {
            part.products.forEach((product, coefficient) ->
                    sum.merge(product, coefficient.multiply(common.divide(part.denominator)), BigInteger::add));
        }
        return new Polynomial(
                sum, common, low.add(other.low), high.add(other.high), Math.min(smallest, other.smallest));
    }

    private Polynomial times(Polynomial other) {
        Map<List<Integer>, BigInteger> sum = new LinkedHashMap<>();
        products.forEach((left, a) -> other.products.forEach((right, b) -> sum.merge(
                Lists.<Integer>concat(left, right).stream().sorted().toList(), a.multiply(b), BigInteger::add)));
        List<BigDecimal> corners = List.of(
                low.multiply(other.low), low.multiply(other.high), high.multiply(other.low), high.multiply(other.high));
        double least = Math.min(smallest * other.largest(), largest() * other.smallest);
        return new Polynomial(
                sum,
                denominator.multiply(other.denominator),
                Collections.min(corners),
                Collections.max(corners),
                least > 0 ? least : 1);
    }

    private double largest() {
        return low.abs().max(high.abs()).doubleValue();
    }

    private boolean fits(SqlType type) {
        BigDecimal magnitude = low.abs().max(high.abs());
        if (products.size() > MOST_PRODUCTS || denominator.bitLength() > MOST_BITS) {
            return false;
        } else if (type.isInteger()) {
            BigDecimal largest = BigDecimal.valueOf(Decimals.largest(type));
            return high.compareTo(largest) <= 0
                    && low.add(BigDecimal.ONE).negate().compareTo(largest) <= 0;
        }
        return type.equals(SqlType.DOUBLE)
                ? magnitude.toBigInteger().bitLength() <= MOST_BITS
                : magnitude.compareTo(BigDecimal.TEN.pow(Promotion.wholeDigits(type))) < 0;
    }

    /** Returns the bits that the magnitudes of all products together fit in. */
    int bits(List<TermRange> ranges) {
        BigInteger sum = BigInteger.ZERO;
        for (Map.Entry<List<Integer>, BigInteger> product : products.entrySet()) {
            BigInteger most = product.getValue().abs();
            for (TermRange range : Lists.map(product.getKey(), ranges::get)) {
                most = most.multiply(
                        range.numerator(range.low().abs().max(range.high().abs())));
            }
            sum = sum.add(most);
        }
        return sum.bitLength();
    }

    /** Returns the value of a numerator, in an exact type of that scale. */
    BigDecimal exact(BigInteger numerator, int scale) {
        return new BigDecimal(numerator.multiply(BigInteger.TEN.pow(scale).divide(denominator)), scale);
    }
}
