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

    private Bulk() {}

    /** What one thread filters with. */
    private record Marker(List<RowFilter> chain, int[] rows) {}

    /** Returns the rows, ascending, for which every condition is true. Each is tested only where those before it hold. */
    public static int[] filter(
            List<Expr> conditions, Function<Expr, @Nullable Column> inputs, int rowCount, Work work) {
        RowFilters filters = new RowFilters(conditions, inputs, work);
        long[] kept = Allocate.longs(work, rowCount / Long.SIZE + 1);
        int[] starts = new int[Parallel.chunks(rowCount) + 1];
        Workers.forEach(
                work,
                starts.length - 1,
                () -> new Marker(filters.forOneThread(), new int[Math.min(rowCount, Parallel.CHUNK)]),
                (marker, chunk) -> {
                    int from = chunk * Parallel.CHUNK;
                    int size = listRange(from, from + Math.min(Parallel.CHUNK, rowCount - from), marker.rows);
                    starts[chunk + 1] = RowFilter.keep(marker.chain, marker.rows, size, work);
                    setBits(marker.rows, starts[chunk + 1], kept);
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

    /** Puts the rows of a range at the front of an array, and returns their number. */
    static int listRange(int from, int to, int[] rows) {
        for (int i = 0; i < to - from; i++) {
            rows[i] = from + i;
        }
        return to - from;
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
