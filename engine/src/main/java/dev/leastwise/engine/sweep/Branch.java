package dev.leastwise.engine.sweep;

import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.grouping.Ints;
import java.util.Objects;

/**
 * One direction of an edge of the join tree: the rows of the atom at its far end, grouped by the key of the edge. A
 * row's <i>threshold</i> is the best minimum level of any way to complete it further down, and each group stands by
 * descending threshold. So the rows that have an answer at or above a floor are a prefix, with no dead end in it.
 */
final class Branch {
    /** Numbers the branches so that those below come first. */
    final int number;

    final Fork fork;
    final int[] starts;
    final int[] rows;
    final int[] thresholds;

    private final boolean slotsAreEntries;

    Branch(int number, Fork fork, Buckets buckets, boolean slotsAreEntries) {
        this.number = number;
        this.fork = fork;
        this.starts = buckets.starts();
        this.rows = buckets.items();
        this.thresholds = Objects.requireNonNull(buckets.ranks());
        this.slotsAreEntries = slotsAreEntries;
    }

    int groupCount() {
        return starts.length - 1;
    }

    boolean leaf() {
        return fork.branches().length == 0;
    }

    int slot(int entry) {
        return slotsAreEntries ? entry : rows[entry];
    }

    /** Returns a group's best threshold, or -1 if it has no rows or is no group. */
    int best(int group) {
        return group >= 0 && group < groupCount() && starts[group] < starts[group + 1] ? thresholds[starts[group]] : -1;
    }

    /** Finds the first entry below the floor. It gallops, so the cost is logarithmic in the entries passed over. */
    int firstBelow(int from, int to, int floor) {
        int low = from;
        long stride = 1;
        while (stride <= to - low && thresholds[low + (int) stride - 1] >= floor) {
            low += (int) stride;
            stride *= 2;
        }
        return Ints.firstBelow(thresholds, low, (int) Math.min(to, low + stride - 1), floor);
    }

    int largestGroup() {
        int largest = 0;
        for (int group = 0; group < groupCount(); group++) {
            largest = Math.max(largest, starts[group + 1] - starts[group]);
        }
        return largest;
    }
}
