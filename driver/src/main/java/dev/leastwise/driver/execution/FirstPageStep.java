package dev.leastwise.driver.execution;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.execution.scan.BestRows;
import dev.leastwise.driver.execution.scan.MiddleRows;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import java.math.BigInteger;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A page of one large sorted table. The first that is asked for, wherever it lies, is found in a pass or two, along with
 * its neighbours. Whoever asks for one beyond those will ask for more, and gains by an index.
 *
 * @param planner gives the rows of a join at some positions
 */
record FirstPageStep(RankedJoin join, Span page, BiFunction<RankedJoin, Span, Step<OpenRows>> planner)
        implements Step<OpenRows> {
    /** Lets the cache hold a null. */
    private record Neighbours(@Nullable MiddleRows rows) {}

    static Step<OpenRows> of(RankedJoin join, Span page, BiFunction<RankedJoin, Span, Step<OpenRows>> planner) {
        if (!BestRows.isSmall(page) || page.end().bitLength() >= Long.SIZE || !isOneSortedTable(join)) {
            return planner.apply(join, page);
        }
        return page.from().signum() > 0
                ? new FirstPageStep(join, page, planner)
                : NarrowingStep.toFirstRows(join, page.end().intValue(), narrowed -> planner.apply(narrowed, page));
    }

    /** A condition on the first sort key is the last key of an earlier page. */
    private static boolean isOneSortedTable(RankedJoin join) {
        return join.sources().size() == 1
                && NarrowingStep.mayNarrow(join.sources().get(0))
                && join.distinct() == null
                && !join.order().isEmpty()
                && Terms.isTerm(join.order().get(0).expr())
                && !Exprs.any(join.exprs(), Expr.Exists.class::isInstance)
                && !Exprs.any(join.where(), join.order().get(0).expr()::equals);
    }

    @Override
    public Prepared<OpenRows> prepare(Context context) {
        long from = page.from().longValue();
        long to = page.end().longValue();
        MiddleRows rows = !context.hasRealRows()
                ? null
                : context.cached(NarrowingStep.key(Neighbours.class, join, 0), finding -> {
                            MiddleRows found = MiddleRows.find(join, from, to, finding);
                            return new Sized<>(
                                    new Neighbours(found),
                                    found == null ? 0 : found.rows().bytes());
                        })
                        .rows();
        if (rows == null || !rows.covers(from, to)) {
            return planner.apply(join, page).prepare(context);
        }
        return planner.apply(
                        (RankedJoin) join.mapInputs(table -> ((Source.Scan) table).over(rows.rows())),
                        new Span(BigInteger.valueOf(from - rows.before()), BigInteger.valueOf(to - rows.before())))
                .prepare(context);
    }
}
