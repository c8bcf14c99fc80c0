package dev.leastwise.engine.rows;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Collects the first answer with each combination of some variables. Stores nothing else, and reserves as it grows. */
public final class DistinctRows {
    private static final int FIRST_CAPACITY = 16;

    private final Budget budget;
    private final List<String> variables;
    private final ScoreReader[] readers;
    private final int[] keptSlots;
    private final int[][] values;
    private final int[][] origins;
    private final KeyIndex seen;
    private int size;
    private int capacity;

    /** @param keptSlots the places of an answer's rows that the result names */
    public DistinctRows(Slots slots, List<String> variables, int[] keptSlots, Budget budget) {
        this.budget = budget;
        this.variables = variables;
        this.readers = variables.stream().map(slots::reader).toArray(ScoreReader[]::new);
        this.keptSlots = keptSlots;
        this.values = new int[readers.length][0];
        this.origins = new int[keptSlots.length][0];
        this.seen = KeyIndex.growing(values, budget);
    }

    /** Adds an answer, and returns whether a later one could still be new. */
    public boolean add(int[] rows) {
        if (size == capacity) {
            int bytesPerRow = Integer.BYTES * Math.max(1, values.length + origins.length);
            resize(size + Allocate.checkLength(budget, Math.max(FIRST_CAPACITY, size / 2), bytesPerRow));
        }
        for (int i = 0; i < readers.length; i++) {
            values[i][size] = readers[i].read(rows);
        }
        if (seen.add(size) == size) {
            for (int i = 0; i < keptSlots.length; i++) {
                origins[i][size] = rows[keptSlots[i]];
            }
            size++;
        }
        return readers.length > 0;
    }

    private void resize(int rows) {
        capacity = rows;
        Arrays.setAll(values, i -> Allocate.resize(budget, values[i], rows));
        Arrays.setAll(origins, i -> Allocate.resize(budget, origins[i], rows));
    }

    public IntTable build() {
        seen.close();
        resize(size);
        Map<String, int[]> columns = new LinkedHashMap<>();
        for (int i = 0; i < values.length; i++) {
            columns.put(variables.get(i), values[i]);
        }
        return new IntTable(
                size,
                columns,
                IntStream.range(0, keptSlots.length)
                        .mapToObj(i -> new IntTable.Origin(keptSlots[i], origins[i]))
                        .toList());
    }
}
