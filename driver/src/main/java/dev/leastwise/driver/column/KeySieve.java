package dev.leastwise.driver.column;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import org.jspecify.annotations.Nullable;

/**
 * A set of integers that may hold more than it was given. It has a bit for each: by its remainder if they lie close
 * together, and otherwise by a hash. It never changes, and is equal only to itself.
 */
public final class KeySieve {
    private static final int BITS_PER_KEY = 32;
    private static final long ALWAYS_CHEAP = 1 << 23;

    private final long[] words;
    private final long multiplier;
    private final int shift;
    private long least = Long.MAX_VALUE;
    private long greatest = Long.MIN_VALUE;

    /** Takes some rows of a column that is stored as longs, or all. What lies under a NULL only makes the set larger. */
    public KeySieve(Column keys, int @Nullable [] rows, Budget budget) {
        int size = rows == null ? keys.size() : rows.length;
        measure(keys, rows, size);
        long affordable = Math.max(ALWAYS_CHEAP, (long) BITS_PER_KEY * size);
        boolean close = Long.compareUnsigned(greatest - least, affordable) < 0;
        shift = Long.numberOfLeadingZeros(
                Math.max(close ? greatest - least : 0, (long) BITS_PER_KEY * size) | Character.MAX_VALUE);
        multiplier = close ? 1L << shift : 0x9E3779B97F4A7C15L;
        words = Allocate.longs(budget, (-1L >>> shift) / Long.SIZE + 1);
        addAll(keys, rows, size);
    }

    private void measure(Column keys, int @Nullable [] rows, int size) {
        for (int i = 0; i < size; i++) {
            long key = Columns.wholeAt(keys, rows == null ? i : rows[i]);
            least = Math.min(least, key);
            greatest = Math.max(greatest, key);
        }
    }

    private void addAll(Column keys, int @Nullable [] rows, int size) {
        for (int i = 0; i < size; i++) {
            long bit = (Columns.wholeAt(keys, rows == null ? i : rows[i]) * multiplier) >>> shift;
            words[(int) (bit >>> 6)] |= 1L << bit;
        }
    }

    /** Returns 1 if a key may be one of these, and otherwise 0. */
    public int count(long key) {
        long bit = (key * multiplier) >>> shift;
        return (int) (words[(int) (bit >>> 6)] >>> bit) & 1;
    }

    /** Returns false only if none of the given keys lies from {@code low} to {@code high}. */
    public boolean mayHoldAny(long low, long high) {
        return low <= greatest && least <= high;
    }

    /** Moves to the front those of {@code count} rows whose key may be one of these or is NULL, and returns their number. */
    public int keep(Column keys, int[] rows, int count) {
        boolean[] nulls = Columns.nullFlags(keys);
        if (nulls != null) {
            return keep(keys, nulls, rows, count);
        }
        return keys instanceof Column.Ints ints
                ? keep(ints.values(), rows, count)
                : keep(((Column.Longs) keys).values(), rows, count);
    }

    private int keep(int[] keys, int[] rows, int count) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            rows[kept] = row;
            kept += count(keys[row]);
        }
        return kept;
    }

    private int keep(long[] keys, int[] rows, int count) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            rows[kept] = row;
            kept += count(keys[row]);
        }
        return kept;
    }

    private int keep(Column keys, boolean[] nulls, int[] rows, int count) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            rows[kept] = row;
            kept += nulls[row] ? 1 : count(Columns.wholeAt(keys, row));
        }
        return kept;
    }

    public long bytes() {
        return (long) Long.BYTES * words.length;
    }
}
