package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.CacheKey;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Evidence;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.Query;
import java.util.List;

/**
 * An encoded join with the engine's plan for it, as it is cached. This is all that it takes to tell what a query costs.
 * An index or a summary is made from it, and cached beside it.
 */
public final class PlannedJoin {
    private final EncodedJoin encoded;
    private final Plan plan;

    /** A planned join as one statement has it: with its own names, and its findings. */
    public record Named(PlannedJoin planned, RankedJoin join, Findings subqueries) {
        /** Words the plan, which for a direct one only EXPLAIN needs. */
        public Findings findings(Context context) {
            return planned.access() == Access.DIRECT && !context.purpose().explains()
                    ? subqueries
                    : subqueries.and(JoinWording.findings(planned.plan, planned.encoded.labels(join)));
        }
    }

    private PlannedJoin(JoinShape shape, List<Expr> alsoLoad, Context context) {
        RankedJoin join = shape.join;
        List<Expr> grouping = shape.grouping;
        this.encoded = EncodedJoin.of(shape, alsoLoad, context);
        encoded.keepValuesOf(Lists.concat(
                grouping,
                OrderKey.exprs(join.order().subList(0, Math.min(1, join.order().size())))));
        Query query = encoded.query();
        // Groups are not listed, so their order is no obstacle.
        this.plan = Engine.plan(
                grouping.isEmpty() ? query : new Query(query.atoms(), query.conditions(), query.free(), List.of()),
                context.memory());
    }

    /**
     * Finds a join in the cache, or else loads, encodes and plans it.
     *
     * @param grouping the terms by which its answers will be split
     * @param alsoLoad expressions whose columns will be wanted afterwards, so that a file is not read twice
     */
    public static Named of(RankedJoin join, List<Expr> grouping, List<Expr> alsoLoad, Context context) {
        Findings subqueries = findingsOfSubqueries(join, grouping, context);
        boolean tooDear = !context.purpose().runs() && context.hasRealRows() && subqueries.access() != Access.DIRECT;
        PlannedJoin planned = (tooDear ? context.with(Evidence.HARSHEST_ROWS) : context)
                .cached(new CacheKey<>(PlannedJoin.class, join, grouping), building -> {
                    PlannedJoin built =
                            plan(new JoinShape(join, grouping, Conjuncts.Reading.EVERY_OR), alsoLoad, building);
                    return new Sized<>(built, built.encoded.bytes());
                });
        return new Named(planned, join, subqueries);
    }

    /** An OR is split only if that spares the scan. Otherwise it is cheaper to test as it stands. */
    private static PlannedJoin plan(JoinShape shape, List<Expr> alsoLoad, Context context) {
        if (shape.conjuncts.hasAlternatives()) {
            try (QueryMemory trial = context.memory().child()) {
                PlannedJoin split = new PlannedJoin(shape, alsoLoad, context.in(trial));
                if (split.access().compareTo(Access.SCAN) < 0) {
                    return split;
                }
            }
        }
        return new PlannedJoin(
                shape.conjuncts.hasAlternatives() ? shape.read(Conjuncts.Reading.NO_OR) : shape, alsoLoad, context);
    }

    /** Returns the findings of each EXISTS that is answered before a join and some more terms are encoded. */
    public static Findings findingsOfSubqueries(RankedJoin join, List<Expr> terms, Context context) {
        if (!Exprs.any(Lists.concat(join.exprs(), terms), Expr.Exists.class::isInstance)) {
            return Findings.NONE;
        }
        JoinShape shape = new JoinShape(join, List.of(), Conjuncts.Reading.NO_OR);
        return CorrelatedExists.findings(
                shape.sources(), shape.conjuncts.all, Lists.concat(shape.exprs(), terms), context);
    }

    public EncodedJoin encoded() {
        return encoded;
    }

    public Access access() {
        return plan.access();
    }

    /** Returns whether counting the answers costs less than visiting them. */
    public boolean countIsCheap() {
        for (Plan.Obstacle obstacle : plan.obstacles()) {
            if (obstacle.cause() == Plan.Cause.OPAQUE_CONDITION
                    || obstacle.cause() == Plan.Cause.CONFLICTING_CONDITION) {
                return false;
            }
        }
        return true;
    }

    Answers build(Context context) {
        context.countIndexBuilt();
        return plan.build(context.memory());
    }
}
