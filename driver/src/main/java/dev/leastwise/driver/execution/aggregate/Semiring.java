package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;

/**
 * How partial aggregates combine: a product joins those of different tables, and a sum merges those of equal keys. A
 * value is {@link #width} longs of an array, which are all 0 for "no answer". Indexes count values, not longs.
 */
interface Semiring {
    default int width() {
        return 1;
    }

    /** Returns the value that changes no product. */
    long[] one();

    /** Adds {@code left[i] * right[j]} to {@code sums[at]}, which overlaps neither. */
    void addProduct(long[] sums, int at, long[] left, int i, long[] right, int j);

    default long[] zeros(int count, Budget budget) {
        return Allocate.longs(budget, Allocate.checkLength(budget, (long) count * width(), Long.BYTES));
    }

    /** Returns the values at some indexes. Where they are then read in order, this saves most cache misses. */
    default long[] gather(long[] values, int[] indexes, Budget budget) {
        int width = width();
        long[] gathered = zeros(indexes.length, budget);
        Parallel.forRanges(budget, indexes.length, (from, to) -> {
            for (int word = 0; word < width; word++) {
                for (int i = from; i < to; i++) {
                    gathered[i * width + word] = values[indexes[i] * width + word];
                }
            }
        });
        return gathered;
    }

    /** Adds each of the first {@code count} values, times {@code factor}, to the sum at its index. */
    default void addAll(long[] sums, long[] values, long[] factor, int count, Budget budget) {
        Parallel.forRanges(budget, count, (from, to) -> {
            for (int i = from; i < to; i++) {
                addProduct(sums, i, values, i, factor, 0);
            }
        });
    }
}
