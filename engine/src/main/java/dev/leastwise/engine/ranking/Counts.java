package dev.leastwise.engine.ranking;

import dev.leastwise.engine.grouping.Ints;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.math.BigInteger;

/**
 * The running number of answers before each entry of a list. Each is {@code width} words of
 * {@link Words}: none if every entry has one answer, one on the fast path, and more past 2^63. They are packed, unlike
 * those of {@link Tallies}, because an index has one for each entry and every jump searches them.
 */
public final class Counts {
    public static final Counts UNIT = new Counts(0, new long[0], new int[0], 0);

    /** Up to this many entries, a plain binary search stays in the cache. */
    private static final int UNGUIDED_ENTRIES = 256;
    /** The guide has at most one slot for each 2^3 entries. */
    private static final int ENTRIES_PER_SLOT_BITS = 3;

    private final int width;
    private final long[] sums;
    /** The entry of answer {@code slot << guideShift}. It leaves a search a few entries on average, under any skew. */
    private final int[] guide;

    private final int guideShift;

    private Counts(int width, long[] sums, int[] guide, int guideShift) {
        this.width = width;
        this.sums = sums;
        this.guide = guide;
        this.guideShift = guideShift;
    }

    /** Takes {@code width} words for each entry, and for the end. */
    public static Counts wide(int width, long[] sums) {
        return new Counts(width, sums, new int[0], 0);
    }

    /** Returns the most bytes that the counts of so many entries take, if their total has at most so many bits. */
    public static long mostBytes(int entries, int bits) {
        return (entries + 2L) * (Long.BYTES * Words.width(bits + 1) + 1);
    }

    /** Takes one sum for each entry, and the total, which is below {@link Saturating#OVERFLOW}. */
    public static Counts narrow(long[] sums, Reservation memory) {
        int size = sums.length - 1;
        Counts unguided = new Counts(1, sums, new int[0], 0);
        if (size <= UNGUIDED_ENTRIES) {
            return unguided;
        }
        long last = sums[size] - 1;
        int shift = Long.SIZE - Long.numberOfLeadingZeros(last) - (Ints.bits(size) - 1 - ENTRIES_PER_SLOT_BITS);
        int[] guide = Allocate.ints(memory, (last >>> shift) + 2);
        guide[guide.length - 1] = size - 1;
        Parallel.forRanges(memory, guide.length - 1, (from, to) -> {
            int entry = unguided.locate(0, size, (long) from << shift);
            for (int slot = from; slot < to; slot++) {
                while (sums[entry + 1] <= (long) slot << shift) {
                    entry++;
                }
                guide[slot] = entry;
            }
        });
        return new Counts(1, sums, guide, shift);
    }

    public long bytes() {
        return (long) Long.BYTES * sums.length + (long) Integer.BYTES * guide.length;
    }

    public boolean unit() {
        return width == 0;
    }

    public boolean wide() {
        return width > 1;
    }

    /** Returns the answers before an entry. The counts must not be wide. */
    public long before(int entry) {
        return width == 0 ? entry : sums[entry];
    }

    /** Returns the answers of a range of entries, or {@link Saturating#OVERFLOW}. */
    public long sum(int from, int to) {
        if (width == 0) {
            return (long) to - from;
        }
        return width == 1 ? sums[to] - sums[from] : Words.difference(sums, to * width, from * width, width);
    }

    public BigInteger wideBefore(int entry) {
        return wide() ? Words.read(sums, entry * width, width) : BigInteger.valueOf(before(entry));
    }

    public BigInteger wideSum(int from, int to) {
        long sum = sum(from, to);
        return sum < Saturating.OVERFLOW
                ? BigInteger.valueOf(sum)
                : wideBefore(to).subtract(wideBefore(from));
    }

    /** Returns the entry of an answer, counted from the first entry, that is known to lie in a range. */
    public int locate(int from, int to, long answer) {
        if (width == 0) {
            return (int) answer;
        }
        int low = from;
        int high = to - 1;
        if (low < high && guide.length > 0) {
            int slot = (int) (answer >>> guideShift);
            low = Math.max(low, guide[slot]);
            high = Math.min(high, guide[slot + 1]);
        }
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (sums[middle] <= answer) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    public int locate(int from, int to, BigInteger answer) {
        if (!wide()) {
            return locate(from, to, answer.longValueExact());
        }
        long[] wanted = new long[width];
        Words.write(answer, wanted);
        int low = from;
        int high = to - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (Words.atMost(sums, middle * width, wanted)) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
