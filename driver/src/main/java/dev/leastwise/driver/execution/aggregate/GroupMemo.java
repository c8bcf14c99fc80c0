package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.expr.batch.BatchView;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the group of each combination of values in the columns that the keys read, where those are dictionary codes
 * or integers that lie close together. The keys are then computed and hashed once for each combination.
 */
final class GroupMemo {
    /** So many are cheap to forget with each batch. */
    private static final int FEW = 1 << 15;

    private static final int MOST = 1 << 21;

    /** More than a few combinations are laid out only after one row has been met for so many of them. */
    private static final int COMBINATIONS_PER_ROW = 32;

    /** The values that a column may have. One more place stands for NULL. */
    private record Reach(long least, long greatest, boolean coded) {
        double places() {
            return Long.compareUnsigned(greatest - least, MOST) < 0 ? greatest - least + 2.0 : Double.POSITIVE_INFINITY;
        }

        /** The codes of another batch mean other values. */
        boolean covers(Reach other) {
            return !coded && least <= other.least && other.greatest <= greatest;
        }

        /** Leaves room for the values that later batches are likely to add. */
        Reach widened() {
            long margin = (greatest - least) / 8;
            return least - margin <= least && greatest + margin >= greatest
                    ? new Reach(least - margin, greatest + margin, coded)
                    : this;
        }
    }

    private final BatchView view;
    private final Budget budget;
    private final int[] slots;

    /** The reach of each column, or null while the combinations are too many. */
    private @Nullable List<Reach> layout;

    /** One more than the group, or 0. */
    private int[] known = {};

    private long rowsSinceLayout;

    GroupMemo(BatchView view, List<Expr> keys, Budget budget) {
        this.view = view;
        this.budget = budget;
        this.slots = Exprs.find(keys, Expr.ColumnRef.class).stream()
                .mapToInt(view::slotOf)
                .toArray();
    }

    /** Makes ready for some rows of the view, keeping what is known if it can. */
    void prepare(int from, int to) {
        rowsSinceLayout += to - from;
        List<Reach> needed = new ArrayList<>();
        boolean covered = layout != null;
        boolean lasting = true;
        for (int slot : slots) {
            Reach reach = measure(view.column(slot), from, to);
            covered =
                    covered && Objects.requireNonNull(layout).get(needed.size()).covers(reach);
            lasting &= !reach.coded;
            needed.add(reach);
        }
        if (covered) {
            return;
        }
        List<Reach> wider = lasting && combinations(needed) > FEW ? Lists.map(needed, Reach::widened) : needed;
        double affordable = Math.min(Math.min(MOST, COMBINATIONS_PER_ROW * rowsSinceLayout), budget.available() / 64);
        layout = combinations(wider) <= Math.max(FEW, lasting ? affordable : 0) ? wider : null;
        if (layout != null) {
            rowsSinceLayout = 0;
            forget((int) combinations(wider));
        }
    }

    private static double combinations(List<Reach> reaches) {
        double product = 1;
        for (Reach reach : reaches) {
            product *= reach.places();
        }
        return product;
    }

    private void forget(int combinations) {
        if (combinations > known.length) {
            Allocate.free(budget, known);
            known = Allocate.ints(budget, Math.max(combinations, Math.min(FEW, 2 * combinations)));
        } else {
            Arrays.fill(known, 0, combinations, 0);
        }
    }

    private static Reach measure(Column column, int from, int to) {
        int[] ints = intsOf(column);
        if (column instanceof Column.Dictionary coded && coded.entries().size() < BatchView.BLOCK) {
            return new Reach(-1, coded.entries().size() - 1, true);
        } else if (ints == null && !(column instanceof Column.Longs)) {
            return new Reach(Long.MIN_VALUE, Long.MAX_VALUE, true);
        }
        long[] longs = longsOf(column);
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (int row = from; row < to; row++) {
            long value = ints != null ? ints[row] : longs[row];
            least = Math.min(least, value);
            greatest = Math.max(greatest, value);
        }
        return new Reach(least, greatest, column instanceof Column.Dictionary);
    }

    private static long[] longsOf(Column column) {
        return column instanceof Column.Longs longs ? longs.values() : new long[0];
    }

    private static int @Nullable [] intsOf(Column column) {
        if (column instanceof Column.Dictionary coded) {
            return coded.codes();
        }
        return column instanceof Column.Ints ints ? ints.values() : null;
    }

    /** Finds the group of each row, asking {@code groupOfRow} in the order of the rows for those that are not known. */
    void find(int[] rows, int count, int[] groups, IntUnaryOperator groupOfRow) {
        List<Reach> reaches = layout;
        if (reaches == null) {
            for (int i = 0; i < count; i++) {
                groups[i] = groupOfRow.applyAsInt(rows[i]);
            }
            return;
        }
        Arrays.fill(groups, 0, count, 0);
        for (int input = 0; input < slots.length; input++) {
            combine(view.column(slots[input]), reaches.get(input), rows, count, groups);
        }
        for (int i = translate(groups, 0, count); i < count; i = translate(groups, i, count)) {
            known[groups[i]] = groupOfRow.applyAsInt(rows[i]) + 1;
        }
    }

    private static void combine(Column column, Reach reach, int[] rows, int count, int[] combinations) {
        boolean[] nulls = Columns.nullFlags(column);
        int[] ints = intsOf(column);
        long[] longs = longsOf(column);
        int span = (int) reach.places();
        long low = reach.least;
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
