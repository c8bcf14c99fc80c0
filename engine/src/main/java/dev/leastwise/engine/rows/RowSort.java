package dev.leastwise.engine.rows;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.memory.Allocate;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Sorts row numbers by several keys: a stable radix sort for each, from the last key to the first. Keeps its arrays
 * from one sort to the next, so that many small sorts allocate nothing. {@code RankSort} is the opposite trade: one
 * key, one large input, and every thread.
 */
public final class RowSort implements AutoCloseable {
    private static final int INSERTION_LIMIT = 32;
    private static final int MAX_DIGIT_BITS = 11;

    private final Budget budget;
    private final int[] counts = new int[1 << MAX_DIGIT_BITS];
    private int[] order = new int[0];
    private int[] codes = new int[0];
    private int[] spareOrder = new int[0];
    private int[] spareCodes = new int[0];

    /** One key of a sort, and its value in each row. */
    public record Key(IntUnaryOperator values, boolean descending, boolean nullsFirst) {
        static Key ascending(int[] column) {
            return new Key(row -> column[row], false, true);
        }

        /** Returns a key whose variables all lie in one table. */
        public static Key of(IntTable table, SortKey key) {
            int[][] columns = table.columns(key.score().variables());
            int flip = key.score().greatest() ? 0 : Integer.MAX_VALUE;
            IntUnaryOperator score = row -> {
                int best = Atom.NULL ^ flip;
                for (int[] column : columns) {
                    best = Math.max(best, column[row] ^ flip);
                }
                return best ^ flip;
            };
            return new Key(score, key.descending(), key.nullsFirst());
        }
    }

    public RowSort(Budget budget) {
        this.budget = budget;
    }

    /** Returns rows 0 to {@code size - 1} in order, at the start of an array that the next sort overwrites. */
    public int[] sort(int size, List<Key> keys) {
        if (size > order.length) {
            int capacity = (int) Math.min(Atom.MAX_VALUE, Math.max(size, 3L * order.length / 2));
            close();
            order = Allocate.ints(budget, capacity);
            codes = Allocate.ints(budget, capacity);
            spareOrder = Allocate.ints(budget, capacity);
            spareCodes = Allocate.ints(budget, capacity);
        }
        for (int row = 0; row < size; row++) {
            order[row] = row;
        }
        for (int i = keys.size() - 1; i >= 0 && size > 1; i--) {
            sortBy(keys.get(i), size);
        }
        return order;
    }

    private void sortBy(Key key, int size) {
        int max = encode(key, size);
        if (size <= INSERTION_LIMIT) {
            insertionSort(size);
        } else if (!sorted(size)) {
            int bits = Integer.SIZE - Integer.numberOfLeadingZeros(max);
            int widest = Math.min(MAX_DIGIT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(size));
            int passes = (bits + widest - 1) / widest;
            int digitBits = (bits + passes - 1) / passes;
            for (int shift = 0; shift < bits; shift += digitBits) {
                distribute(size, shift, (1 << digitBits) - 1);
            }
        }
    }

    /** Gives each row a small code that ascends with its place, and returns a bound on the codes. */
    private int encode(Key key, int size) {
        int min = Integer.MAX_VALUE;
        int max = 0;
        for (int i = 0; i < size; i++) {
            Checkpoint.check(budget, i + 1L);
            int value = key.values().applyAsInt(order[i]);
            codes[i] = value;
            min = Math.min(min, value & Integer.MAX_VALUE);
            max = Math.max(max, value);
        }
        int last = Math.max(0, max - min) + 2;
        int nullCode = key.nullsFirst() ? 0 : last;
        for (int i = 0; i < size; i++) {
            int value = codes[i];
            codes[i] = value == Atom.NULL ? nullCode : 1 + (key.descending() ? max - value : value - min);
        }
        return last;
    }

    private boolean sorted(int size) {
        for (int i = 1; i < size; i++) {
            if (codes[i - 1] > codes[i]) {
                return false;
            }
        }
        return true;
    }

    private void insertionSort(int size) {
        for (int i = 1; i < size; i++) {
            int code = codes[i];
            int row = order[i];
            int place = i;
            for (; place > 0 && codes[place - 1] > code; place--) {
                codes[place] = codes[place - 1];
                order[place] = order[place - 1];
            }
            codes[place] = code;
            order[place] = row;
        }
    }

    private void distribute(int size, int shift, int mask) {
        int[] fromCodes = codes;
        int[] fromOrder = order;
        Arrays.fill(counts, 0, mask + 1, 0);
        for (int i = 0; i < size; i++) {
            counts[(fromCodes[i] >>> shift) & mask]++;
        }
        int start = 0;
        for (int digit = 0; digit <= mask; digit++) {
            int count = counts[digit];
            counts[digit] = start;
            start += count;
        }
        codes = spareCodes;
        order = spareOrder;
        spareCodes = fromCodes;
        spareOrder = fromOrder;
        for (int i = 0; i < size; i++) {
            Checkpoint.check(budget, i);
            int place = counts[(fromCodes[i] >>> shift) & mask]++;
            codes[place] = fromCodes[i];
            order[place] = fromOrder[i];
        }
    }

    /** Returns whether two rows have the same value of every key. */
    public static boolean tie(List<Key> keys, int row, int other) {
        for (int i = keys.size() - 1; i >= 0; i--) {
            IntUnaryOperator values = keys.get(i).values();
            if (values.applyAsInt(row) != values.applyAsInt(other)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void close() {
        Allocate.free(budget, order, codes, spareOrder, spareCodes);
        order = new int[0];
        codes = order;
        spareOrder = order;
        spareCodes = order;
    }
}
