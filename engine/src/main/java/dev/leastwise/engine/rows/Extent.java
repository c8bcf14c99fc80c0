package dev.leastwise.engine.rows;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.parallel.Parallel;

/**
 * What a column may hold.
 *
 * @param max no value is larger; -1 if there may be none but NULL
 */
public record Extent(int max, boolean nullable) {
    public static final Extent EMPTY = new Extent(Atom.NULL, false);

    /** A pass at the speed of memory needs this many values to pay for a thread. */
    private static final int STRETCH = 1 << 19;

    public static Extent of(int[] values, Budget budget) {
        Extent[] parts = new Extent[values.length / STRETCH + 1];
        Parallel.forEach(budget, parts.length, part -> {
            int from = part * STRETCH;
            parts[part] = of(values, from, from + Math.min(STRETCH, values.length - from));
        });
        Extent extent = EMPTY;
        for (Extent part : parts) {
            extent = extent.union(part);
        }
        return extent;
    }

    private static Extent of(int[] values, int from, int to) {
        int max = Atom.NULL;
        int signs = 0;
        for (int i = from; i < to; i++) {
            max = Math.max(max, values[i]);
            signs |= values[i];
        }
        return new Extent(max, signs < 0);
    }

    public Extent union(Extent other) {
        return new Extent(Math.max(max, other.max), nullable || other.nullable);
    }

    public Extent withNullable(boolean mayBeNull) {
        return new Extent(max, mayBeNull);
    }
}
