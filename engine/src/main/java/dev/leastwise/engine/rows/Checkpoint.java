package dev.leastwise.engine.rows;

import dev.leastwise.engine.Budget;

/** Spaces out the checkpoints of a loop on one thread. */
public final class Checkpoint {
    private static final int INTERVAL_MASK = (1 << 12) - 1;

    private Checkpoint() {}

    public static void check(Budget budget, long step) {
        if ((step & INTERVAL_MASK) == 0) {
            budget.checkpoint();
        }
    }
}
