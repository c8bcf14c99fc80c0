package dev.leastwise.engine.index;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.Arrays;
import java.util.Objects;

/**
 * Finds where a comparison cuts the child's group of each source. The sources are visited group by group, so that the
 * binary searches stay in the cache, and a batch of searches advances in step, so that none waits for another.
 */
final class ComparisonCuts {
    private static final int BATCH = 64;

    private final int[] starts;
    private final int[] ranks;
    private final Comparison comparison;
    private final Buckets sources;
    private final int[] bounds;
    private final int[] cuts;

    private ComparisonCuts(int[] starts, int[] ranks, Comparison comparison, Buckets sources, int[] cuts) {
        this.starts = starts;
        this.ranks = ranks;
        this.comparison = comparison;
        this.sources = sources;
        this.bounds = Objects.requireNonNull(sources.ranks());
        this.cuts = cuts;
    }

    /** Returns, for each source that has a group, the first entry of that group below the comparison's floor. */
    static int[] find(
            int[] starts, int[] ranks, int[] groups, Comparison comparison, Atom sources, Reservation memory) {
        int[] cuts = Allocate.ints(memory, sources.rowCount());
        if (starts[starts.length - 1] > 0) {
            GroupedItems unsorted =
                    new GroupedItems(cuts.length, starts.length - 1, groups, sources.column(comparison.bound()), null);
            Buckets byGroup = Buckets.of(unsorted, memory);
            Parallel.forRanges(
                    memory, byGroup.items().length, new ComparisonCuts(starts, ranks, comparison, byGroup, cuts)::cut);
            byGroup.free(memory);
        }
        return cuts;
    }

    private void cut(int from, int to) {
        int[] firstSources = sources.starts();
        int[] entries = new int[BATCH];
        int[] lengths = new int[BATCH];
        long[] floors = new long[BATCH];
        int group = groupOf(from);
        for (int first = from; first < to; first += BATCH) {
            int count = Math.min(BATCH, to - first);
            int longest = 0;
            for (int i = 0; i < count; i++) {
                while (firstSources[group + 1] <= first + i) {
                    group++;
                }
                entries[i] = starts[group];
                lengths[i] = starts[group + 1] - starts[group];
                floors[i] = comparison.floor(bounds[first + i]);
                longest = Math.max(longest, lengths[i]);
            }
            for (; longest > 1; longest -= longest >>> 1) {
                halve(entries, lengths, floors, count);
            }
            for (int i = 0; i < count; i++) {
                cuts[sources.items()[first + i]] = entries[i] + (lengths[i] & reaches(entries[i], floors[i]));
            }
        }
    }

    /** Returns a group that starts at or before a place among the sources, and is the last such or an empty one. */
    private int groupOf(int place) {
        int found = Arrays.binarySearch(sources.starts(), place);
        return found < 0 ? -found - 2 : found;
    }

    private void halve(int[] entries, int[] lengths, long[] floors, int count) {
        for (int i = 0; i < count; i++) {
            int half = lengths[i] >>> 1;
            entries[i] += half & reaches(entries[i] + half, floors[i]);
            lengths[i] -= half;
        }
    }

    /** Returns all ones or all zeros, without a branch. An empty last group asks about the entry past the end. */
    private int reaches(int entry, long floor) {
        return ~(int) ((ranks[Math.min(entry, ranks.length - 1)] - floor) >> 63);
    }
}
