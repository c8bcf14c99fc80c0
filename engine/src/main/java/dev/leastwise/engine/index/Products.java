package dev.leastwise.engine.index;

import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.ranking.Saturating;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Items of a product of ranked arms. When the entries of all arms are read by descending rank, each one, the
 * <i>pivot</i>, completes the answers that pair it with entries of its group that were read before. So an item is one
 * entry of one arm, and a prefix of the same group in each other arm.
 */
final class Products extends Items {
    private final ProductLayout layout;
    private final long[] records;

    /** Null unless the layout keeps slots apart. */
    private final int @Nullable [] slots;

    /** Whether an item is one word, and its weight just the product of its prefixes. */
    private final boolean plain;

    Products(Node[] arms, Link[] links, ProductLayout layout, long[] records, int @Nullable [] slots) {
        super(Factor.NO_ATOM, arms, links, null);
        this.layout = layout;
        this.records = records;
        this.slots = slots;
        boolean units = links.length == 0 && layout.words == 1;
        for (Node arm : arms) {
            units &= arm.counts.unit();
        }
        this.plain = units;
    }

    /** Returns the group that the item has in all arms. */
    int source(int item) {
        return layout.source(slot(item));
    }

    private int slot(int item) {
        return slots == null ? layout.slot(records, item) : slots[item];
    }

    /** Moves the items into the given order, so that a pass over the entries reads them in sequence. */
    Products arranged(int[] order, Reservation memory) {
        int words = layout.words;
        long[] moved = Allocate.longs(memory, (long) order.length * words);
        Parallel.forRanges(memory, order.length, (from, to) -> {
            for (int word = 0; word < words; word++) {
                for (int entry = from; entry < to; entry++) {
                    moved[entry * words + word] = records[order[entry] * words + word];
                }
            }
        });
        memory.free(records);
        int[] movedSlots = slots == null ? null : Allocate.gather(memory, slots, order);
        memory.free(slots);
        return new Products(Arrays.copyOf(children, layout.arms), links, layout, moved, movedSlots);
    }

    @Override
    void open(int item, EntrySpan[] spans) {
        int source = source(item);
        for (int arm = 0; arm < layout.arms; arm++) {
            EntrySpan span = spans[arm];
            span.from = children[arm].starts[source];
            span.to = span.from + layout.prefix(records, item, arm);
        }
        EntrySpan pivot = spans[layout.pivot(slot(item))];
        pivot.from = pivot.to - 1;
        openLinks(source, spans);
    }

    @Override
    long weight(int item) {
        int pivot = layout.pivot(slot(item));
        if (plain) {
            return layout.productOfPrefixes(records[item], pivot);
        }
        int source = source(item);
        long weight = weightOfLinks(source);
        for (int arm = 0; arm < layout.arms; arm++) {
            Node child = children[arm];
            int prefix = layout.prefix(records, item, arm);
            // Which arm is the pivot is as good as random, so this avoids a branch.
            int skipped = (prefix - 1) & (((arm ^ pivot) - 1) >> 31);
            int start = child.counts.unit() ? 0 : child.starts[source];
            weight = Saturating.times(weight, child.counts.sum(start + skipped, start + prefix));
        }
        return weight;
    }
}
