package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.engine.Budget;

/** The memory of objects that come and go. It asks the budget ahead, so that it need not ask for each. */
final class Holding {
    private static final int MOST_AHEAD = 1 << 16;

    private final Budget budget;
    private long bytes;
    private long reserved;

    Holding(Budget budget) {
        this.budget = budget;
    }

    /** Takes a negative number for objects that go. */
    void add(long more) {
        bytes += more;
        if (bytes > reserved) {
            long wanted = bytes + Math.min(bytes, MOST_AHEAD);
            budget.reserve(wanted - reserved);
            reserved = wanted;
        }
    }
}
