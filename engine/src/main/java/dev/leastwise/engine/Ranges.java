package dev.leastwise.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A set of values: disjoint half-open ranges in ascending order, and perhaps NULL. Immutable. */
public final class Ranges {
    private static final int END = Atom.MAX_VALUE + 1;

    /** No value. */
    public static final Ranges NONE = new Ranges(new int[0], false);

    /** NULL alone. */
    public static final Ranges ONLY_NULL = new Ranges(new int[0], true);

    /** Every value but NULL. */
    public static final Ranges NOT_NULL = of(0, END);

    /** Every value, and NULL. */
    public static final Ranges ALL = NOT_NULL.union(ONLY_NULL);

    /** Strictly ascending: from, to, from, to, and so on. */
    private final int[] bounds;

    private final boolean hasNull;

    private Ranges(int[] bounds, boolean hasNull) {
        this.bounds = bounds;
        this.hasNull = hasNull;
    }

    /** Returns the values from {@code bounds[0]} up to but not including {@code bounds[1]}, and so on in pairs. */
    public static Ranges of(int... bounds) {
        int[] kept = new int[bounds.length];
        int size = 0;
        for (int i = 0; i < bounds.length; i++) {
            if (bounds.length % 2 != 0 || bounds[i] < (i == 0 ? 0 : bounds[i - 1])) {
                throw new IllegalArgumentException("Bounds must ascend from 0, in pairs: " + Arrays.toString(bounds));
            }
            int bound = Math.min(bounds[i], END);
            if (size > 0 && kept[size - 1] == bound) {
                size--;
            } else {
                kept[size++] = bound;
            }
        }
        return new Ranges(Arrays.copyOf(kept, size), false);
    }

    /** Returns the number of ranges. */
    public int size() {
        return bounds.length / 2;
    }

    /** Returns the first value of the range. */
    public int from(int range) {
        return bounds[2 * range];
    }

    /** Returns the first value past the range. */
    public int to(int range) {
        return bounds[2 * range + 1];
    }

    /** Returns whether the set has a value, which may be {@link Atom#NULL}. */
    public boolean contains(int value) {
        if (value == Atom.NULL) {
            return hasNull;
        }
        int found = Arrays.binarySearch(bounds, value);
        return (found >= 0 ? found + 1 : -found - 1) % 2 == 1;
    }

    /** Returns all other values, with NULL unless this set has it. */
    public Ranges complement() {
        int[] flipped = new int[bounds.length + 2];
        System.arraycopy(bounds, 0, flipped, 1, bounds.length);
        flipped[flipped.length - 1] = END;
        return new Ranges(of(flipped).bounds, !hasNull);
    }

    /** Returns the values that are in both sets. */
    public Ranges intersection(Ranges other) {
        int[] common = new int[bounds.length + other.bounds.length];
        int size = 0;
        int mine = 0;
        int theirs = 0;
        while (mine < size() && theirs < other.size()) {
            int from = Math.max(from(mine), other.from(theirs));
            int to = Math.min(to(mine), other.to(theirs));
            if (from < to) {
                common[size++] = from;
                common[size++] = to;
            }
            if (to(mine) == to) {
                mine++;
            } else {
                theirs++;
            }
        }
        return new Ranges(Arrays.copyOf(common, size), hasNull && other.hasNull);
    }

    /** Returns the values that are in either set. */
    public Ranges union(Ranges other) {
        return complement().intersection(other.complement()).complement();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Ranges ranges && hasNull == ranges.hasNull && Arrays.equals(bounds, ranges.bounds);
    }

    @Override
    public int hashCode() {
        return 2 * Arrays.hashCode(bounds) + (hasNull ? 1 : 0);
    }

    @Override
    public String toString() {
        return Arrays.toString(bounds) + (hasNull ? " and NULL" : "");
    }
}
