package dev.leastwise.driver.execution.top;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.util.Arrays;

/** The rows of one group by falling weight, and then by number. They are sorted only as far as they are read. */
final class LazyGroup {
    private static final int OBJECT_BYTES = 128;

    private final SumStage stage;
    private final int group;
    private final Budget budget;

    /** A heap at the start, and behind it the sorted rows, the best last. */
    private int[] rows = {};

    private double[] weights = {};
    private int size;
    private int inHeap;
    private boolean complete;

    LazyGroup(SumStage stage, int group, Budget budget) {
        this.stage = stage;
        this.group = group;
        this.budget = budget;
        budget.reserve(OBJECT_BYTES);
        load(stage.groups.starts()[group + 1] - stage.groups.starts()[group] <= SumStage.BLOCK);
    }

    /** Takes all the rows that are in some answer, or only those that no row of the group's first block beats. */
    private void load(boolean all) {
        int first = stage.groups.starts()[group];
        int end = stage.groups.starts()[group + 1];
        double[] block = new double[Math.min(SumStage.BLOCK, end - first)];
        double floor = -Double.MAX_VALUE;
        size = 0;
        for (int from = first, length; from < end; from += length) {
            budget.checkpoint();
            length = Math.min(block.length, end - from);
            stage.weigh(stage.groups.items(), from, length, block);
            if (!all && from == first) {
                floor = Math.max(floor, Arrays.stream(block).max().orElseThrow());
            }
            for (int i = 0; i < length; i++) {
                if (block[i] >= floor) {
                    add(stage.groups.items()[from + i], block[i]);
                }
            }
        }
        complete = all;
        inHeap = size;
        for (int place = size / 2 - 1; place >= 0; place--) {
            sink(place, rows[place], weights[place]);
        }
    }

    private void add(int row, double weight) {
        if (size == rows.length) {
            int length = Allocate.growPast(budget, size, size, Integer.BYTES + Double.BYTES);
            rows = Arrays.copyOf(rows, length);
            weights = Arrays.copyOf(weights, length);
        }
        rows[size] = row;
        weights[size++] = weight;
    }

    /** Must be asked before a rank other than 0 is first read. */
    boolean has(int rank) {
        if (rank >= size && !complete) {
            load(true);
        }
        return rank < size;
    }

    int row(int rank) {
        return rows[placeOf(rank)];
    }

    double weight(int rank) {
        return weights[placeOf(rank)];
    }

    private int placeOf(int rank) {
        while (inHeap >= size - rank) {
            int row = rows[--inHeap];
            double weight = weights[inHeap];
            rows[inHeap] = rows[0];
            weights[inHeap] = weights[0];
            if (inHeap > 0) {
                sink(0, row, weight);
            }
        }
        return size - 1 - rank;
    }

    private void sink(int from, int row, double weight) {
        int place = from;
        while (place < inHeap / 2) {
            int child = 2 * place + 1;
            child += child + 1 < inHeap && beats(child + 1, rows[child], weights[child]) ? 1 : 0;
            if (!beats(child, row, weight)) {
                break;
            }
            rows[place] = rows[child];
            weights[place] = weights[child];
            place = child;
        }
        rows[place] = row;
        weights[place] = weight;
    }

    private boolean beats(int place, int row, double weight) {
        return weights[place] > weight || (weights[place] == weight && rows[place] < row);
    }
}
