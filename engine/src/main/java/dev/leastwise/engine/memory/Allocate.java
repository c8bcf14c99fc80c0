package dev.leastwise.engine.memory;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.parallel.Parallel;

/** Makes large arrays, each after asking the budget. */
public final class Allocate {
    private Allocate() {}

    public static int[] ints(Budget budget, int length) {
        budget.reserve((long) Integer.BYTES * length);
        return new int[length];
    }

    public static long[] longs(Budget budget, int length) {
        budget.reserve((long) Long.BYTES * length);
        return new long[length];
    }

    public static double[] doubles(Budget budget, int length) {
        budget.reserve((long) Double.BYTES * length);
        return new double[length];
    }

    public static byte[] bytes(Budget budget, int length) {
        budget.reserve(length);
        return new byte[length];
    }

    public static boolean[] booleans(Budget budget, int length) {
        budget.reserve(length);
        return new boolean[length];
    }

    /** Returns {@code values[rows[i]]} for each i. */
    public static int[] gather(Budget budget, int[] values, int[] rows) {
        int[] gathered = ints(budget, rows.length);
        Parallel.forRanges(budget, rows.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                gathered[i] = values[rows[i]];
            }
        });
        return gathered;
    }

    /** Tells the budget that scratch arrays are no longer in use. */
    public static void free(Budget budget, int[]... arrays) {
        for (int[] array : arrays) {
            budget.release((long) Integer.BYTES * array.length);
        }
    }

    public static void free(Budget budget, long[]... arrays) {
        for (long[] array : arrays) {
            budget.release((long) Long.BYTES * array.length);
        }
    }
}
