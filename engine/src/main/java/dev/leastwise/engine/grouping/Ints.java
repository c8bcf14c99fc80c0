package dev.leastwise.engine.grouping;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Small steps on integers and arrays of them. */
public final class Ints {
    private Ints() {}

    /** Returns the number of bits that hold every value from 0 to {@code largest}. */
    public static int bits(int largest) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(largest);
    }

    /** Returns the first index of a descending range whose value is below {@code floor}, or else {@code to}. */
    public static int firstBelow(int[] descending, int from, int to, int floor) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (descending[middle] >= floor) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Returns whether no value is above the one before it. */
    public static boolean descend(int[] values) {
        for (int i = 1; i < values.length; i++) {
            if (values[i] > values[i - 1]) {
                return false;
            }
        }
        return true;
    }

    /** Returns the least value of each row in one or more columns. A single column is returned as it is. */
    public static int[] least(List<int[]> columns, Reservation memory) {
        int[] first = columns.get(0);
        if (columns.size() == 1) {
            return first;
        }
        int[] least = Allocate.ints(memory, first.length);
        Parallel.forRanges(memory, least.length, (from, to) -> {
            System.arraycopy(first, from, least, from, to - from);
            for (int[] column : columns.subList(1, columns.size())) {
                for (int row = from; row < to; row++) {
                    least[row] = Math.min(least[row], column[row]);
                }
            }
        });
        return least;
    }

    /** Returns the largest value, or 0 if there is none. */
    static int largest(int[] values, Budget budget) {
        AtomicInteger largest = new AtomicInteger();
        Parallel.forRanges(budget, values.length, (from, to) -> {
            int local = 0;
            for (int i = from; i < to; i++) {
                local = Math.max(local, values[i]);
            }
            largest.accumulateAndGet(local, Math::max);
        });
        return largest.get();
    }
}
