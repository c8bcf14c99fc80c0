package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.CacheKey;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Ranges;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The answers of a join, as a view of the index that serves it. Queries that differ only in a filter on the first sort
 * key, in where its NULLs go, or in a reversal of the whole order get views of one index.
 */
public final class JoinView {
    private final PlannedJoin.Named indexed;
    private final JoinIndex.View view;

    private JoinView(PlannedJoin.Named indexed, JoinIndex.View view) {
        this.indexed = indexed;
        this.view = view;
    }

    /**
     * Chooses the index, without building it.
     *
     * @param alsoLoad expressions whose columns will be wanted afterwards
     */
    public static JoinView of(RankedJoin join, List<Expr> alsoLoad, Context context) {
        // An index of more rows than the query keeps may fail on one of the others.
        JoinView slice = Failure.unlessAValueFails(() ->
                join.order().isEmpty() ? sliceUnordered(join, alsoLoad, context) : slice(join, alsoLoad, context));
        return slice != null ? slice : Objects.requireNonNull(view(join, List.of(), alsoLoad, context));
    }

    /**
     * Like {@link #of}, for a caller that wants only the count, which an index in any order has. An order with a
     * subquery is passed over, since it would bring that subquery into this plan.
     */
    public static JoinView toCount(RankedJoin join, Context context) {
        JoinIndex any = context.hasRealRows()
                ? context.memory()
                        .find(
                                JoinIndex.class,
                                index -> index.access == Access.DIRECT
                                        && index.join.withOrder(List.of()).equals(join)
                                        && Exprs.find(OrderKey.exprs(index.join.order()), Expr.Nested.class)
                                                .isEmpty())
                : null;
        return any == null
                ? of(join, List.of(), context)
                : Objects.requireNonNull(view(join.withOrder(any.join.order()), List.of(), List.of(), context));
    }

    private static @Nullable JoinView slice(RankedJoin join, List<Expr> alsoLoad, Context context) {
        Expr score = join.order().get(0).expr();
        List<Expr> slicing = new ArrayList<>();
        List<Expr> rest = new ArrayList<>();
        for (Expr condition : join.where()) {
            (isSlice(condition, score) ? slicing : rest).add(condition);
        }
        return slicing.isEmpty() ? null : view(join.withWhere(rest), slicing, alsoLoad, context);
    }

    /** A look-up of a few values in one table is cheaper as a filter, which comes before the sort. */
    public static boolean isSlice(Expr condition, Expr score) {
        if (Terms.isTerm(score)) {
            return score instanceof Expr.ColumnRef
                    && condition instanceof Expr.Compare compare
                    && compare.operator() != Operator.EQUAL
                    && ThresholdSearch.canSearch(condition, score);
        }
        return !Terms.isConstant(condition)
                && Terms.isFunctionOf(condition, List.of(score))
                && !Exprs.contains(condition, Expr.Exists.class);
    }

    /** With no order asked for, orders by a score that is filtered, so that the next constant needs no build. */
    private static @Nullable JoinView sliceUnordered(RankedJoin join, List<Expr> alsoLoad, Context context) {
        if (join.distinct() != null) {
            return null;
        }
        for (Expr condition : join.where()) {
            Expr score = Terms.soleScore(List.of(condition));
            if (score != null) {
                RankedJoin ranked = join.rankedBy(score);
                return isDirect(
                                ranked.withWhere(Lists.filter(join.where(), each -> !isSlice(each, score))),
                                alsoLoad,
                                context)
                        ? slice(ranked, alsoLoad, context)
                        : null;
            }
        }
        return null;
    }

    /** The answer is kept by itself, so that a join which is never used need not stay in the cache. */
    private static boolean isDirect(RankedJoin join, List<Expr> alsoLoad, Context context) {
        Function<Context, Sized<Access>> plan = planning -> new Sized<>(
                PlannedJoin.of(join, List.of(), alsoLoad, planning).planned().access(), 0);
        Access access = context.purpose().runs()
                ? context.cached(new CacheKey<>(Access.class, join), plan)
                : plan.apply(context).value();
        return access == Access.DIRECT;
    }

    /** Returns the answers of {@code join} that pass some conditions on its first key, or null if that takes a scan. */
    private static @Nullable JoinView view(RankedJoin join, List<Expr> slicing, List<Expr> alsoLoad, Context context) {
        boolean reversed = !join.order().isEmpty() && !join.order().get(0).descending();
        boolean nullsFirst = !join.order().isEmpty() && join.order().get(0).nullsFirst() != reversed;
        List<OrderKey> order = new ArrayList<>();
        for (OrderKey key : join.order()) {
            order.add(new OrderKey(
                    key.expr(), key.descending() != reversed, !order.isEmpty() && key.nullsFirst() != reversed));
        }
        PlannedJoin.Named indexed = PlannedJoin.of(join.withOrder(order), List.of(), alsoLoad, context);
        EncodedJoin encoded = indexed.planned().encoded();
        Ranges scores = Ranges.ALL;
        if (!slicing.isEmpty() && encoded.isReal()) {
            Expr score = order.get(0).expr();
            scores = ThresholdSearch.ofScore(Typing.and(slicing), score, encoded.valuesOf(score), context.memory());
        }
        return scores == null ? null : new JoinView(indexed, new JoinIndex.View(scores, nullsFirst, reversed));
    }

    public PlannedJoin planned() {
        return indexed.planned();
    }

    public Findings findings(Context context) {
        return indexed.findings(context);
    }

    /** Builds the index, unless it is cached. */
    public Answers answers(Context context) {
        return JoinIndex.of(indexed, context).view(view);
    }
}
