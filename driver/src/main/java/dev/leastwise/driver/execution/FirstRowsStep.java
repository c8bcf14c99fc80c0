package dev.leastwise.driver.execution;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.CacheKey;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.Positions;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.execution.ranked.CorrelatedExists;
import dev.leastwise.driver.execution.ranked.JoinView;
import dev.leastwise.driver.execution.ranked.LoadedColumns;
import dev.leastwise.driver.execution.top.AnswerCells;
import dev.leastwise.driver.execution.top.BoundedHeap;
import dev.leastwise.driver.execution.top.FirstRows;
import dev.leastwise.driver.execution.top.FirstRowsCursor;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ExprText;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;

/**
 * A join in an order that no index serves. Only its first rows are kept, and more are found when they are read.
 *
 * @param join has only terms in its DISTINCT
 * @param obstacle the first sort key that is not a score
 * @param wanted the positions that will be read
 * @param whole whether all of those will be
 */
record FirstRowsStep(RankedJoin join, OrderKey obstacle, List<Expr> outputs, Span wanted, boolean whole)
        implements Step<OpenRows> {
    /** Up to this many rows, running out of memory does not take long enough to be worth foreseeing. */
    private static final int FEW_ROWS = 1 << 20;

    /** What a sort takes for each row, beyond the row's numbers. */
    private static final int SORT_BYTES = 32;

    @Override
    public Prepared<OpenRows> prepare(Context context) {
        String key = "the sort key " + new ExprText(join.sources()).of(obstacle.expr())
                + " is not a LEAST or GREATEST of expressions over one table each";
        Findings own = context.admit(Findings.of(
                wanted.to() == null
                        ? new Note.Fallback(
                                Access.MATERIALIZED, key + ", so the rows are stored and sorted", "Add a LIMIT.")
                        : new Note.Fallback(
                                Access.SCAN,
                                key + ", so each row is visited and the first are kept",
                                "Order by a LEAST or GREATEST, or filter the tables.")));
        JoinView view = JoinView.of(join.withOrder(List.of()), read(), context);
        Findings findings = own.and(context.admit(view.findings(context)))
                .and(CorrelatedExists.findings(join.sources(), join.where(), read(), context));
        return new Prepared<>(findings, () -> open(view, context));
    }

    private List<Expr> read() {
        return Lists.concat(outputs, OrderKey.exprs(join.order()));
    }

    private OpenRows open(JoinView view, Context context) {
        boolean countIsCheap = view.planned().countIsCheap();
        AnswerCells cells = new AnswerCells(
                LoadedColumns.load(join.sources(), join.where(), read(), context),
                Arrays.copyOf(
                        view.planned().encoded().selections(), join.sources().size()));
        FirstRowsCursor.Finder finder = new FirstRowsCursor.Finder() {
            @Override
            public FirstRows first(int k, QueryMemory holder) {
                return context.in(holder).cached(new CacheKey<>(FirstRows.class, join, List.of(k)), building -> {
                    if (k > FEW_ROWS && countIsCheap) {
                        checkRoom(count().min(BigInteger.valueOf(k)), building.memory());
                    }
                    BoundedHeap heap = new BoundedHeap(join.order(), k, cells, building.memory());
                    Answers answers = view.answers(building);
                    // Ties fall as they do in a stored table, whose ascending order is the reverse of its descending
                    // one.
                    heap.offerAll(join.order().get(0).descending() ? answers : answers.reversed());
                    FirstRows rows = heap.finish();
                    return new Sized<>(rows, rows.bytes());
                });
            }

            @Override
            public BigInteger count() {
                return view.answers(context).count(context.memory());
            }
        };
        long end = wanted.to() == null ? Long.MAX_VALUE : Positions.saturate(wanted.to());
        FirstRowsCursor cursor = new FirstRowsCursor(finder, end, outputs, cells, context.memory());
        // With no LIMIT, a join that could never be stored is refused rather than scanned for hours.
        boolean all =
                whole || (wanted.to() == null && countIsCheap && finder.count().bitLength() >= Integer.SIZE);
        cursor.reach(all ? end - 1 : Positions.saturate(wanted.from()));
        return new OpenRows(cursor, countIsCheap);
    }

    private void checkRoom(BigInteger rows, Budget budget) {
        long bytes = rows.longValue()
                * (SORT_BYTES + (long) Integer.BYTES * join.sources().size());
        budget.reserve(bytes);
        budget.release(bytes);
    }
}
