package dev.leastwise.engine.index;

import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.Counts;
import org.jspecify.annotations.Nullable;

/**
 * A factor with its rows. Its <i>entries</i> are its items, by group and then by descending rank. Each entry stands for
 * at least one answer, so a scan meets no dead end.
 */
final class Node {
    final Items items;
    /** The entries of group g stand from {@code starts[g]} to {@code starts[g + 1]}. */
    final int[] starts;

    final Counts counts;
    /** Whether the counts fit a {@code long} here and in every node below. */
    final boolean narrow;

    private final int @Nullable [] order;

    /** @param weighed false if no one will read the counts */
    private Node(Items items, int[] starts, int @Nullable [] order, boolean weighed, Reservation memory) {
        this.items = items;
        this.starts = starts;
        this.order = order;
        this.counts = weighed ? new Weigher(items, order, starts[starts.length - 1], memory).weigh() : Counts.UNIT;
        boolean fits = !counts.wide();
        for (Node child : items.children) {
            fits &= child.narrow;
        }
        this.narrow = fits;
    }

    /** Makes a node of one group from the first {@code size} items, which are in order already. */
    static Node inOrder(Items items, int size, boolean weighed, Reservation memory) {
        return new Node(items, new int[] {0, size}, null, weighed, memory);
    }

    /** Takes the item of each entry in {@code order}, which belongs to the node from now on. */
    static Node arrange(Items items, int[] starts, int[] order, boolean weighed, Reservation memory) {
        if (items instanceof Products products) {
            Products arranged = products.arranged(order, memory);
            memory.free(order);
            return new Node(arranged, starts, null, weighed, memory);
        }
        return new Node(items, starts, order, weighed, memory);
    }

    int size() {
        return starts[starts.length - 1];
    }

    int item(int entry) {
        return order == null ? entry : order[entry];
    }
}
