package dev.leastwise.driver.expr.batch;

import java.util.function.IntPredicate;

/**
 * One test on a block of rows. The loops store every row and advance only past those that pass, so they have no branch
 * that depends on the data.
 */
@FunctionalInterface
interface RowFilter {
    /** Moves those of the first {@code count} rows that pass to the front, in order, and returns their number. */
    int keep(int[] rows, int count);

    static RowFilter of(IntPredicate test) {
        return (rows, count) -> {
            int kept = 0;
            for (int i = 0; i < count; i++) {
                int row = rows[i];
                rows[kept] = row;
                kept += test.test(row) ? 1 : 0;
            }
            return kept;
        };
    }
}
