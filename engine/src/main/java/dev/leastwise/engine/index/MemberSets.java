package dev.leastwise.engine.index;

import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.Saturating;
import java.math.BigInteger;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The sets of k rows of one group whose ids all differ. The <i>entries</i> are the rows, by group and then by descending
 * rank. A set's last entry, its <i>pivot</i>, has its least rank. Pivots are numbered by descending rank, and no set is
 * stored: each pivot stands for the ways to choose k - 1 entries before it, and to deal the set.
 */
public final class MemberSets {
    final Deals deals;
    /** The id of each row. */
    final int[] ids;
    /** The row of each entry. */
    final int[] rows;
    /** Null if no group has an id twice. */
    final @Nullable RepeatedIds repeats;

    private final int[] starts;
    /** For each pivot, its group, and how many entries of that come before it. */
    private final int[] groups;

    private final int[] places;
    private final SetCounts counts;
    private final int pivots;

    /**
     * Takes over the arrays of {@code sorted}, and leaves those of the pivots at the start of its groups and ranks.
     *
     * @param sorted the rows by descending rank, in at least two groups
     * @param unique true only if no group has an id twice
     */
    public MemberSets(GroupedItems sorted, int[] ids, boolean unique, Deals deals, Reservation memory) {
        this.deals = deals;
        this.ids = ids;
        groups = sorted.groups();
        places = Objects.requireNonNull(sorted.items());
        Buckets entries = Buckets.placing(sorted, memory);
        starts = entries.starts();
        rows = entries.items();
        repeats = unique ? null : new RepeatedIds(Allocate.gather(memory, ids, rows), memory);
        counts = new SetCounts(starts, repeats, deals, memory);
        pivots = keepPivots(Objects.requireNonNull(sorted.ranks()));
    }

    /** Drops the rows that end no set, since too few ids come before them. */
    private int keepPivots(int[] ranks) {
        int kept = 0;
        for (int from = 0, to = 0; from < places.length; from = ++to) {
            while (to < places.length && weight(to) > 0) {
                to++;
            }
            System.arraycopy(groups, from, groups, kept, to - from);
            System.arraycopy(places, from, places, kept, to - from);
            System.arraycopy(ranks, from, ranks, kept, to - from);
            kept += to - from;
        }
        return kept;
    }

    /** Returns the number of pivots. */
    public int pivots() {
        return pivots;
    }

    /** Returns the first row of a pivot's group. */
    public int firstRow(int pivot) {
        return rows[start(pivot)];
    }

    /** Returns the first entry of a pivot's group. */
    int start(int pivot) {
        return starts[groups[pivot]];
    }

    int entry(int pivot) {
        return start(pivot) + places[pivot];
    }

    SetCounts counts() {
        return counts;
    }

    /** Returns the number of a pivot's dealt sets, or {@link Saturating#OVERFLOW}. */
    long weight(int pivot) {
        return counts.weights.capped(repeats == null ? places[pivot] : entry(pivot));
    }

    BigInteger wideWeight(int pivot) {
        return counts.weights.get(repeats == null ? places[pivot] : entry(pivot));
    }
}
