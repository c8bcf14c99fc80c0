package dev.leastwise.engine.index;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.grouping.Ints;
import dev.leastwise.engine.index.NodeBuilder.Built;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.ranking.Counts;
import dev.leastwise.engine.ranking.Saturating;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * A link that compares the child's rows on a second axis too. Of the span that the first axis gives it, a source
 * <i>selects</i> the entries that lie in one prefix of their group in a second order, and not in a shorter one. Two
 * places, followed down a {@link WaveletMatrix}, count those entries and find the j-th of them in logarithmic time.
 *
 * <p>All that this needs is that one prefix contains the other, so they may come from different orders. That serves a
 * third axis if the rows are intervals that must hold a bound: those that end at or after it, less those that start
 * after it.
 */
final class RectangleLink extends Link {
    /** The levels stop at blocks of at most 2^7 entries, which are quicker to read than to descend. */
    private static final int MOST_BLOCK_BITS = 7;

    private final Counts counts;
    private final int bits;
    private final int blockBits;
    private final Order excluded;
    private final Order included;
    /** The answers of each source, or {@link Saturating#OVERFLOW}. */
    private final long[] weights;

    /** A second order, and each source's span in it. */
    private record Order(WaveletMatrix matrix, Link spans) {}

    /** Takes the same as a plain link, with the child's factor and atom for the further axes. */
    RectangleLink(Built built, int[] groups, Factor factor, Atom rows, Atom sources, Reservation memory) {
        super(built.node(), built.ranks(), groups, factor.comparisons, sources, memory);
        counts = child.counts;
        int largest = 0;
        for (int group = 0; group < child.starts.length - 1; group++) {
            largest = Math.max(largest, child.starts[group + 1] - child.starts[group]);
        }
        bits = Ints.bits(largest);
        blockBits = counts.wide() ? 0 : Math.min(MOST_BLOCK_BITS, bits / 2);
        Axis first = factor.furtherAxes.get(0);
        int[] ranks = first.ranks(rows, child, memory);
        excluded = order(first, ranks, sources, memory);
        if (factor.furtherAxes.size() == 1) {
            included = excluded;
        } else {
            Axis second = factor.furtherAxes.get(1);
            int[] ends = second.ranks(rows, child, memory);
            // An interval that ends too early to hold any bound is made to end just so: it is in both prefixes or none.
            int gap = (int) (second.comparisons().get(0).floor(0)
                    - first.comparisons().get(0).floor(0));
            Arrays.setAll(ends, entry -> Math.max(ends[entry], ranks[entry] + gap));
            included = order(second, ends, sources, memory);
            memory.free(ends);
        }
        memory.free(ranks);
        weights = Allocate.longs(memory, sources.rowCount());
        Parallel.forRanges(memory, weights.length, this::weigh);
    }

    private Order order(Axis axis, int[] ranks, Atom sources, Reservation memory) {
        int[] starts = child.starts;
        int[] entryGroups = Allocate.ints(memory, child.size());
        for (int group = 0; group < starts.length - 1; group++) {
            Arrays.fill(entryGroups, starts[group], starts[group + 1], group);
        }
        Buckets sorted =
                Buckets.byRank(new GroupedItems(child.size(), starts.length - 1, entryGroups, ranks, null), memory);
        memory.free(entryGroups);
        memory.free(sorted.starts());
        Link spans = new Link(child, sorted.ranks(), groups, axis.comparisons(), sources, memory);
        memory.free(sorted.ranks());
        return new Order(new WaveletMatrix(child, sorted.items(), bits, blockBits, memory), spans);
    }

    private void weigh(int first, int end) {
        for (int source = first; source < end; source++) {
            if (super.dangles(source)) {
                continue;
            }
            if (counts.wide()) {
                BigInteger weight = wideSum(source, from(source), to(source));
                weights[source] = weight.bitLength() < Long.SIZE ? weight.longValue() : Saturating.OVERFLOW;
            } else {
                weights[source] = sum(source, from(source), to(source));
            }
        }
    }

    @Override
    boolean dangles(int source) {
        return weights[source] == 0;
    }

    @Override
    long weight(int source) {
        return weights[source];
    }

    /** Both ends of the span are selected entries, so a step within it always finds one. */
    @Override
    void open(int source, EntrySpan span) {
        span.rectangle = this;
        span.source = source;
        span.from = nearest(source, from(source), 1);
        span.to = nearest(source, to(source) - 1, -1) + 1;
    }

    /** Returns the first selected entry from {@code entry} on, in a direction in which there is one. */
    int nearest(int source, int entry, int direction) {
        int low = excluded.spans.from(source);
        int high = included.spans.to(source);
        for (int i = 0; i < 1 << blockBits; i++) {
            if (selected(entry + direction * i, low, high) == 1) {
                return entry + direction * i;
            }
        }
        return find(source, before(source, entry, false) + Math.min(direction, 0), false);
    }

    /** Returns the answers of the selected entries of a range. The child's counts must not be wide. */
    long sum(int source, int from, int to) {
        return before(source, to, true) - before(source, from, true);
    }

    BigInteger wideSum(int source, int from, int to) {
        return counts.wide()
                ? wideBefore(source, to).subtract(wideBefore(source, from))
                : BigInteger.valueOf(sum(source, from, to));
    }

    /** Returns the entry of the answer at {@code offset}, counted from the entry {@code from}. */
    int locate(int source, int from, long offset) {
        return find(source, before(source, from, true) + offset, true);
    }

    /** The same for counts of any size, by bisection up to {@code to}. */
    int locate(int source, int from, int to, BigInteger offset) {
        int low = from;
        int high = to - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (wideSum(source, from, middle).compareTo(offset) <= 0) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** Returns 1 or 0, without a branch. */
    private int selected(int entry, int low, int high) {
        return ((low - 1 - excluded.matrix.places[entry]) & (included.matrix.places[entry] - high)) >>> 31;
    }

    private long ofEntry(int entry, boolean weighed) {
        return weighed ? counts.sum(entry, entry + 1) : 1;
    }

    private long onLeft(int bit, int low, int high, boolean weighed) {
        return weighed
                ? included.matrix.sums(bit).before(high)
                        - excluded.matrix.sums(bit).before(low)
                : (long) high - low;
    }

    /** Counts the entries of the group before {@code entry} that the further axes pass or, if weighed, their answers. */
    private long before(int source, int entry, boolean weighed) {
        int offset = entry - child.starts[groups[source]];
        int low = excluded.spans.from(source);
        int high = included.spans.to(source);
        long sum = 0;
        for (int near = entry - (offset & ((1 << blockBits) - 1)); near < entry; near++) {
            sum += selected(near, low, high) * ofEntry(near, weighed);
        }
        for (int bit = bits - 1; bit >= blockBits && low < high && offset > 0; bit--) {
            int lowLeft = excluded.matrix.left(bit, low);
            int highLeft = included.matrix.left(bit, high);
            boolean right = ((offset >>> bit) & 1) == 1;
            sum += right ? onLeft(bit, lowLeft, highLeft, weighed) : 0;
            low = right ? excluded.matrix.right(bit, low, lowLeft) : lowLeft;
            high = right ? included.matrix.right(bit, high, highLeft) : highLeft;
        }
        return sum;
    }

    /** The same for wide counts, under which the levels reach single entries. */
    private BigInteger wideBefore(int source, int entry) {
        int offset = entry - child.starts[groups[source]];
        int low = excluded.spans.from(source);
        int high = included.spans.to(source);
        BigInteger sum = BigInteger.ZERO;
        for (int bit = bits - 1; bit >= 0 && low < high; bit--) {
            int lowLeft = excluded.matrix.left(bit, low);
            int highLeft = included.matrix.left(bit, high);
            boolean right = ((offset >>> bit) & 1) == 1;
            if (right) {
                sum = sum.add(included.matrix.sums(bit).wideBefore(highLeft))
                        .subtract(excluded.matrix.sums(bit).wideBefore(lowLeft));
            }
            low = right ? excluded.matrix.right(bit, low, lowLeft) : lowLeft;
            high = right ? included.matrix.right(bit, high, highLeft) : highLeft;
        }
        return sum;
    }

    /** The inverse of {@link #before}: returns the last entry that has at most {@code position} before it. */
    private int find(int source, long position, boolean weighed) {
        int entry = child.starts[groups[source]];
        int low = excluded.spans.from(source);
        int high = included.spans.to(source);
        long rest = position;
        for (int bit = bits - 1; bit >= blockBits; bit--) {
            int lowLeft = excluded.matrix.left(bit, low);
            int highLeft = included.matrix.left(bit, high);
            long onLeft = onLeft(bit, lowLeft, highLeft, weighed);
            boolean right = rest >= onLeft;
            rest -= right ? onLeft : 0;
            entry += right ? 1 << bit : 0;
            low = right ? excluded.matrix.right(bit, low, lowLeft) : lowLeft;
            high = right ? included.matrix.right(bit, high, highLeft) : highLeft;
        }
        low = excluded.spans.from(source);
        high = included.spans.to(source);
        for (; rest >= 0; entry++) {
            rest -= selected(entry, low, high) * ofEntry(entry, weighed);
        }
        return entry - 1;
    }
}
