package dev.leastwise.engine.index;

import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.grouping.RangeParts;
import dev.leastwise.engine.grouping.RankSort;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads the items of all arms once, by descending rank, counting them in each group. That one sort and one pass both
 * put each arm in order and give the items of their product, which come out by descending rank as well.
 */
final class ProductWalk {
    private final Reservation memory;
    private final int arms;
    private final int armBits;
    private final int sources;
    private final GroupedItems sorted;
    private final int[] ranks;
    private final int[] items;
    private final RangeParts parts;
    private final int[][] starts;
    private final int[][] orders;
    private final ProductLayout layout;
    private final Progress[] progress;

    /** The product, and the rank of each of its {@code size} items. */
    record Result(Products products, int size, int[] ranks) {}

    /** The state of the walk in one part. */
    private static final class Progress {
        /** For each source, the entries read so far in each arm, laid out like an item. */
        final long[] prefixes;
        /** For each source, how many arms are yet to give an entry. Until none is, there are no answers. */
        final int[] waiting;

        int written;

        Progress(long[] prefixes, int[] waiting, int written) {
            this.prefixes = prefixes;
            this.waiting = waiting;
            this.written = written;
        }
    }

    /** Takes and frees one input for each arm. A source whose flag in {@code dead} is set gives no items. */
    ProductWalk(List<GroupedItems> inputs, byte @Nullable [] dead, Reservation memory) {
        this.memory = memory;
        arms = inputs.size();
        armBits = RankSort.inputBits(arms);
        sources = inputs.get(0).groupCount();
        sorted = RankSort.sort(inputs, memory);
        inputs.forEach(unsorted -> unsorted.free(memory));
        ranks = Objects.requireNonNull(sorted.ranks());
        items = Objects.requireNonNull(sorted.items());
        parts = RangeParts.of(sorted.size(), sorted.groupCount(), memory);
        int[][] histograms = parts.histograms(sorted, memory);
        starts = new int[arms][];
        long[] sizes = new long[arms];
        int[] longest = new int[arms];
        for (int arm = 0; arm < arms; arm++) {
            starts[arm] = Allocate.ints(memory, sources + 1L);
            longest[arm] = accumulate(histograms, arm, starts[arm]);
            sizes[arm] = starts[arm][sources];
        }
        orders = Allocate.intsEach(memory, sizes);
        layout = new ProductLayout(sources, longest);
        progress = new Progress[parts.count()];
        Parallel.forEach(memory, progress.length, part -> {
            progress[part] = begin(part, histograms[part], dead);
            memory.free(histograms[part]);
        });
    }

    /** Fills an arm's starts, leaves in each histogram the entries of earlier parts, and returns the largest group. */
    private int accumulate(int[][] histograms, int arm, int[] armStarts) {
        int largest = 0;
        for (int source = 0; source < sources; source++) {
            int slot = (source << armBits) | arm;
            int size = 0;
            for (int[] histogram : histograms) {
                int count = histogram[slot];
                histogram[slot] = size;
                size += count;
            }
            armStarts[source + 1] = armStarts[source] + size;
            largest = Math.max(largest, size);
        }
        return largest;
    }

    private Progress begin(int part, int[] earlier, byte @Nullable [] dead) {
        long[] prefixes = Allocate.longs(memory, (long) sources * layout.words);
        int[] waiting = Allocate.ints(memory, sources);
        for (int source = 0; source < sources; source++) {
            waiting[source] = dead == null ? 0 : dead[source];
            for (int arm = 0; arm < arms; arm++) {
                if (layout.extend(prefixes, source, arm, earlier[(source << armBits) | arm]) == 0) {
                    waiting[source]++;
                }
            }
        }
        return new Progress(prefixes, waiting, parts.start(part));
    }

    Result run(List<Items> armItems, Link[] links) {
        long[] records = Allocate.longs(memory, (long) sorted.size() * layout.words);
        parts.forEach(memory, (part, from, to) -> walk(progress[part], from, to, records));
        memory.free(items);
        int size = closeGaps(records);
        int[] slots = layout.slotApart ? sorted.groups() : null;
        if (slots == null) {
            memory.free(sorted.groups());
        }
        Node[] nodes = new Node[arms];
        Arrays.setAll(nodes, arm -> Node.arrange(armItems.get(arm), starts[arm], orders[arm], true, memory));
        if (size >= sorted.size() - sorted.size() / 4) {
            return new Result(new Products(nodes, links, layout, records, slots), size, ranks);
        }
        long[] fewRecords = Allocate.longs(memory, (long) size * layout.words);
        System.arraycopy(records, 0, fewRecords, 0, fewRecords.length);
        memory.free(records);
        Products products = new Products(nodes, links, layout, fewRecords, slots == null ? null : trim(slots, size));
        return new Result(products, size, trim(ranks, size));
    }

    private int[] trim(int[] values, int size) {
        int[] few = Allocate.ints(memory, size);
        System.arraycopy(values, 0, few, 0, size);
        memory.free(values);
        return few;
    }

    private void walk(Progress state, int from, int to, long[] records) {
        int[] slots = sorted.groups();
        long[] prefixes = state.prefixes;
        int[] waiting = state.waiting;
        int armMask = (1 << armBits) - 1;
        int written = state.written;
        for (int i = from; i < to; i++) {
            int slot = slots[i];
            int arm = slot & armMask;
            int source = slot >>> armBits;
            int prefix = layout.extend(prefixes, source, arm, 1);
            orders[arm][starts[arm][source] + prefix - 1] = items[i];
            if (prefix == 1) {
                waiting[source]--;
            }
            if (waiting[source] == 0) {
                layout.write(records, written, slot, prefixes);
                slots[written] = slot;
                ranks[written++] = ranks[i];
            }
        }
        state.written = written;
    }

    /** Moves the items of each part up to those of the part before, and returns their number. */
    private int closeGaps(long[] records) {
        int size = 0;
        for (int part = 0; part < progress.length; part++) {
            int start = parts.start(part);
            int count = progress[part].written - start;
            if (start > size) {
                System.arraycopy(records, start * layout.words, records, size * layout.words, count * layout.words);
                System.arraycopy(ranks, start, ranks, size, count);
                if (layout.slotApart) {
                    System.arraycopy(sorted.groups(), start, sorted.groups(), size, count);
                }
            }
            size += count;
            memory.free(progress[part].prefixes);
            memory.free(progress[part].waiting);
        }
        return size;
    }
}
