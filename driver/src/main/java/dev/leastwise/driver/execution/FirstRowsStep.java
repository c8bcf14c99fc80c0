package dev.leastwise.driver.execution;

import dev.leastwise.driver.common.Lists;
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
import dev.leastwise.driver.execution.top.BestFirstFeed;
import dev.leastwise.driver.execution.top.FirstRowsCursor;
import dev.leastwise.driver.execution.top.HeapFeed;
import dev.leastwise.driver.execution.top.ScanFeed;
import dev.leastwise.driver.execution.top.WeightedSum;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ExprText;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.engine.Access;
import java.util.List;
import java.util.function.Supplier;

/**
 * A join in an order that no index serves. Only its first rows are kept, and more are found when they are read. The
 * LIMIT has no say in how they are found, so all pages share one order of ties.
 *
 * @param join has only terms in its DISTINCT
 * @param scores how many sort keys come before the first that is not a score
 * @param wanted the positions that will be read
 * @param whole whether all of those will be
 */
record FirstRowsStep(RankedJoin join, int scores, List<Expr> outputs, Span wanted, boolean whole)
        implements Step<OpenRows> {
    private static final String FOR_JUMPS = "For quick jumps, order by a LEAST or GREATEST alone.";

    @Override
    public Prepared<OpenRows> prepare(Context context) {
        WeightedSum sum = join.distinct() == null && scores == 0
                ? WeightedSum.of(join.order().get(0))
                : null;
        BestFirstFeed sums = sum == null ? null : BestFirstFeed.of(join, sum, read(), context);
        if (sums != null) {
            return prepared(
                    walking(" is a sum across tables"),
                    sums.equiJoin(),
                    () -> sums.isOutdoneByAScan(context) ? ScanFeed.of(join, 0, read(), context) : sums,
                    context);
        }
        ScanFeed scan = ScanFeed.of(join, scores, read(), context);
        return prepared(
                scan.stopsEarly() ? walking(" is settled within each tie") : visiting(sum != null),
                scan.view(),
                () -> scan,
                context);
    }

    private Note.Fallback walking(String why) {
        return new Note.Fallback(
                Access.SCAN,
                sortKey() + why + ", so the first rows are quick, but a jump finds and keeps all the rows before it",
                FOR_JUMPS);
    }

    /** Whether an order stops early depends on the data, which EXPLAIN may lack. Its access does not. */
    private Note.Fallback visiting(boolean isSum) {
        String cause = sortKey()
                + (isSum
                        ? " is a sum that cannot be enumerated over this join and these values"
                        : " is not a LEAST or GREATEST of expressions over one table each");
        return wanted.to() == null && !isSum && scores == 0
                ? new Note.Fallback(Access.MATERIALIZED, cause + ", so the rows are stored and sorted", "Add a LIMIT.")
                : new Note.Fallback(
                        Access.SCAN, cause + ", so each row is visited and the first are kept", "Filter the tables.");
    }

    private String sortKey() {
        return "the sort key "
                + new ExprText(join.sources()).of(join.order().get(scores).expr());
    }

    private List<Expr> read() {
        return Lists.concat(outputs, OrderKey.exprs(join.order()));
    }

    private Prepared<OpenRows> prepared(Note.Fallback why, JoinView view, Supplier<HeapFeed> feed, Context context) {
        Findings findings = context.admit(Findings.of(why).and(view.findings(context)))
                .and(CorrelatedExists.findings(join.sources(), join.where(), read(), context));
        return new Prepared<>(findings, () -> open(feed.get(), context));
    }

    private OpenRows open(HeapFeed feed, Context context) {
        List<Expr> read = feed instanceof BestFirstFeed sums ? Lists.concat(read(), sums.tested()) : read();
        LoadedColumns loaded = LoadedColumns.load(join.sources(), join.where(), read, context);
        long end = wanted.to() == null ? Long.MAX_VALUE : Positions.saturate(wanted.to());
        // With no LIMIT, a join that could never be stored is refused rather than scanned for hours.
        boolean all = whole
                || (wanted.to() == null
                        && !feed.stopsEarly()
                        && feed.countIsCheap()
                        && feed.count(context).bitLength() >= Integer.SIZE);
        FirstRowsCursor cursor = new FirstRowsCursor(join, feed, end, outputs, loaded, context);
        if (all) {
            cursor.reach(end - 1);
        } else {
            boolean unused = cursor.seek(wanted.from());
        }
        return new OpenRows(cursor, feed.countIsCheap());
    }
}
