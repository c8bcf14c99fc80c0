package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.execution.cursor.Positions;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.plan.Expr;
import java.math.BigInteger;
import java.util.List;

/**
 * The rows of an order of which only the first k can be had. A move past them asks for many times more, so that all the
 * earlier requests together cost less than the last. Each k is a power of two, which lets nearby pages share one.
 */
public final class FirstRowsCursor implements RowCursor {
    private static final int FEWEST = 1 << 10;
    private static final int GROWTH = 16;

    /** Where the rows come from. */
    public interface Finder {
        /** Returns the first {@code k} answers, which stay in the cache while {@code holder} is open. */
        FirstRows first(int k, QueryMemory holder);

        BigInteger count();
    }

    private final Finder finder;
    private final long end;
    private final QueryMemory memory;
    private final int[] answer;
    private final List<Cell> cells;
    private QueryMemory holder;
    private FirstRows known = new FirstRows(new int[1][0]);
    private boolean complete;
    private long position;

    /** Takes the position from which no row will be read, or the largest long. */
    public FirstRowsCursor(Finder finder, long end, List<Expr> outputs, AnswerCells compiler, QueryMemory memory) {
        this.finder = finder;
        this.end = end;
        this.memory = memory;
        this.holder = memory.child();
        this.answer = compiler.newAnswer();
        this.cells = compiler.at(answer, outputs);
    }

    /** Finds the row at a position, unless it is known or there is none. */
    public void reach(long target) {
        if (target < known.size() || complete) {
            return;
        }
        long wanted = Math.max(Math.min(target, Limits.LOADED_ROWS) + 1, (long) GROWTH * known.size());
        wanted = Math.max(FEWEST, end <= GROWTH * Math.max(FEWEST, wanted) ? end : wanted);
        int k = (int) Math.min(Limits.LOADED_ROWS, Long.highestOneBit(2 * wanted - 1));
        QueryMemory next = memory.child();
        try {
            known = finder.first(k, next);
        } catch (RuntimeException | Error e) {
            next.close();
            throw e;
        }
        holder.close();
        holder = next;
        complete = known.size() < k;
    }

    /** Counts no further than the end. */
    @Override
    public BigInteger count() {
        return complete || known.size() >= end ? BigInteger.valueOf(Math.min(end, known.size())) : finder.count();
    }

    @Override
    public boolean seek(long target) {
        position = target;
        if (target < 0 || target >= end) {
            return false;
        }
        reach(target);
        if (target >= known.size()) {
            return false;
        }
        known.read((int) target, answer);
        return true;
    }

    @Override
    public boolean seek(BigInteger target) {
        return seek(Positions.saturate(target));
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
