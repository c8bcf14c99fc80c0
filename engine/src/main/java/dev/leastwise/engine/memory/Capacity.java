package dev.leastwise.engine.memory;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;

/** Guards the arrays whose length depends on the size of a result. */
public final class Capacity {
    private Capacity() {}

    /** Returns {@code rows} as an array length, once the budget has agreed to the whole need. Reserves nothing. */
    public static int rows(long rows, int bytesPerRow, Budget budget) {
        long bytes = rows > Long.MAX_VALUE / 2 / bytesPerRow ? Long.MAX_VALUE / 2 : rows * bytesPerRow;
        budget.reserve(bytes);
        budget.release(bytes);
        if (rows > Atom.MAX_VALUE) {
            throw new OutOfMemoryError("An intermediate result of " + rows + " rows does not fit in an array");
        }
        return (int) rows;
    }

    /** Returns a copy of {@code array} with another length, and gives the old one back to the budget. */
    public static int[] resize(int[] array, int length, Budget budget) {
        if (length == array.length) {
            return array;
        }
        int[] resized = Allocate.ints(budget, length);
        System.arraycopy(array, 0, resized, 0, Math.min(length, array.length));
        Allocate.free(budget, array);
        return resized;
    }
}
