package dev.leastwise.driver.execution.scan;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.encode.Encoding;
import dev.leastwise.driver.execution.encode.SelectedRows;
import dev.leastwise.driver.expr.batch.BatchView;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.OrderKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Some values of a column, taken at random from the rows of a pass, and in the order of a sort key.
 *
 * @param ranks the code of each value, in that order
 * @param rowCount the rows of the pass
 */
record KeySample(int[] ranks, Column values, long rowCount) {
    static KeySample of(OrderKey order, Pass pass, long rowsPerValue, Work work) {
        List<Column> pieces = new ArrayList<>();
        long rowCount = 0;
        for (Sampler sampler : pass.run(view -> new Sampler(view, order.expr(), rowsPerValue, work), true, work)) {
            pieces.addAll(sampler.pieces);
            rowCount += sampler.rowCount;
        }
        Encoding encoding = Encoding.ofRanks(
                List.of(new SelectedRows(Columns.concat(order.expr().type(), pieces, work), null)), work);
        int[] ascending = encoding.codes().get(0);
        Arrays.sort(ascending);
        int nulls = (int) Arrays.stream(ascending).filter(code -> code < 0).count();
        int[] ranks = new int[ascending.length];
        Arrays.fill(ranks, -1);
        for (int i = 0; i < ranks.length - nulls; i++) {
            ranks[i + (order.nullsFirst() ? nulls : 0)] =
                    ascending[order.descending() ? ranks.length - 1 - i : nulls + i];
        }
        return new KeySample(ranks, encoding.values(), rowCount);
    }

    int size() {
        return ranks.length;
    }

    /** Returns the value at a place in the order, or null if it is NULL or the place is outside the sample. */
    Expr.@Nullable Literal at(double place) {
        return place < 0 || place >= ranks.length || ranks[(int) place] < 0
                ? null
                : new Expr.Literal(values.cell(ranks, (int) place).stored(), values.type());
    }

    private static final class Sampler implements Pass.Visitor {
        private final BatchView view;
        private final int slot;
        private final long rowsPerValue;
        private final Work work;
        private final List<Column> pieces = new ArrayList<>();
        private final int[] taken = new int[BatchView.BLOCK];
        private long rowCount;

        Sampler(BatchView view, Expr column, long rowsPerValue, Work work) {
            this.view = view;
            this.slot = view.slotOf(column);
            this.rowsPerValue = rowsPerValue;
            this.work = work;
        }

        /** Takes one row of each stretch. The choice depends on the position alone, and so not on the threads. */
        @Override
        public void visit(int[] rows, int count, long origin) {
            SplittableRandom random = new SplittableRandom(origin + rows[0]);
            int size = 0;
            for (long start = 0; start < count; start += rowsPerValue) {
                long place = start + random.nextLong(rowsPerValue);
                if (place < count) {
                    taken[size++] = rows[(int) place];
                }
            }
            if (size > 0) {
                pieces.add(Columns.compact(Columns.gather(view.column(slot), Arrays.copyOf(taken, size), work), work));
            }
            rowCount += count;
        }
    }
}
