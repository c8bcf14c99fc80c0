package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.rows.RowSort;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A growing list of records of integers, by column. */
final class IntRecords {
    private static final int FIRST_CAPACITY = 16;

    private final int[][] columns;
    private final Budget budget;
    private int size;

    IntRecords(int width, Budget budget) {
        this.columns = new int[width][0];
        this.budget = budget;
    }

    int size() {
        return size;
    }

    /** Returns a column, which may be longer than the list. */
    int[] column(int index) {
        return columns[index];
    }

    void add(int[] record) {
        if (size == columns[0].length) {
            int capacity = size
                    + Allocate.checkLength(budget, Math.max(FIRST_CAPACITY, size / 2), Integer.BYTES * columns.length);
            Arrays.setAll(columns, i -> Allocate.resize(budget, columns[i], capacity));
        }
        for (int i = 0; i < columns.length; i++) {
            columns[i][size] = record[i];
        }
        size++;
    }

    /** Returns the numbers from 0 to {@code size - 1}, sorted stably by some keys. */
    static int[] sorted(int size, List<RowSort.Key> keys, Budget budget) {
        try (RowSort sort = new RowSort(budget)) {
            int[] order = Allocate.ints(budget, size);
            System.arraycopy(sort.sort(size, keys), 0, order, 0, size);
            return order;
        }
    }

    void clear() {
        size = 0;
    }

    /** Returns a copy of the listed records, with the columns from {@code from} up to {@code to}. */
    int[][] gather(int[] records, int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> Allocate.gather(budget, columns[i], records))
                .toArray(int[][]::new);
    }

    /** Keeps just the listed records, in that order. */
    void retain(int[] records) {
        for (int[] column : columns) {
            int[] kept = Allocate.gather(budget, column, records);
            System.arraycopy(kept, 0, column, 0, kept.length);
            Allocate.free(budget, kept);
        }
        size = records.length;
    }
}
