package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.execution.context.CacheKey;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.cursor.Positions;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.execution.ranked.LoadedColumns;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.engine.memory.Allocate;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;

/**
 * The rows of an order of which only the first k can be had. A move past them asks for many times more, so that all the
 * earlier requests together cost less than the last. Each k is a power of two, so that pages share it in the cache.
 */
public final class FirstRowsCursor implements RowCursor {
    private static final int GROWTH = 16;

    /** A whole scan costs the same for any small k, and this one serves the next pages too. */
    private static final int FEWEST_FROM_A_SCAN = 1 << 10;

    /** Up to this many rows, running out of memory does not take long enough to be worth foreseeing. */
    private static final int FEW_ROWS = 1 << 20;

    /** What a sort takes for each row, beyond the row's numbers. */
    private static final int SORT_BYTES = 32;

    private final RankedJoin join;
    private final HeapFeed feed;
    private final long end;
    private final Context context;
    private final AnswerCells compiler;
    private final int[] answer;
    private final List<Cell> cells;
    private QueryMemory holder;
    private FirstRows known = new FirstRows(new int[1][0]);
    private boolean complete;
    private long position;

    /** Takes the position from which no row will be read, or the largest long. */
    public FirstRowsCursor(
            RankedJoin join, HeapFeed feed, long end, List<Expr> outputs, LoadedColumns loaded, Context context) {
        this.join = join;
        this.feed = feed;
        this.end = end;
        this.context = context;
        this.holder = context.memory().child();
        this.compiler = new AnswerCells(
                loaded,
                Arrays.copyOf(
                        feed.planned().encoded().selections(), join.sources().size()));
        this.answer = compiler.newAnswer();
        this.cells = compiler.at(answer, outputs);
    }

    /** Finds the row at a position, unless it is known or there is none. */
    public void reach(long target) {
        if (target < known.size() || complete) {
            return;
        }
        int k = (int) Math.min(Limits.LOADED_ROWS, Long.highestOneBit(2 * rowsToFind(target) - 1));
        QueryMemory next = context.memory().child();
        try {
            known = context.in(next).cached(new CacheKey<>(FirstRows.class, join, List.of(k)), each -> find(k, each));
        } catch (RuntimeException | Error e) {
            next.close();
            throw e;
        }
        holder.close();
        holder = next;
        complete = known.size() < k;
    }

    private long rowsToFind(long target) {
        long fewest = feed.stopsEarly() ? GROWTH : FEWEST_FROM_A_SCAN;
        long wanted =
                Math.max(Math.min(target, Limits.LOADED_ROWS) + 1, Math.max(fewest, (long) GROWTH * known.size()));
        if (end <= GROWTH * wanted) {
            return Math.max(fewest, end);
        } else if (known.size() < FEWEST_FROM_A_SCAN || !feed.countIsCheap()) {
            return wanted;
        }
        // A reader that has come this far may well go on, and one sort of all costs less than several heaps.
        long all = Math.min(
                end,
                feed.count(context).min(BigInteger.valueOf(Limits.LOADED_ROWS)).longValue() + 1);
        boolean near = !feed.stopsEarly() || all <= GROWTH * GROWTH * wanted;
        return near && 2 * all * bytesPerRow() < context.memory().available() ? all : wanted;
    }

    private int bytesPerRow() {
        return SORT_BYTES + Integer.BYTES * answer.length;
    }

    private Sized<FirstRows> find(int k, Context building) {
        if (k > FEW_ROWS && feed.countIsCheap()) {
            long rows = feed.count(building).min(BigInteger.valueOf(k)).longValue();
            Allocate.checkLength(building.memory(), rows, bytesPerRow());
        }
        BoundedHeap heap = new BoundedHeap(join.order(), k, compiler, building.memory());
        feed.fill(heap, compiler, building);
        FirstRows rows = heap.finish();
        return new Sized<>(rows, rows.bytes());
    }

    /** May stop counting at the end. */
    @Override
    public BigInteger count() {
        if (end <= FEW_ROWS && !feed.countIsCheap()) {
            reach(end - 1);
        }
        return complete || known.size() >= end ? BigInteger.valueOf(known.size()) : feed.count(context);
    }

    @Override
    public boolean seek(long target) {
        position = target;
        if (target < 0 || target >= end || isPastTheLast(target)) {
            return false;
        }
        reach(target);
        if (target >= known.size()) {
            return false;
        }
        known.read((int) target, answer);
        return true;
    }

    private boolean isPastTheLast(long target) {
        return target > Math.max(FEW_ROWS, known.size())
                && feed.countIsCheap()
                && count().compareTo(BigInteger.valueOf(target)) <= 0;
    }

    @Override
    public boolean seek(BigInteger target) {
        return seek(Math.min(Positions.saturate(target), Long.MAX_VALUE - 1));
    }

    @Override
    public boolean next() {
        return seek(position + 1);
    }

    @Override
    public boolean previous() {
        return seek(position - 1);
    }

    @Override
    public Cell cell(int column) {
        return cells.get(column);
    }

    @Override
    public void close() {
        holder.close();
    }
}
