package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Serves COUNT, SUM and AVG of {@link Polynomial}s through the join tree, with a pass for each product. All sums are
 * exact; one of doubles is rounded at the end.
 *
 * @param score the one that the operands read, or null if they read none
 */
record SumFeed(
        RankedJoin join, List<Expr> groupBy, @Nullable Expr score) implements Feed {
    private static final int EXACT_BITS = 53;

    /** The aggregates of one operand. If they only count a single factor, its values do not matter. */
    private record Summand(
            List<Expr.Aggregate> aggregates,
            List<Expr> factors,
            @Nullable Polynomial polynomial,
            int bits) {}

    /** Returns null unless the aggregate has this form. */
    static @Nullable SumFeed of(RankedJoin join, List<Expr> groupBy, Expr.Aggregate aggregate) {
        List<Expr> factors = Polynomial.factors(aggregate.operand());
        if (factors == null
                || aggregate.distinct()
                || !(isSum(aggregate) || aggregate.function() == Expr.Aggregate.Function.COUNT)) {
            return null;
        }
        List<Expr> ofScores = Lists.filter(factors, each -> !Terms.isTerm(each) && !Terms.isConstant(each));
        Expr score = Terms.soleScore(ofScores);
        return score == null && !ofScores.isEmpty() ? null : new SumFeed(join, groupBy, score);
    }

    static boolean isSum(Expr.Aggregate aggregate) {
        return aggregate.function() == Expr.Aggregate.Function.SUM
                || aggregate.function() == Expr.Aggregate.Function.AVG;
    }

    @Override
    public @Nullable Prepared<Consumer<GroupTable>> prepare(List<Expr.Aggregate> aggregates, Context context) {
        List<Expr> operands = Lists.distinct(Lists.map(aggregates, Expr.Aggregate::operand));
        // The score is read from its codes, so its columns need not be held.
        List<Expr> read = Lists.map(
                operands, operand -> Exprs.replace(operand, part -> part.equals(score) ? Expr.Literal.NULL : null));
        return TreeJoin.prepare(join, groupBy, score, read, context, tree -> {
            List<Summand> summands = new ArrayList<>();
            for (Expr operand : operands) {
                Summand summand = summand(
                        operand, Lists.filter(aggregates, each -> each.operand().equals(operand)), tree);
                if (summand == null) {
                    return null;
                }
                summands.add(summand);
            }
            Function<Reservation, Partials> build =
                    score == null ? tree.partials((left, right) -> true) : byScore(tree);
            return build == null
                    ? null
                    : groups -> feed(summands, tree, build, groups, new Reservation(context.memory()));
        });
    }

    private @Nullable Summand summand(Expr operand, List<Expr.Aggregate> aggregates, TreeJoin tree) {
        List<Expr> factors = Objects.requireNonNull(Polynomial.factors(operand));
        for (Expr factor : factors) {
            if (score != null
                    && Terms.isFunctionOf(factor, List.of(score))
                    && !tree.scoreValues().determine(factor, score)) {
                return null;
            }
        }
        List<TermRange> ranges = Lists.map(factors, tree::range);
        if (Polynomial.isFactor(operand) && aggregates.stream().noneMatch(SumFeed::isSum)) {
            return new Summand(aggregates, factors, null, 0);
        }
        Polynomial polynomial = Polynomial.of(operand, factors, ranges);
        int bits = polynomial == null ? Integer.MAX_VALUE : polynomial.bits(ranges) + tree.reduced.countBits();
        return bits > Polynomial.MOST_BITS ? null : new Summand(aggregates, factors, polynomial, bits);
    }

    private static @Nullable Function<Reservation, Partials> byScore(TreeJoin tree) {
        ScorePartials.Arms arms = ScorePartials.Arms.of(tree.order, tree.groups, tree.score());
        return tree.reduced.affords(arms.steps())
                ? memory -> new ScorePartials(
                        arms,
                        tree.reduced.tables(),
                        tree.groups,
                        tree.score(),
                        tree.scoreValues().size(),
                        memory)
                : null;
    }

    private static void feed(
            List<Summand> summands,
            TreeJoin tree,
            Function<Reservation, Partials> build,
            GroupTable groups,
            Reservation memory) {
        Partials partials = build.apply(memory);
        int[] entries = tree.makeGroups(partials, groups, memory);
        Map<List<Expr>, IntFunction<BigInteger>> countsByNulls = new HashMap<>();
        for (Summand summand : summands) {
            IntFunction<BigInteger> counts = countsByNulls.computeIfAbsent(
                    Lists.filter(summand.factors, factor -> tree.range(factor).hasNull()),
                    nullable -> tree.count(partials, nullable, memory));
            IntFunction<BigInteger> sums = summand.aggregates.stream().anyMatch(SumFeed::isSum)
                    ? sums(summand, tree, partials, memory)
                    : counts;
            for (Expr.Aggregate aggregate : summand.aggregates) {
                groups.define(aggregate, group -> {
                    BigInteger count = entries[group] < 0 ? BigInteger.ZERO : counts.apply(entries[group]);
                    if (!isSum(aggregate)) {
                        return Rebind.storedCount(count, aggregate.type());
                    }
                    return count.signum() == 0
                            ? null
                            : result(
                                    aggregate,
                                    Objects.requireNonNull(summand.polynomial),
                                    sums.apply(entries[group]),
                                    count);
                });
            }
        }
    }

    private static IntFunction<BigInteger> sums(Summand summand, TreeJoin tree, Partials partials, Budget budget) {
        WideIntegers ring = WideIntegers.ofBits(summand.bits);
        int size = partials.entries().rowCount();
        long[] sums = ring.zeros(size, budget);
        Objects.requireNonNull(summand.polynomial).products().forEach((places, coefficient) -> {
            long[] ofProduct = tree.sum(partials, ring, tree.product(ring, summand.factors, places), budget);
            ring.addAll(sums, ofProduct, ring.of(coefficient), size, budget);
            Allocate.free(budget, ofProduct);
        });
        return entry -> ring.get(sums, entry);
    }

    private static Object result(Expr.Aggregate aggregate, Polynomial polynomial, BigInteger sum, BigInteger count) {
        boolean average = aggregate.function() == Expr.Aggregate.Function.AVG;
        if (Terms.isDouble(aggregate.operand())) {
            return sum.doubleValue() / polynomial.denominator().doubleValue() / (average ? count.doubleValue() : 1);
        } else if (!average) {
            return polynomial.exact(sum, aggregate.type().scale());
        }
        BigInteger divisor = count.multiply(polynomial.denominator());
        return Math.max(sum.bitLength(), divisor.bitLength()) <= EXACT_BITS
                ? sum.doubleValue() / divisor.doubleValue()
                : new BigDecimal(sum)
                        .divide(new BigDecimal(divisor), MathContext.DECIMAL128)
                        .doubleValue();
    }
}
