package dev.leastwise.driver.execution.scan;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.expr.batch.BatchView;
import dev.leastwise.driver.format.TableSegment;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.memory.Allocate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table around some positions of an order, found without sorting it. One pass samples the first sort key, which
 * brackets the positions. A second keeps the rows within the bracket, with all their ties, and counts those before it.
 *
 * @param before how many rows of the order come before these
 * @param toTheEnd whether none comes after them
 */
public record MiddleRows(Excerpt rows, long before, long count, boolean toTheEnd) {
    private static final int SAMPLE = 1 << 15;

    /** In standard deviations of the sample's ranks, so that a bracket misses once in 15,000 times. */
    private static final int MARGIN = 4;

    /** A bracket with more than one row in so many is mostly ties, and no cheaper than the index. */
    private static final int WIDEST_SHARE = 8;

    /** Returns null if that would not pay, or the sample misled. */
    public static @Nullable MiddleRows find(RankedJoin join, long from, long to, Context context) {
        OrderKey order = join.order().get(0);
        ScannedColumns columns = ScannedColumns.of(
                (Source.Scan) join.sources().get(0), Lists.concat(join.where(), List.of(order.expr())));
        if (!(order.expr() instanceof Expr.ColumnRef)
                || columns.isAtHand(context)
                || !columns.isColumnar(context.memory())) {
            return null;
        }
        try (QueryMemory memory = context.memory().child()) {
            columns.checkTypes(true, memory);
            MiddleRows found = Failure.unlessAValueFails(() -> find(join, columns, from, to, memory));
            return found != null && found.covers(from, to) ? found : null;
        }
    }

    public boolean covers(long from, long to) {
        return before <= from && (to <= before + count || toTheEnd);
    }

    private static @Nullable MiddleRows find(RankedJoin join, ScannedColumns columns, long from, long to, Work work) {
        OrderKey order = join.order().get(0);
        long size = columns.scan().table().rowCount(work);
        List<TableSegment> segments = columns.segments(join.where(), work);
        KeySample sample =
                KeySample.of(order, Pass.overSegments(columns, segments, join.where()), size / SAMPLE + 1, work);
        double margin = MARGIN * Math.sqrt(sample.size()) / 2 + 1;
        double share = (double) sample.size() / (double) Math.max(1, sample.rowCount());
        Expr.Literal first = sample.at((double) from * share - margin);
        Expr.Literal last = sample.at((double) to * share + margin);
        // Rows are counted from the end that has no NULLs, since a NULL passes no comparison.
        Operator inward = order.descending() == order.nullsFirst() ? Operator.LESS : Operator.GREATER;
        Expr.Literal near = order.nullsFirst() ? last : first;
        Expr.Literal far = order.nullsFirst() ? first : last;
        List<Expr> reached = far == null
                ? join.where()
                : Lists.concat(
                        join.where(),
                        List.of(new Expr.Compare(
                                inward == Operator.LESS ? Operator.LESS_OR_EQUAL : Operator.GREATER_OR_EQUAL,
                                order.expr(),
                                far)));
        Expr passed = near == null ? Expr.Literal.FALSE : new Expr.Compare(inward, order.expr(), near);
        long most = Math.min(size / WIDEST_SHARE, Limits.LOADED_ROWS / 2);
        List<Bracket> parts = Pass.overSegments(columns, segments, reached)
                .run(view -> new Bracket(view, passed, most, work), true, work);
        long count = 0;
        long outside = 0;
        for (Bracket part : parts) {
            count += part.count;
            outside += part.outside;
        }
        if (count > most) {
            return null;
        }
        long before = order.nullsFirst() ? sample.rowCount() - outside - count : outside;
        Object choice = List.of(MiddleRows.class, Excerpt.anonymous(Lists.concat(reached, List.of(passed))));
        return new MiddleRows(
                new PickedRows(columns.scan().table(), segments, positions(parts, count, work), choice),
                before,
                count,
                before + count == sample.rowCount());
    }

    private static long[] positions(List<Bracket> parts, long count, Work work) {
        long[] positions = Allocate.longs(work, count);
        int size = 0;
        for (Bracket part : parts) {
            System.arraycopy(part.positions, 0, positions, size, (int) part.count);
            size += (int) part.count;
        }
        Arrays.sort(positions);
        return positions;
    }

    /** Counts the rows that meet a condition, and keeps the positions of the others unless they are too many. */
    private static final class Bracket implements Pass.Visitor {
        private final BatchView view;
        private final Expr passed;
        private final long most;
        private final Work work;
        private final int[] early = new int[BatchView.BLOCK];
        private long[] positions = {};
        private long count;
        private long outside;

        Bracket(BatchView view, Expr passed, long most, Work work) {
            this.view = view;
            this.passed = passed;
            this.most = most;
            this.work = work;
        }

        @Override
        public void visit(int[] rows, int size, long origin) {
            System.arraycopy(rows, 0, early, 0, size);
            int skipped = view.keep(passed, early, size);
            outside += skipped;
            if (count + size - skipped > most) {
                count += size - skipped;
                return;
            } else if (count + size > positions.length) {
                positions = Arrays.copyOf(
                        positions, Allocate.growPast(work, (int) count + size, positions.length, Long.BYTES));
            }
            addOthers(rows, size, skipped, origin);
        }

        private void addOthers(int[] rows, int size, int skipped, long origin) {
            for (int i = 0, next = 0; i < size; i++) {
                if (next < skipped && early[next] == rows[i]) {
                    next++;
                } else {
                    positions[(int) count++] = origin + rows[i];
                }
            }
        }
    }
}
