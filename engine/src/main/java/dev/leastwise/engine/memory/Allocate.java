package dev.leastwise.engine.memory;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.parallel.Parallel;
import java.util.Arrays;

/** Makes and sizes large arrays, each after asking the budget. */
public final class Allocate {
    private Allocate() {}

    public static int[] ints(Budget budget, long length) {
        budget.reserve(Integer.BYTES * length);
        return made(budget, new int[Math.toIntExact(length)], Integer.BYTES * length);
    }

    public static long[] longs(Budget budget, long length) {
        budget.reserve(Long.BYTES * length);
        return made(budget, new long[Math.toIntExact(length)], Long.BYTES * length);
    }

    public static double[] doubles(Budget budget, long length) {
        budget.reserve(Double.BYTES * length);
        return made(budget, new double[Math.toIntExact(length)], Double.BYTES * length);
    }

    public static byte[] bytes(Budget budget, long length) {
        budget.reserve(length);
        return made(budget, new byte[Math.toIntExact(length)], length);
    }

    public static boolean[] booleans(Budget budget, long length) {
        budget.reserve(length);
        return made(budget, new boolean[Math.toIntExact(length)], length);
    }

    /** Makes several arrays. Large ones are made in parallel, since clearing fresh memory is slow. */
    public static int[][] intsEach(Budget budget, long... lengths) {
        int[][] arrays = new int[lengths.length][];
        if (lengths[0] > 4 * Parallel.CHUNK) {
            Parallel.forEach(budget, lengths.length, i -> arrays[i] = ints(budget, lengths[i]));
        } else {
            Arrays.setAll(arrays, i -> ints(budget, lengths[i]));
        }
        return arrays;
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

    /** Returns a copy of {@code array} with another length, and gives the old one back to the budget. */
    public static int[] resize(Budget budget, int[] array, int length) {
        if (length == array.length) {
            return array;
        }
        int[] resized = ints(budget, length);
        System.arraycopy(array, 0, resized, 0, Math.min(length, array.length));
        free(budget, array);
        return resized;
    }

    /** Returns {@code rows} as an array length, once the budget has agreed to the whole need. Reserves nothing. */
    public static int checkLength(Budget budget, long rows, int bytesPerRow) {
        long bytes = rows > Long.MAX_VALUE / 2 / bytesPerRow ? Long.MAX_VALUE / 2 : rows * bytesPerRow;
        budget.reserve(bytes);
        budget.release(bytes);
        if (rows > Atom.MAX_VALUE) {
            throw new OutOfMemoryError("An intermediate result of " + rows + " rows does not fit in an array");
        }
        return (int) rows;
    }

    /** Returns a length above {@code index} for arrays to grow to, having reserved the added slots. */
    public static int growPast(Budget budget, int index, int length, int bytesPerSlot) {
        int grown = (int) Math.min(Atom.MAX_VALUE, Math.max(index + 4L, 2L * length));
        budget.reserve((long) bytesPerSlot * (grown - length));
        return grown;
    }

    /** Tells the budget that scratch arrays are no longer in use. If they may be another's, see {@link Reservation#free}. */
    public static void free(Budget budget, int[]... arrays) {
        for (int[] array : arrays) {
            release(budget, array, (long) Integer.BYTES * array.length);
        }
    }

    public static void free(Budget budget, long[]... arrays) {
        for (long[] array : arrays) {
            release(budget, array, (long) Long.BYTES * array.length);
        }
    }

    private static <T> T made(Budget budget, T array, long bytes) {
        if (budget instanceof Reservation reservation) {
            reservation.own(array, bytes);
        }
        return array;
    }

    private static void release(Budget budget, Object array, long bytes) {
        if (budget instanceof Reservation reservation) {
            reservation.disown(array);
        }
        budget.release(bytes);
    }
}
