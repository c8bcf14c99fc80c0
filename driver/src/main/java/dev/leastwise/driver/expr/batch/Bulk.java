package dev.leastwise.driver.expr.batch;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.common.Workers;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates expressions over many rows of one table, in parallel. {@code inputs} is asked as in {@code Cells#compile},
 * on the calling thread, and gives whole columns of {@code rowCount} rows.
 */
public final class Bulk {
    /** Rows between checkpoints: few enough for the first-level cache, and for an expression of 10,000 terms. */
    static final int BLOCK = 1024;

    private Bulk() {}

    /** Returns the rows, ascending, for which every condition is true. Each is tested only where those before it hold. */
    public static int[] filter(
            List<Expr> conditions, Function<Expr, @Nullable Column> inputs, int rowCount, Work work) {
        RowFilters filters = new RowFilters(conditions, inputs, work);
        long[] kept = Allocate.longs(work, rowCount / Long.SIZE + 1);
        int[] starts = new int[Parallel.chunks(rowCount) + 1];
        Workers.forEach(work, starts.length - 1, filters::forOneThread, (chain, chunk) -> {
            int from = chunk * Parallel.CHUNK;
            starts[chunk + 1] = mark(chain, from, Math.min(Parallel.CHUNK, rowCount - from), kept, work);
        });
        for (int chunk = 1; chunk < starts.length; chunk++) {
            starts[chunk] += starts[chunk - 1];
        }
        int[] rows = Allocate.ints(work, starts[starts.length - 1]);
        Parallel.forRanges(work, rowCount, (from, to) -> list(kept, from, to, rows, starts[from / Parallel.CHUNK]));
        Allocate.free(work, kept);
        filters.release();
        return rows;
    }

    /** Returns the value of {@code expr} in each of {@code rows}, or in every row if that is null. */
    public static Column evaluate(
            Expr expr, Function<Expr, @Nullable Column> inputs, int rowCount, int @Nullable [] rows, Work work) {
        return new Projection(expr, new InputColumns(expr, inputs), rowCount, rows, work).column();
    }

    /** Sets the bits of the rows that pass, and returns their number. */
    private static int mark(List<RowFilter> chain, int first, int size, long[] kept, Work work) {
        int[] rows = new int[BLOCK];
        int total = 0;
        for (int done = 0; done < size; done += BLOCK) {
            work.checkpoint();
            int count = Math.min(BLOCK, size - done);
            for (int i = 0; i < count; i++) {
                rows[i] = first + done + i;
            }
            for (RowFilter filter : chain) {
                count = filter.keep(rows, count);
            }
            setBits(rows, count, kept);
            total += count;
        }
        return total;
    }

    /** Builds each word in a register, since reading back the last store would stall every step. */
    private static void setBits(int[] rows, int count, long[] kept) {
        long bits = 0;
        int previous = 0;
        for (int i = 0; i < count; i++) {
            int word = rows[i] >>> 6;
            bits = (bits & (((word ^ previous) - 1) >> 31)) | (1L << rows[i]);
            kept[word] = bits;
            previous = word;
        }
    }

    private static void list(long[] kept, int from, int to, int[] rows, int start) {
        int next = start;
        for (int word = from >>> 6; word <= (to - 1) >>> 6; word++) {
            for (long bits = kept[word]; bits != 0; bits &= bits - 1) {
                rows[next++] = (word << 6) + Long.numberOfTrailingZeros(bits);
            }
        }
    }
}
