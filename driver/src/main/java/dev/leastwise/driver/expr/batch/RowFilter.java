package dev.leastwise.driver.expr.batch;

import dev.leastwise.engine.Budget;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * One test on a batch of rows. The loops store every row and advance only past those that pass, so they have no branch
 * that depends on the data.
 */
@FunctionalInterface
interface RowFilter {
    /** Moves those of the first {@code count} rows that pass to the front, in order, and returns their number. */
    int keep(int[] rows, int count);

    /** Applies some filters in turn. */
    static int keep(List<RowFilter> chain, int[] rows, int count, Budget budget) {
        int left = count;
        for (int i = 0; i < chain.size() && left > 0; i++) {
            budget.checkpoint();
            left = chain.get(i).keep(rows, left);
        }
        return left;
    }

    /** Takes a test that is quick whatever the query. */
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
