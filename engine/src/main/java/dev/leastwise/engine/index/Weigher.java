package dev.leastwise.engine.index;

import dev.leastwise.engine.grouping.Ints;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.ranking.Counts;
import dev.leastwise.engine.ranking.Saturating;
import dev.leastwise.engine.ranking.Words;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Computes the {@link Counts} of a node: in one word if they fit, and else once more in as many as they may need. */
final class Weigher {
    private final Items items;
    private final int @Nullable [] order;
    private final int size;
    private final Reservation memory;
    private volatile boolean overflowed;

    Weigher(Items items, int @Nullable [] order, int size, Reservation memory) {
        this.items = items;
        this.order = order;
        this.size = size;
        this.memory = memory;
    }

    Counts weigh() {
        if ((items.children.length == 0 && items.choice == null) || size == 0) {
            return Counts.UNIT;
        }
        long[] sums = Allocate.longs(memory, size + 1L);
        long total = sumNarrow(sums);
        if (total > size && total < Saturating.OVERFLOW) {
            return Counts.narrow(sums, memory);
        }
        memory.free(sums);
        return total == size ? Counts.UNIT : sumWide();
    }

    private int item(int entry) {
        return order == null ? entry : order[entry];
    }

    /** Sums each chunk by itself, and then adds the chunks before it. Returns the total. */
    private long sumNarrow(long[] sums) {
        if (items.weight(item(size - 1)) == Saturating.OVERFLOW) {
            return Saturating.OVERFLOW;
        }
        Parallel.forRanges(memory, size, (from, to) -> {
            long sum = 0;
            for (int entry = from, end = overflowed ? from : to; entry < end; entry++) {
                sum = Saturating.plus(sum, items.weight(item(entry)));
                sums[entry + 1] = sum;
            }
            if (sum == Saturating.OVERFLOW) {
                overflowed = true;
            }
        });
        long[] before = new long[Parallel.chunks(size) + 1];
        for (int chunk = 0; chunk < before.length - 1; chunk++) {
            before[chunk + 1] = Saturating.plus(before[chunk], sums[endOf(chunk)]);
        }
        long total = before[before.length - 1];
        if (total < Saturating.OVERFLOW) {
            Parallel.forRanges(memory, size, (from, to) -> {
                long earlier = before[from / Parallel.CHUNK];
                for (int entry = from; entry < to; entry++) {
                    sums[entry + 1] += earlier;
                }
            });
        }
        return total;
    }

    private int endOf(int chunk) {
        return (int) Math.min(size, (chunk + 1L) * Parallel.CHUNK);
    }

    private Counts sumWide() {
        int width = width();
        long[] sums = Allocate.longs(memory, (size + 1L) * width);
        Parallel.forRanges(memory, size, (from, to) -> {
            EntrySpan[] spans = EntrySpan.array(items.children.length);
            long[] weight = new long[width];
            long[] sum = new long[width];
            for (int entry = from; entry < to; entry++) {
                items.open(item(entry), spans);
                if (items.choice == null) {
                    multiply(spans, weight);
                } else {
                    Words.write(items.wideWeight(spans).multiply(items.choice.wideWeight(item(entry))), weight);
                }
                Words.add(sum, 0, weight);
                Words.add(sums, (entry + 1) * width, sum);
            }
        });
        long[][] before = new long[Parallel.chunks(size)][width];
        for (int chunk = 1; chunk < before.length; chunk++) {
            System.arraycopy(sums, endOf(chunk - 1) * width, before[chunk], 0, width);
            Words.add(before[chunk], 0, before[chunk - 1]);
        }
        Parallel.forRanges(memory, size, (from, to) -> {
            for (int entry = from; entry < to; entry++) {
                Words.add(sums, (entry + 1) * width, before[from / Parallel.CHUNK]);
            }
        });
        return Counts.wide(width, sums);
    }

    /** Returns enough words even if every entry spans the largest group of every child. */
    private int width() {
        int bits = Ints.bits(size)
                + (items.choice == null ? 0 : items.choice.sets().counts().bits);
        for (Node child : items.children) {
            long largest = 0;
            for (int group = 0; group < child.starts.length - 1; group++) {
                largest = Math.max(largest, child.counts.sum(child.starts[group], child.starts[group + 1]));
            }
            bits += largest == Saturating.OVERFLOW
                    ? child.counts.wideBefore(child.size()).bitLength()
                    : Long.SIZE - Long.numberOfLeadingZeros(largest);
        }
        return Math.max(2, Words.width(bits));
    }

    /** Multiplies the sizes of the spans, within one word for as long as they fit. */
    private void multiply(EntrySpan[] spans, long[] weight) {
        Arrays.fill(weight, 0);
        weight[0] = 1;
        long pending = 1;
        for (int i = 0; i < spans.length; i++) {
            long factor = spans[i].answers(items.children[i].counts);
            if (factor == Saturating.OVERFLOW) {
                Words.write(items.wideWeight(spans), weight);
                return;
            }
            long product = Saturating.times(pending, factor);
            if (product == Saturating.OVERFLOW) {
                Words.multiply(weight, pending);
                product = factor;
            }
            pending = product;
        }
        Words.multiply(weight, pending);
    }
}
