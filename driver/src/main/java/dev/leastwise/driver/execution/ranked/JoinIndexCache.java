package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.Ranges;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds or builds the index that serves a join. Queries that differ only in a filter on the first sort key, in where
 * its NULLs go, or in a reversal of the whole order get views of one index.
 */
public final class JoinIndexCache {
    private JoinIndexCache() {}

    /** The answers of a query, and the index that they come from. */
    public record Opened(JoinIndex join, Answers answers) {}

    /** The cache key of the fact that a join has no index. */
    private record NoIndex(JoinSpec spec) {}

    /** Ends a build that was worth doing only if it gave direct access. */
    private static final class NotDirect extends RuntimeException {
        private static final long serialVersionUID = 1L;

        NotDirect() {
            super(null, null, false, false);
        }
    }

    /**
     * Returns the answers of {@code spec}.
     *
     * @param alsoLoad expressions whose columns will be wanted afterwards
     */
    public static Opened open(JoinSpec spec, List<Expr> alsoLoad, Context context) {
        Opened opened =
                spec.order().isEmpty() ? sliceUnordered(spec, alsoLoad, context) : slice(spec, alsoLoad, context);
        return opened != null ? opened : view(spec, spec.where(), List.of(), alsoLoad, context);
    }

    /** Like {@link #open}, for a caller that wants only the count, which an index in any order has. */
    public static Opened openToCount(JoinSpec spec, Context context) {
        JoinIndex any = context.find(
                JoinIndex.class,
                join -> join.access() == Access.DIRECT
                        && join.spec().where().equals(spec.where())
                        && join.spec().sources().equals(spec.sources())
                        && Objects.equals(join.spec().distinct(), spec.distinct()));
        return any != null ? opened(any, any.answers(), context) : open(spec, List.of(), context);
    }

    private static @Nullable Opened slice(JoinSpec spec, List<Expr> alsoLoad, Context context) {
        Expr score = spec.order().get(0).expr();
        List<Expr> slicing = new ArrayList<>();
        List<Expr> rest = new ArrayList<>();
        for (Expr condition : spec.where()) {
            (isSlice(condition, score) ? slicing : rest).add(condition);
        }
        return slicing.isEmpty() ? null : view(spec, rest, slicing, alsoLoad, context);
    }

    /** A look-up of a few values in one table is cheaper as a filter, which comes before the sort. */
    private static boolean isSlice(Expr condition, Expr score) {
        if (Terms.isTerm(score)) {
            return score instanceof Expr.ColumnRef
                    && condition instanceof Expr.Compare compare
                    && compare.operator() != Operator.EQUAL
                    && ThresholdSearch.canSearch(condition, score);
        }
        return !Terms.isConstant(condition)
                && Terms.isFunctionOf(condition, List.of(score))
                && Exprs.find(List.of(condition), Expr.Exists.class).isEmpty();
    }

    /** With no order asked for, orders by a score that is filtered, so that the next constant needs no build. */
    private static @Nullable Opened sliceUnordered(JoinSpec spec, List<Expr> alsoLoad, Context context) {
        if (spec.distinct() != null) {
            return null;
        }
        for (Expr condition : spec.where()) {
            Expr score = Terms.soleScore(List.of(condition));
            if (score != null) {
                List<Expr> rest = new ArrayList<>(spec.where());
                rest.removeIf(each -> isSlice(each, score));
                if (!hasIndex(JoinSpec.rankedBy(spec.sources(), rest, score), alsoLoad, context)) {
                    return null;
                }
                return slice(JoinSpec.rankedBy(spec.sources(), spec.where(), score), alsoLoad, context);
            }
        }
        return null;
    }

    /** Returns whether {@code spec} has direct access, and if so leaves its index in the cache. */
    private static boolean hasIndex(JoinSpec spec, List<Expr> alsoLoad, Context context) {
        if (context.has(new NoIndex(spec))) {
            return false;
        }
        try {
            Context.Kept kept = context.fetch(spec, building -> {
                EncodedJoin encoded = new EncodedJoin(spec, List.of(), alsoLoad, building);
                Plan plan = Engine.plan(encoded.query(), building.memory());
                if (plan.access() != Access.DIRECT) {
                    throw new NotDirect();
                }
                return sized(new JoinIndex(spec, encoded, plan, building));
            });
            return ((JoinIndex) kept.value()).access() == Access.DIRECT;
        } catch (NotDirect e) {
            return context.cached(new NoIndex(spec), Boolean.class, building -> new Sized<>(false, 0));
        }
    }

    /** Returns a view of the index for {@code where}, less what {@code slicing} leaves out. */
    private static Opened view(
            JoinSpec spec, List<Expr> where, List<Expr> slicing, List<Expr> alsoLoad, Context context) {
        boolean reversed = !spec.order().isEmpty() && !spec.order().get(0).descending();
        boolean nullsFirst = !spec.order().isEmpty() && spec.order().get(0).nullsFirst() != reversed;
        List<OrderKey> order = new ArrayList<>();
        for (OrderKey key : spec.order()) {
            order.add(new OrderKey(
                    key.expr(), key.descending() != reversed, !order.isEmpty() && key.nullsFirst() != reversed));
        }
        JoinSpec shared = new JoinSpec(spec.sources(), where, spec.distinct(), order);
        JoinIndex join =
                context.cached(shared, JoinIndex.class, building -> sized(JoinIndex.build(shared, alsoLoad, building)));
        Ranges scores = slicing.isEmpty()
                ? Ranges.ALL
                : ThresholdSearch.ofScore(
                        Typing.and(slicing), order.get(0).expr(), join.scoreValues(), context.memory());
        if (scores == null) {
            return view(spec, spec.where(), List.of(), alsoLoad, context);
        }
        return opened(join, join.view(new JoinIndex.View(scores, nullsFirst, reversed)), context);
    }

    private static Opened opened(JoinIndex join, Answers answers, Context context) {
        context.report().add(new Note.Index(join.bytes()));
        return new Opened(join, answers);
    }

    private static Sized<JoinIndex> sized(JoinIndex join) {
        return new Sized<>(join, join.bytes());
    }
}
