package dev.leastwise.driver.execution.scan;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.execution.encode.TextBytes;
import dev.leastwise.driver.expr.batch.BatchView;
import dev.leastwise.driver.expr.batch.Numbers;
import dev.leastwise.driver.format.TableSegment;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Source;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows of a table that can be among its first few in some order, in one pass over the first sort key. Each
 * key is cut down to a long that never reverses two rows, and all rows that tie with the last wanted one are kept, so
 * sorting just these gives the rows, and the order of ties, that sorting the table would.
 */
public final class BestRows implements Pass.Visitor {
    /** Beyond this many rows, an index is worth building. */
    private static final int MOST_WANTED = 1 << 12;

    private static final int MOST_KEPT = 1 << 15;

    private final BatchView view;
    private final OrderKey order;
    private final @Nullable Numbers numbers;
    private final long[] block = new long[BatchView.BLOCK];

    /** The least keys so far, with the greatest of them at the root. */
    private final long[] heap;

    private long[] keys = new long[BatchView.BLOCK];
    private long[] positions = new long[BatchView.BLOCK];
    private int size;

    /** Says that a tie is too large to keep, or that a key has no long. */
    private static final class GivenUp extends RuntimeException {
        private static final long serialVersionUID = 1L;

        GivenUp() {
            super(null, null, false, false);
        }
    }

    private BestRows(BatchView view, OrderKey order, int wanted) {
        this.view = view;
        this.order = order;
        this.numbers = Numbers.canHold(order.expr().type()) ? Numbers.of(order.expr(), view) : null;
        this.heap = new long[wanted];
        Arrays.fill(heap, Long.MAX_VALUE);
    }

    /** Returns whether a page is small enough to find without an index. */
    public static boolean isSmall(Span page) {
        return page.to() != null && page.size().compareTo(BigInteger.valueOf(MOST_WANTED)) <= 0;
    }

    /** Returns the rows of a join of one table that hold its first {@code wanted}, or null if that would not pay. */
    public static @Nullable Excerpt find(LogicalPlan.RankedJoin join, int wanted, Context context) {
        OrderKey order = join.order().get(0);
        ScannedColumns columns = ScannedColumns.of(
                (Source.Scan) join.sources().get(0), Lists.concat(join.where(), List.of(order.expr())));
        boolean hasKey = Numbers.canHold(order.expr().type()) || order.expr() instanceof Expr.ColumnRef;
        if (!hasKey || columns.isAtHand(context) || !columns.isColumnar(context.memory())) {
            return null;
        }
        try (QueryMemory memory = context.memory().child()) {
            columns.checkTypes(true, memory);
            List<TableSegment> segments = columns.segments(join.where(), memory);
            List<BestRows> found = Failure.unlessAValueFails(() -> Pass.overSegments(columns, segments, join.where())
                    .run(view -> new BestRows(view, order, wanted), true, memory));
            return found == null
                    ? null
                    : new PickedRows(
                            columns.scan().table(), segments, positions(found), List.of(join.exprs(), order, wanted));
        } catch (GivenUp e) {
            return null;
        }
    }

    private static long[] positions(List<BestRows> found) {
        if (found.isEmpty()) {
            return new long[0];
        }
        BestRows all = found.get(0);
        for (BestRows other : found.subList(1, found.size())) {
            for (int i = 0; i < other.size; i++) {
                all.offer(other.keys[i], other.positions[i]);
            }
        }
        all.dropBeaten();
        long[] positions = Arrays.copyOf(all.positions, all.size);
        Arrays.sort(positions);
        return positions;
    }

    @Override
    public void visit(int[] rows, int count, long origin) {
        if (numbers == null) {
            readPrefixes(view.column(view.slotOf(order.expr())), rows, count);
        } else if (numbers.tryCompute(rows, count)) {
            readNumbers(numbers, count);
        } else {
            throw new GivenUp();
        }
        for (int i = nextOffer(0, count); i < count; i = nextOffer(i + 1, count)) {
            offer(block[i], origin + rows[i]);
        }
    }

    private int nextOffer(int from, int count) {
        long worst = heap[0];
        int i = from;
        while (i < count && block[i] > worst) {
            i++;
        }
        return i;
    }

    private void readNumbers(Numbers values, int count) {
        long flip = order.descending() ? -1 : 0;
        boolean real = values.reals.length > 0;
        for (int i = 0; i < count; i++) {
            block[i] = (real ? Values.orderKey(values.reals[i]) : values.wholes[i]) ^ flip;
        }
        for (int i = 0; values.hasNulls && i < count; i++) {
            block[i] = values.nulls[i] ? keyOfNull() : block[i];
        }
    }

    private void readPrefixes(Column column, int[] rows, int count) {
        long flip = order.descending() ? -1 : 0;
        int[] codes = column instanceof Column.Dictionary coded ? coded.codes() : null;
        Column.Text text = column instanceof Column.Dictionary coded ? coded.entries() : (Column.Text) column;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            block[i] = column.isNull(row)
                    ? keyOfNull()
                    : TextBytes.sortKey(text, codes == null ? row : codes[row], 0) ^ flip;
        }
    }

    private long keyOfNull() {
        return order.nullsFirst() ? Long.MIN_VALUE : Long.MAX_VALUE;
    }

    private void offer(long key, long position) {
        if (key > heap[0]) {
            return;
        } else if (size == keys.length) {
            makeRoom();
        }
        keys[size] = key;
        positions[size++] = position;
        int at = 0;
        for (int child = 1; child < heap.length; child = 2 * at + 1) {
            child += child + 1 < heap.length && heap[child + 1] > heap[child] ? 1 : 0;
            if (heap[child] <= key) {
                break;
            }
            heap[at] = heap[child];
            at = child;
        }
        heap[at] = key;
    }

    private void makeRoom() {
        dropBeaten();
        if (size > MOST_KEPT) {
            throw new GivenUp();
        } else if (2 * size > keys.length) {
            keys = Arrays.copyOf(keys, 2 * keys.length);
            positions = Arrays.copyOf(positions, keys.length);
        }
    }

    private void dropBeaten() {
        int kept = 0;
        for (int i = 0; i < size; i++) {
            keys[kept] = keys[i];
            positions[kept] = positions[i];
            kept += keys[kept] <= heap[0] ? 1 : 0;
        }
        size = kept;
    }
}
