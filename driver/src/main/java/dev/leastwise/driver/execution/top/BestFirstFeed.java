package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.CacheKey;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.ranked.EncodedJoin;
import dev.leastwise.driver.execution.ranked.JoinView;
import dev.leastwise.driver.execution.ranked.PlannedJoin;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Operator;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Enumerates the best answers of a join by a sum.
 *
 * @param equiJoin the join without the conditions that are tested
 * @param tested the conditions across tables that are not join keys
 */
public record BestFirstFeed(RankedJoin join, JoinView equiJoin, List<Expr> tested, SumTree tree) implements HeapFeed {
    /** Conditions that keep fewer than one in this many rows are better served by their index. */
    private static final BigInteger SELECTIVE = BigInteger.valueOf(256);

    /** Returns null if the join has a cycle, or an EXISTS across tables, or values that spoil the sum's order. */
    public static @Nullable BestFirstFeed of(RankedJoin join, WeightedSum sum, List<Expr> alsoLoad, Context context) {
        List<Expr> tested = Lists.filter(join.where(), BestFirstFeed::isTested);
        RankedJoin keyed = new RankedJoin(join.sources(), Lists.filter(join.where(), each -> !isTested(each)));
        JoinView view = Exprs.any(tested, Expr.Exists.class::isInstance)
                ? null
                : Failure.unlessAValueFails(() -> JoinView.of(keyed, Lists.concat(alsoLoad, tested), context));
        if (view == null) {
            return null;
        }
        EncodedJoin encoded = view.planned().encoded();
        List<Integer> slots = slotsByKeys(join);
        Function<Context, Sized<SumTree>> weigh = building -> SumTree.of(sum, keyed, encoded, slots, building);
        SumTree tree = encoded.isReal()
                ? context.cached(
                        new CacheKey<>(SumTree.class, keyed.withOrder(List.of(sum.key)), List.of(slots)), weigh)
                : weigh.apply(context).value();
        return tree.canEnumerate() ? new BestFirstFeed(join, view, tested, tree) : null;
    }

    private static boolean isTested(Expr condition) {
        return Exprs.sources(condition).cardinality() > 1
                && !(condition instanceof Expr.Compare compare
                        && compare.operator() == Operator.EQUAL
                        && Terms.isTerm(compare.left())
                        && Terms.isTerm(compare.right()));
    }

    /** The tables of the further keys come first, since a tie is cut short only by the keys that are known. */
    private static List<Integer> slotsByKeys(RankedJoin join) {
        List<Integer> ids = Lists.map(join.sources(), Source::id);
        List<Integer> preferred = new ArrayList<>();
        for (OrderKey key : join.order().subList(1, join.order().size())) {
            Exprs.sources(key.expr()).stream().forEach(preferred::add);
        }
        return Lists.map(Lists.distinct(Lists.concat(preferred, ids)), ids::indexOf);
    }

    /** Returns whether an index of the conditions leaves so few rows that visiting them all is the safer way. */
    public boolean isOutdoneByAScan(Context context) {
        List<Expr> opaque = Lists.filter(tested, each -> !mayBeIndexed(each));
        if (opaque.size() == tested.size()) {
            return false;
        }
        RankedJoin narrowed =
                new RankedJoin(join.sources(), Lists.filter(join.where(), each -> !opaque.contains(each)));
        JoinView view = Failure.unlessAValueFails(() -> JoinView.of(narrowed, List.of(), context));
        if (view == null || view.planned().access() != Access.DIRECT) {
            return false;
        }
        BigInteger left = view.answers(context).count(context.memory());
        return left.bitLength() < Integer.SIZE
                && left.multiply(SELECTIVE).compareTo(equiJoin.answers(context).count(context.memory())) < 0;
    }

    private static boolean mayBeIndexed(Expr condition) {
        return !(condition instanceof Expr.Compare)
                || condition.operands().stream()
                        .allMatch(side -> Terms.isConstant(side) || ScoreTerms.of(side) != null);
    }

    @Override
    public PlannedJoin planned() {
        return equiJoin.planned();
    }

    @Override
    public boolean countIsCheap() {
        return tested.isEmpty();
    }

    @Override
    public BigInteger count(Context context) {
        return JoinView.of(join.withOrder(List.of()), List.of(), context)
                .answers(context)
                .count(context.memory());
    }

    @Override
    public boolean stopsEarly() {
        return true;
    }

    @Override
    public void fill(BoundedHeap heap, AnswerCells cells, Context context) {
        new SumSearch(tree, join, tested, cells, heap, context.memory()).run();
    }
}
