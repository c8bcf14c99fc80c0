package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.engine.Budget;

/** Sizes the arrays that have a slot for each group. */
final class Growth {
    private Growth() {}

    /** Returns a capacity above {@code index}, having reserved the added slots. */
    static int past(int index, int capacity, int bytesPerSlot, Budget budget) {
        int grown = (int) Math.min(Limits.LOADED_ROWS, Math.max(index + 4L, 2L * capacity));
        budget.reserve((long) bytesPerSlot * (grown - capacity));
        return grown;
    }
}
