package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Budget;

/** Charges many small objects to a budget, a batch at a time. For one thread. */
final class Ledger {
    /** About what a small object takes, with the header of an array and its place in a list. */
    static final int OBJECT_BYTES = 64;

    private static final int SMALLEST_BATCH = 1 << 10;

    private final Budget budget;
    private long used;
    private long reserved;

    Ledger(Budget budget) {
        this.budget = budget;
    }

    /** Notes new objects, or with a negative size, some that are gone. */
    void charge(long bytes) {
        used += bytes;
        if (used > reserved) {
            long more = used - reserved + Math.max(SMALLEST_BATCH, reserved / 8);
            budget.reserve(more);
            reserved += more;
        }
    }

    /** Notes that all objects are gone. Their room stays reserved for the next. */
    void clear() {
        used = 0;
    }
}
