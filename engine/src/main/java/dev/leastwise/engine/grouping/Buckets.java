package dev.leastwise.engine.grouping;

import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Items by group: those of group g stand from {@code starts[g]} to {@code starts[g + 1]}.
 *
 * @param ranks the rank of the item at the same index, if the items have ranks
 */
public record Buckets(int[] starts, int[] items, int @Nullable [] ranks) {
    /** Groups the items by one counting sort, which keeps their order within a group. */
    public static Buckets of(GroupedItems unsorted, Reservation memory) {
        return of(unsorted, null, memory);
    }

    /** Groups named items without their ranks, and overwrites each name with the item's place within its group. */
    public static Buckets placing(GroupedItems named, Reservation memory) {
        return of(
                new GroupedItems(named.size(), named.groupCount(), named.groups(), null, named.items()),
                named.items(),
                memory);
    }

    private static Buckets of(GroupedItems unsorted, int @Nullable [] places, Reservation memory) {
        RangeParts parts = RangeParts.of(unsorted.size(), unsorted.groupCount(), memory);
        int[][] next = parts.histograms(unsorted, memory);
        int[] starts = Allocate.ints(memory, unsorted.groupCount() + 1L);
        int size = accumulate(next, starts);
        Buckets buckets = new Buckets(
                starts, Allocate.ints(memory, size), unsorted.ranks() == null ? null : Allocate.ints(memory, size));
        parts.forEach(memory, (part, from, to) -> buckets.place(unsorted, from, to, next[part], places));
        for (int[] counters : next) {
            memory.free(counters);
        }
        return buckets;
    }

    /** Turns the counts of each part into its first places, fills the starts, and returns the number of items. */
    private static int accumulate(int[][] next, int[] starts) {
        int size = 0;
        for (int group = 0; group < starts.length - 1; group++) {
            for (int[] counters : next) {
                int count = counters[group];
                counters[group] = size;
                size += count;
            }
            starts[group + 1] = size;
        }
        return size;
    }

    /** Groups items that have ranks and no names, each group by descending rank and then by index. */
    public static Buckets byRank(GroupedItems unsorted, Reservation memory) {
        GroupedItems sorted = RankSort.sort(List.of(unsorted), memory);
        if (unsorted.groupCount() == 1) {
            return new Buckets(new int[] {0, sorted.size()}, Objects.requireNonNull(sorted.items()), sorted.ranks());
        }
        Buckets buckets = of(sorted, memory);
        sorted.free(memory);
        return buckets;
    }

    public void free(Reservation memory) {
        memory.free(starts);
        memory.free(items);
        memory.free(ranks);
    }

    private void place(GroupedItems unsorted, int from, int to, int[] next, int @Nullable [] places) {
        int[] groups = unsorted.groups();
        int[] names = unsorted.items();
        int[] unplacedRanks = unsorted.ranks();
        for (int i = from; i < to; i++) {
            int group = groups[i];
            if (group >= 0 && group < next.length) {
                int place = next[group]++;
                items[place] = names == null ? i : names[i];
                if (places != null) {
                    places[i] = place - starts[group];
                }
                if (ranks != null && unplacedRanks != null) {
                    ranks[place] = unplacedRanks[i];
                }
            }
        }
    }
}
