package dev.leastwise.engine.grouping;

import dev.leastwise.engine.memory.Reservation;
import org.jspecify.annotations.Nullable;

/**
 * Items on their way into {@link Buckets}. The arrays run in parallel and may be longer than {@code size}.
 *
 * @param groups each item's group; an item whose group is not between 0 and {@code groupCount - 1} is left out
 * @param ranks each item's rank, if the items have ranks
 * @param items what to call each item, if not by its index
 */
public record GroupedItems(int size, int groupCount, int[] groups, int @Nullable [] ranks, int @Nullable [] items) {
    public void free(Reservation memory) {
        memory.free(groups);
        memory.free(ranks);
        memory.free(items);
    }
}
