package dev.leastwise.driver.execution.top;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;

/** The rows of one group by falling weight, and then by number. They are sorted only as far as they are read. */
final class LazyGroup {
    private static final int OBJECT_BYTES = 128;

    /** A heap at the start, and behind it the sorted rows, the best last. */
    private final int[] rows;

    private final double[] weights;
    private int size;
    private int inHeap;

    LazyGroup(SumStage stage, int group, Budget budget) {
        int from = stage.groups.starts()[group];
        int length = stage.groups.starts()[group + 1] - from;
        budget.reserve(OBJECT_BYTES);
        rows = Allocate.ints(budget, length);
        weights = Allocate.doubles(budget, length);
        for (int i = 0; i < length; i++) {
            rows[size] = stage.groups.items()[from + i];
            weights[size] = stage.bestWeight(rows[size]);
            size += weights[size] == SumStage.DEAD ? 0 : 1;
        }
        inHeap = size;
        for (int place = size / 2 - 1; place >= 0; place--) {
            sink(place, rows[place], weights[place]);
        }
    }

    int size() {
        return size;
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
