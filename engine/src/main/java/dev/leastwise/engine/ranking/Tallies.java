package dev.leastwise.engine.ranking;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.memory.Allocate;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link Tally} from values in ascending order. The counts of a repeated value add up, and a count of zero is
 * left out. Counts stay {@code long} until one does not fit.
 */
public final class Tallies {
    private static final int FIRST_CAPACITY = 16;
    private static final int BYTES_PER_VALUE = Integer.BYTES + Long.BYTES;
    private static final int BYTES_PER_WIDE_COUNT = 80;

    private final Budget budget;
    private int[] values;
    private long[] counts;
    private BigInteger @Nullable [] wideCounts;
    private int size;

    public Tallies(Budget budget) {
        this(budget, FIRST_CAPACITY);
    }

    /** Starts with room for {@code expected} values. More may be added. */
    public Tallies(Budget budget, int expected) {
        this.budget = budget;
        this.values = Allocate.ints(budget, expected);
        this.counts = Allocate.longs(budget, expected);
    }

    public void add(int value, long count) {
        if (count == 0) {
            return;
        }
        int slot = slot(value);
        long sum = counts[slot] + count;
        if (wideCounts == null && sum >= 0) {
            counts[slot] = sum;
        } else {
            addWide(slot, BigInteger.valueOf(count));
        }
    }

    public void add(int value, BigInteger count) {
        if (count.bitLength() < Long.SIZE) {
            add(value, count.longValue());
        } else {
            addWide(slot(value), count);
        }
    }

    /** Returns the tally. Nothing may be added afterwards. */
    public Tally build() {
        return new Built(size, values, counts, wideCounts);
    }

    private int slot(int value) {
        if (size > 0 && value <= values[size - 1]) {
            if (value < values[size - 1]) {
                throw new IllegalArgumentException(value + " follows " + values[size - 1]);
            }
            return size - 1;
        }
        if (size == values.length) {
            grow();
        }
        values[size] = value;
        return size++;
    }

    private void grow() {
        budget.checkpoint();
        int capacity = (int) Math.min(Atom.MAX_VALUE, Math.max(FIRST_CAPACITY, 2L * size));
        budget.reserve((long) (capacity - size) * (BYTES_PER_VALUE + (wideCounts == null ? 0 : BYTES_PER_WIDE_COUNT)));
        values = Arrays.copyOf(values, capacity);
        counts = Arrays.copyOf(counts, capacity);
        if (wideCounts != null) {
            wideCounts = Arrays.copyOf(wideCounts, capacity);
        }
    }

    private void addWide(int slot, BigInteger count) {
        BigInteger[] wide = wideCounts;
        if (wide == null) {
            budget.reserve((long) values.length * BYTES_PER_WIDE_COUNT);
            wide = new BigInteger[values.length];
            for (int i = 0; i < size; i++) {
                wide[i] = BigInteger.valueOf(counts[i]);
            }
            wideCounts = wide;
        }
        wide[slot] = wide[slot] == null ? count : wide[slot].add(count);
    }

    private record Built(int size, int[] values, long[] counts, BigInteger @Nullable [] wideCounts) implements Tally {
        @Override
        public int value(int index) {
            return values[index];
        }

        @Override
        public boolean wide() {
            return wideCounts != null;
        }

        @Override
        public long count(int index) {
            return wideCounts == null ? counts[index] : wideCounts[index].longValueExact();
        }

        @Override
        public BigInteger wideCount(int index) {
            return wideCounts == null ? BigInteger.valueOf(counts[index]) : wideCounts[index];
        }
    }
}
