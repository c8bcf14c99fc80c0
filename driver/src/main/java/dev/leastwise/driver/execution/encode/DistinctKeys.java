package dev.leastwise.driver.execution.encode;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.util.Arrays;

/**
 * The distinct values of some {@link Keys}, ascending.
 *
 * @param runs consecutive stretches of them, as the ranking left them
 */
record DistinctKeys(long[][] runs) {
    /** Receives a run, and the code of its first key. */
    @FunctionalInterface
    interface RunTask {
        void run(long[] keys, int firstCode);
    }

    /** Gives each key its index among the distinct ones as its code, and each NULL -1. */
    static DistinctKeys rank(Keys keys, Budget budget) {
        long[][] runs = {};
        if (keys.anyPresent()) {
            long[] few = HashRanking.rank(keys, budget);
            runs = few != null ? new long[][] {few} : new SampleRanking(keys, budget).rank();
        }
        keys.markNulls();
        return new DistinctKeys(runs);
    }

    int size() {
        return Arrays.stream(runs).mapToInt(run -> run.length).sum();
    }

    /** Returns the keys, and gives the memory of the runs back. */
    long[] toArray(Budget budget) {
        long[] keys = Allocate.longs(budget, size());
        drain(budget, (run, first) -> System.arraycopy(run, 0, keys, first, run.length));
        return keys;
    }

    /** Passes on the runs, and then gives their memory back. */
    void drain(Budget budget, RunTask task) {
        int code = 0;
        for (long[] run : runs) {
            budget.checkpoint();
            task.run(run, code);
            code += run.length;
        }
        release(budget);
    }

    void release(Budget budget) {
        Allocate.free(budget, runs);
    }
}
