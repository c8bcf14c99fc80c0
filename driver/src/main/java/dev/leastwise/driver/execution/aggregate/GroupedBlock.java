package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.expr.batch.BatchView;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.grouping.ExactSums;
import java.util.Arrays;

/** The groups of a block of rows. Where groups are few, their sizes are counted once for all the aggregates. */
final class GroupedBlock {
    private static final int FEW = BatchView.BLOCK / 8;
    private static final long[] ONES = new long[BatchView.BLOCK];
    private static final int[] EACH = new int[FEW];

    static {
        Arrays.fill(ONES, 1);
        Arrays.setAll(EACH, group -> group);
    }

    /** The group of each row. */
    final int[] groups = new int[BatchView.BLOCK];

    int rowCount;

    /** Is above every group. */
    int groupCount;

    private final long[] sizes = new long[FEW];

    /** Says that the groups have been filled in. */
    void set(int rows, int groupsSoFar) {
        rowCount = rows;
        groupCount = groupsSoFar;
        if (groupCount == 1) {
            sizes[0] = rows;
        } else if (groupCount <= FEW) {
            Arrays.fill(sizes, 0, groupCount, 0);
            for (int i = 0; i < rows; i++) {
                sizes[groups[i]]++;
            }
        }
    }

    /** Adds 1 to its group's count for each row. */
    void count(ExactSums counts, Budget budget) {
        if (groupCount <= FEW) {
            counts.addAll(EACH, sizes, groupCount, groupCount, budget);
        } else {
            counts.addAll(groups, ONES, rowCount, groupCount, budget);
        }
    }
}
