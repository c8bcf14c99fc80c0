package dev.leastwise.engine.grouping;

import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * A stable radix sort by descending rank. One pass deals the items into piles by their leading bits;
 * each pile is then sorted within the cache by its remaining bits. Only the bits in which ranks differ are read, and
 * {@link Integer#MAX_VALUE} counts as one above the next rank, so that it does not stretch their range.
 *
 * <p>It is made for one large sort on every thread. For several keys, NULLs or many small sorts, see {@code RowSort}.
 */
public final class RankSort {
    /** Few enough piles that the ends of all stay in the cache and the TLB. */
    private static final int PILE_BITS = 8;

    private final List<GroupedItems> inputs;
    private final int inputBits;
    private final Reservation memory;
    private final List<Piece> pieces = new ArrayList<>();
    private int ceiling;
    private int pileShift;
    private int pileCount;

    /** The items of one input that one task deals. */
    private record Piece(int input, int[] ranks, int[] groups, int groupCount, int from, int to) {}

    private RankSort(List<GroupedItems> inputs, int inputBits, Reservation memory) {
        this.inputs = inputs;
        this.inputBits = inputBits;
        this.memory = memory;
        for (int index = 0; index < inputs.size(); index++) {
            GroupedItems unsorted = inputs.get(index);
            int[] ranks = Objects.requireNonNull(unsorted.ranks());
            for (int chunk = 0; chunk < Parallel.chunks(unsorted.size()); chunk++) {
                int from = chunk * Parallel.CHUNK;
                int to = from + Math.min(Parallel.CHUNK, unsorted.size() - from);
                pieces.add(new Piece(index, ranks, unsorted.groups(), unsorted.groupCount(), from, to));
            }
        }
    }

    /** Returns how many of the low bits of a sorted item's group tell which of {@code inputs} inputs it came from. */
    public static int inputBits(int inputs) {
        return Ints.bits(inputs - 1);
    }

    /**
     * Sorts the items of inputs that have ranks, no names and the same groups: by descending rank, then by input, then by
     * index. The result names each item by that index. Its groups hold the input too (see {@link #inputBits}), and are an
     * empty array if there is but one input of one group.
     */
    public static GroupedItems sort(List<GroupedItems> inputs, Reservation memory) {
        int inputBits = inputBits(inputs.size());
        int groupCount = Math.toIntExact((long) inputs.get(0).groupCount() << inputBits);
        boolean selfJoin = inputs.size() > 1 && allTheSame(inputs);
        SortBuffer sorted =
                new RankSort(selfJoin ? inputs.subList(0, 1) : inputs, inputBits, memory).sort(groupCount > 1);
        if (selfJoin) {
            SortBuffer once = sorted;
            sorted = once.repeat(inputs.size(), memory);
            once.free(memory);
        }
        return new GroupedItems(sorted.ranks().length, groupCount, sorted.groups(), sorted.ranks(), sorted.items());
    }

    private static boolean allTheSame(List<GroupedItems> inputs) {
        GroupedItems first = inputs.get(0);
        for (GroupedItems unsorted : inputs) {
            if (unsorted.ranks() != first.ranks()
                    || unsorted.groups() != first.groups()
                    || unsorted.size() != first.size()) {
                return false;
            }
        }
        return true;
    }

    private SortBuffer sort(boolean grouped) {
        choosePiles();
        int[][] next = new int[pieces.size()][];
        Parallel.forEach(memory, next.length, piece -> next[piece] = count(pieces.get(piece)));
        int[] starts = new int[pileCount + 1];
        int size = 0;
        for (int pile = 0; pile < pileCount; pile++) {
            for (int[] counters : next) {
                int count = counters[pile];
                counters[pile] = size;
                size = Math.addExact(size, count);
            }
            starts[pile + 1] = size;
        }
        SortBuffer all = SortBuffer.allocate(size, grouped, memory);
        Parallel.forEach(memory, next.length, piece -> deal(pieces.get(piece), next[piece], all));
        if (pileShift > 0) {
            int tasks = Math.min(pileCount, Parallel.chunks(size / 2));
            Parallel.forEach(
                    memory,
                    tasks,
                    task -> sortPiles(all, starts, pileCount * task / tasks, pileCount * (task + 1) / tasks));
        }
        return all;
    }

    private void choosePiles() {
        int[] lowest = new int[pieces.size()];
        int[] highest = new int[pieces.size()];
        Parallel.forEach(memory, lowest.length, index -> {
            Piece piece = pieces.get(index);
            int[] ranks = piece.ranks();
            int low = Integer.MAX_VALUE;
            int high = 0;
            for (int i = piece.from(); i < piece.to(); i++) {
                low = Math.min(low, ranks[i]);
                // The top value wraps around, and so does not count.
                high = Math.max(high, ranks[i] + 1);
            }
            lowest[index] = low;
            highest[index] = high;
        });
        int low = Integer.MAX_VALUE;
        for (int index = 0; index < lowest.length; index++) {
            low = Math.min(low, lowest[index]);
            ceiling = Math.max(ceiling, highest[index]);
        }
        long size = 0;
        for (GroupedItems unsorted : inputs) {
            size += unsorted.size();
        }
        int widest = SortBuffer.depth(low, ceiling);
        int pileBits = size <= SortBuffer.CACHED_ITEMS ? 0 : PILE_BITS;
        pileShift = Math.max(0, Ints.bits(widest) - pileBits);
        pileCount = (widest >>> pileShift) + 1;
    }

    private int[] count(Piece piece) {
        int[] counts = new int[pileCount];
        int[] ranks = piece.ranks();
        int[] groups = piece.groups();
        for (int i = piece.from(); i < piece.to(); i++) {
            if (groups[i] >= 0 && groups[i] < piece.groupCount()) {
                counts[SortBuffer.depth(ranks[i], ceiling) >>> pileShift]++;
            }
        }
        return counts;
    }

    private void deal(Piece piece, int[] next, SortBuffer all) {
        int[] ranks = piece.ranks();
        int[] groups = piece.groups();
        for (int i = piece.from(); i < piece.to(); i++) {
            int group = groups[i];
            if (group >= 0 && group < piece.groupCount()) {
                int place = next[SortBuffer.depth(ranks[i], ceiling) >>> pileShift]++;
                all.set(place, ranks[i], i, (group << inputBits) | piece.input());
            }
        }
    }

    private void sortPiles(SortBuffer all, int[] starts, int first, int end) {
        int largest = 0;
        for (int pile = first; pile < end; pile++) {
            largest = Math.max(largest, starts[pile + 1] - starts[pile]);
        }
        SortBuffer scratch = SortBuffer.allocate(largest, all.grouped(), memory);
        for (int pile = first; pile < end; pile++) {
            all.sort(starts[pile], starts[pile + 1], ceiling, pileShift, scratch, memory);
        }
        scratch.free(memory);
    }
}
