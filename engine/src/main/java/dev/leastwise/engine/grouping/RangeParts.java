package dev.leastwise.engine.grouping;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.Arrays;

/**
 * A range cut into one part for each thread, for work that keeps a table of counters in each part. The number of parts
 * depends on the threads, so a result must not depend on it.
 */
public record RangeParts(int size, int count) {
    /** Work on a piece of one part. The pieces of a part come in order, on one thread. */
    @FunctionalInterface
    public interface Task {
        void run(int part, int from, int to);
    }

    /** Cuts {@code size} items into so few parts that their tables of {@code counters} stay linear in the input. */
    public static RangeParts of(int size, int counters, Budget budget) {
        long useful = Math.min(size / Parallel.CHUNK, 2L * size / Math.max(1, counters));
        return new RangeParts(size, useful < 2 ? 1 : (int) Math.max(1, Math.min(useful, budget.threads())));
    }

    public int start(int part) {
        return (int) ((long) size * part / count);
    }

    public void forEach(Budget budget, Task task) {
        Parallel.forEach(budget, count, task.getClass(), part -> {
            int end = start(part + 1);
            for (int from = start(part); from < end; ) {
                int to = from + Math.min(Parallel.CHUNK, end - from);
                budget.checkpoint();
                task.run(part, from, to);
                from = to;
            }
        });
    }

    /** Counts the items of each group in each part. */
    public int[][] histograms(GroupedItems unsorted, Reservation memory) {
        int[] groups = unsorted.groups();
        int[][] histograms = new int[count][];
        Arrays.setAll(histograms, part -> Allocate.ints(memory, unsorted.groupCount()));
        forEach(memory, (part, from, to) -> {
            int[] histogram = histograms[part];
            for (int i = from; i < to; i++) {
                int group = groups[i];
                if (group >= 0 && group < histogram.length) {
                    histogram[group]++;
                }
            }
        });
        return histograms;
    }
}
