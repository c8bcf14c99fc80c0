package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.parallel.Parallel;
import java.util.Arrays;

/**
 * Sorts long keys that each carry an int, on one thread. A counting pass spreads the keys over about as many cells as
 * there are keys, between the least and the greatest; crowded cells get the same again, and an insertion sort finishes.
 * That is one pass for smooth data, and at most 13 for any.
 */
final class PairSorter {
    private static final int INSERTION_LIMIT = 24;
    private static final int MOST_CELL_BITS = 14;
    private static final int BYTES_PER_PAIR = 2 * (Long.BYTES + Integer.BYTES);

    private final Budget budget;
    private final int[] counts = new int[1 << MOST_CELL_BITS];
    private long[] keys = {};
    private int[] items = {};
    private long[] spareKeys = {};
    private int[] spareItems = {};

    PairSorter(Budget budget) {
        this.budget = budget;
    }

    long[] keys() {
        return keys;
    }

    int[] items() {
        return items;
    }

    /** Makes room for that many pairs, forgetting those that were there. */
    void ensureCapacity(int size) {
        if (size > keys.length) {
            int capacity = (int) Math.min(Limits.LOADED_ROWS, Math.max(size, keys.length * 3L / 2));
            budget.reserve((long) BYTES_PER_PAIR * (capacity - keys.length));
            keys = new long[capacity];
            items = new int[capacity];
            spareKeys = new long[capacity];
            spareItems = new int[capacity];
        }
    }

    void release() {
        budget.release((long) BYTES_PER_PAIR * keys.length);
    }

    void sort(int from, int to) {
        if (to - from <= INSERTION_LIMIT || spread(from, to)) {
            insertionSort(keys, items, from, to);
        }
    }

    /** Brings each key within {@link #INSERTION_LIMIT} of its place, and returns false if all are in place already. */
    private boolean spread(int from, int to) {
        long least = keys[from];
        long greatest = least;
        for (int i = from; i < to; i++) {
            least = Math.min(least, keys[i]);
            greatest = Math.max(greatest, keys[i]);
        }
        if (least == greatest) {
            return false;
        } else if (to - from > Parallel.CHUNK) {
            budget.checkpoint();
        }
        int cellBits = Math.min(MOST_CELL_BITS, Integer.SIZE + 1 - Integer.numberOfLeadingZeros(to - from));
        int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(greatest - least) - cellBits);
        int cells = (int) ((greatest - least) >>> shift) + 1;
        Arrays.fill(counts, 0, cells, 0);
        count(from, to, least, shift);
        int fullest = toStarts(cells, from);
        scatter(from, to, least, shift);
        if (shift > 0 && fullest > INSERTION_LIMIT) {
            spreadCrowdedCells(from, to, least, shift);
        }
        return shift > 0;
    }

    private void count(int from, int to, long least, int shift) {
        for (int i = from; i < to; i++) {
            counts[(int) ((keys[i] - least) >>> shift)]++;
        }
    }

    /** Turns counts into starting positions, and returns the largest count. */
    private int toStarts(int cells, int from) {
        int fullest = 0;
        int start = from;
        for (int cell = 0; cell < cells; cell++) {
            int count = counts[cell];
            counts[cell] = start;
            start += count;
            fullest = Math.max(fullest, count);
        }
        return fullest;
    }

    private void scatter(int from, int to, long least, int shift) {
        for (int i = from; i < to; i++) {
            long key = keys[i];
            int position = counts[(int) ((key - least) >>> shift)]++;
            spareKeys[position] = key;
            spareItems[position] = items[i];
        }
        System.arraycopy(spareKeys, from, keys, from, to - from);
        System.arraycopy(spareItems, from, items, from, to - from);
    }

    private void spreadCrowdedCells(int from, int to, long least, int shift) {
        int start = from;
        while (start < to) {
            long cell = (keys[start] - least) >>> shift;
            int end = start + 1;
            while (end < to && (keys[end] - least) >>> shift == cell) {
                end++;
            }
            if (end - start > INSERTION_LIMIT) {
                spread(start, end);
            }
            start = end;
        }
    }

    private static void insertionSort(long[] keys, int[] items, int from, int to) {
        for (int i = from + 1; i < to; i++) {
            long key = keys[i];
            if (key < keys[i - 1]) {
                int item = items[i];
                int at = i;
                do {
                    keys[at] = keys[at - 1];
                    items[at] = items[at - 1];
                    at--;
                } while (at > from && key < keys[at - 1]);
                keys[at] = key;
                items[at] = item;
            }
        }
    }
}
