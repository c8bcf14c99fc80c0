package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.execution.cursor.Positions;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.plan.Expr;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A percentile or COUNT(DISTINCT) of a frame, whose values it keeps in order as rows enter and leave. */
final class SortedFrame implements FrameAggregate {
    /** Inserting more rows than this at once is slower than sorting them in. */
    private static final int MOST_INSERTED = 64;

    private final Expr.Aggregate aggregate;
    private final FrameRows rows;
    private final Holding held;
    private final List<Object> values = new ArrayList<>();
    private int distinct;

    /** What the values are those of; empty if a failure has left that unknown. */
    private List<Span> current = List.of();

    SortedFrame(Expr.Aggregate aggregate, FrameRows rows) {
        this.aggregate = aggregate;
        this.rows = rows;
        this.held = new Holding(rows.budget());
    }

    @Override
    public @Nullable Object over(List<Span> frame) {
        List<Span> before = current;
        current = List.of();
        if (isNear(before, frame)) {
            slide(before, frame);
        } else {
            fill(frame);
        }
        current = frame;
        return aggregate.distinct()
                ? Rebind.storedCount(BigInteger.valueOf(distinct), aggregate.type())
                : Quantiles.of(
                        aggregate, BigInteger.valueOf(values.size()), position -> values.get(position.intValue()));
    }

    private boolean isNear(List<Span> before, List<Span> after) {
        BigInteger moved = BigInteger.ZERO;
        for (int i = 0; i < before.size(); i++) {
            moved = moved.add(before.get(i).from().subtract(after.get(i).from()).abs())
                    .add(before.get(i).end().subtract(after.get(i).end()).abs());
        }
        return !before.isEmpty() && Positions.saturate(moved) <= MOST_INSERTED;
    }

    /** A span is the rows before its end, less those before its start. All that enter come first, so each that leaves is there. */
    private void slide(List<Span> before, List<Span> after) {
        for (int i = 0; i < after.size(); i++) {
            rows.forEach(before.get(i).end(), after.get(i).end(), this::insert);
            rows.forEach(after.get(i).from(), before.get(i).from(), this::insert);
        }
        for (int i = 0; i < after.size(); i++) {
            rows.forEach(after.get(i).end(), before.get(i).end(), this::remove);
            rows.forEach(before.get(i).from(), after.get(i).from(), this::remove);
        }
    }

    private void insert(Cell cell) {
        Object value = cell.evaluated();
        int found = Collections.binarySearch(values, value, Values::compare);
        held.add(Values.bytesOf(value));
        values.add(found >= 0 ? found : -found - 1, value);
        distinct += found >= 0 ? 0 : 1;
    }

    private void remove(Cell cell) {
        Object value = values.remove(Collections.binarySearch(values, cell.evaluated(), Values::compare));
        held.add(-Values.bytesOf(value));
        distinct -= Collections.binarySearch(values, value, Values::compare) >= 0 ? 0 : 1;
    }

    private void fill(List<Span> frame) {
        values.forEach(value -> held.add(-Values.bytesOf(value)));
        values.clear();
        for (Span span : frame) {
            rows.forEach(span.from(), span.end(), cell -> {
                held.add(Values.bytesOf(cell.evaluated()));
                values.add(cell.evaluated());
            });
        }
        values.sort(Values::compare);
        distinct = 0;
        for (int i = 0; i < values.size(); i++) {
            distinct += i == 0 || Values.compare(values.get(i - 1), values.get(i)) != 0 ? 1 : 0;
        }
    }
}
