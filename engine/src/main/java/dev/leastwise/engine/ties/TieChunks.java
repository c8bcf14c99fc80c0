package dev.leastwise.engine.ties;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.grouping.ExactSums;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.RowSort;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * A large tie cut by its next key, which lies in one table. A chunk is a run of values with few enough answers to sort,
 * or one value with more. Only counts are kept, which takes far less memory than an index by that key.
 */
final class TieChunks {
    /** The first and the last value of each chunk, in the order of the key. NULL is a chunk of its own. */
    private final int[] firsts;

    private final int[] lasts;

    /** The number of answers up to the end of each chunk. */
    private final ExactSums ends;

    /** @param weights the number of answers that each row of the table is in */
    TieChunks(IntTable table, SortKey key, ExactSums weights, int sortLimit, Budget budget) {
        RowSort.Key sortKey = RowSort.Key.of(table, key);
        try (RowSort sort = new RowSort(budget)) {
            int[] order = sort.sort(table.size(), List.of(sortKey));
            BitSet starts = cut(order, table.size(), sortKey.values(), weights, sortLimit, budget);
            int size = starts.cardinality();
            firsts = Allocate.ints(budget, size);
            lasts = Allocate.ints(budget, size);
            ends = new ExactSums(size, budget);
            int chunk = -1;
            for (int i = starts.nextSetBit(0); i >= 0 && i < table.size(); i++) {
                Checkpoint.check(budget, i);
                int value = sortKey.values().applyAsInt(order[i]);
                if (starts.get(i)) {
                    firsts[++chunk] = value;
                    if (chunk > 0) {
                        ends.add(chunk, ends, chunk - 1, budget);
                    }
                }
                if (weights.capped(order[i]) > 0) {
                    lasts[chunk] = value;
                    ends.add(chunk, weights, order[i], budget);
                }
            }
        }
    }

    /** Returns the places in {@code order} at which chunks start. */
    private static BitSet cut(
            int[] order, int size, IntUnaryOperator values, ExactSums weights, int limit, Budget budget) {
        BitSet starts = new BitSet(size);
        long tooMany = limit + 1L;
        long filled = tooMany;
        int end = 0;
        for (int start = 0; start < size; start = end) {
            int value = values.applyAsInt(order[start]);
            long answers = 0;
            for (; end < size && values.applyAsInt(order[end]) == value; end++) {
                Checkpoint.check(budget, end);
                answers += Math.min(tooMany, weights.capped(order[end]));
            }
            if (answers > 0) {
                long charged = value == Atom.NULL ? tooMany : answers;
                if (filled + charged > limit) {
                    starts.set(start);
                    filled = 0;
                }
                filled += charged;
            }
        }
        return starts;
    }

    int size() {
        return firsts.length;
    }

    BigInteger start(int chunk) {
        return chunk == 0 ? BigInteger.ZERO : ends.get(chunk - 1);
    }

    BigInteger count(int chunk) {
        return ends.get(chunk).subtract(start(chunk));
    }

    /** Returns the chunk that holds a position, or {@link #size} if none does. */
    int at(BigInteger position) {
        int low = 0;
        int high = size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (ends.get(middle).compareTo(position) <= 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    Ranges values(int chunk) {
        int first = firsts[chunk];
        int last = lasts[chunk];
        return first == Atom.NULL ? Ranges.ONLY_NULL : Ranges.of(Math.min(first, last), Math.max(first, last) + 1);
    }
}
