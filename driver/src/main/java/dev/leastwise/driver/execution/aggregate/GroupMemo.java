package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.expr.batch.BatchView;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the group of each combination of values in the columns that the keys read, where a batch has few: dictionary
 * codes, or integers that lie close together. The keys are then computed and hashed once for each combination.
 */
final class GroupMemo {
    private static final int MOST_COMBINATIONS = 1 << 15;

    private final BatchView view;
    private final int[] slots;
    private final long[] least;
    private final int[] spans;

    /** One more than the group, or 0. */
    private int[] known = {};

    private boolean narrow;

    GroupMemo(BatchView view, List<Expr> keys) {
        this.view = view;
        this.slots = Exprs.find(keys, Expr.ColumnRef.class).stream()
                .mapToInt(view::slotOf)
                .toArray();
        this.least = new long[slots.length];
        this.spans = new int[slots.length];
    }

    /** Forgets all, and measures the rows of the next batch. */
    void reset(int from, int to) {
        long combinations = 1;
        for (int i = 0; i < slots.length && combinations <= MOST_COMBINATIONS; i++) {
            combinations *= measure(i, from, to);
        }
        narrow = combinations <= MOST_COMBINATIONS;
        if (narrow && combinations > known.length) {
            known = new int[Integer.highestOneBit((int) combinations) << 1];
        } else if (narrow) {
            Arrays.fill(known, 0, (int) combinations, 0);
        }
    }

    /** Returns how many values a column may have, with NULL, or too many. */
    private int measure(int input, int from, int to) {
        Column column = view.column(slots[input]);
        int[] ints = intsOf(column);
        long low = Long.MAX_VALUE;
        long high = Long.MIN_VALUE;
        if (column instanceof Column.Dictionary coded && coded.entries().size() < BatchView.BLOCK) {
            low = -1;
            high = coded.entries().size() - 1;
        } else if (ints != null) {
            for (int row = from; row < to; row++) {
                low = Math.min(low, ints[row]);
                high = Math.max(high, ints[row]);
            }
        } else if (column instanceof Column.Longs longs) {
            long[] values = longs.values();
            for (int row = from; row < to; row++) {
                low = Math.min(low, values[row]);
                high = Math.max(high, values[row]);
            }
        }
        boolean close = low <= high && Long.compareUnsigned(high - low, MOST_COMBINATIONS) < 0;
        least[input] = low;
        spans[input] = close ? (int) (high - low) + (Columns.nullFlags(column) == null ? 1 : 2) : MOST_COMBINATIONS + 1;
        return spans[input];
    }

    private static int @Nullable [] intsOf(Column column) {
        if (column instanceof Column.Dictionary coded) {
            return coded.codes();
        }
        return column instanceof Column.Ints ints ? ints.values() : null;
    }

    /** Finds the group of each row, asking {@code groupOfRow} in the order of the rows for those that are not known. */
    void find(int[] rows, int count, int[] groups, IntUnaryOperator groupOfRow) {
        if (!narrow) {
            for (int i = 0; i < count; i++) {
                groups[i] = groupOfRow.applyAsInt(rows[i]);
            }
            return;
        }
        Arrays.fill(groups, 0, count, 0);
        for (int input = 0; input < slots.length; input++) {
            combine(input, rows, count, groups);
        }
        for (int i = translate(groups, 0, count); i < count; i = translate(groups, i, count)) {
            known[groups[i]] = groupOfRow.applyAsInt(rows[i]) + 1;
        }
    }

    private void combine(int input, int[] rows, int count, int[] combinations) {
        Column column = view.column(slots[input]);
        boolean[] nulls = Columns.nullFlags(column);
        int[] ints = intsOf(column);
        long[] longs = column instanceof Column.Longs wide ? wide.values() : new long[0];
        int span = spans[input];
        long low = least[input];
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int value = (int) ((ints != null ? ints[row] : longs[row]) - low);
            combinations[i] = combinations[i] * span + (nulls != null && nulls[row] ? span - 1 : value);
        }
    }

    /** Turns combinations into groups, up to the first that has none, and returns its index. */
    private int translate(int[] combinations, int from, int count) {
        for (int i = from; i < count; i++) {
            int group = known[combinations[i]] - 1;
            if (group < 0) {
                return i;
            }
            combinations[i] = group;
        }
        return count;
    }
}
