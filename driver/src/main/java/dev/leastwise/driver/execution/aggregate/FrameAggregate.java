package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.execution.cursor.NumberedCursor;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.plan.Expr;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An aggregate of the rows at some positions of a cursor. It is quickest when those move forwards a little at a time. */
public interface FrameAggregate {
    /** Takes spans that are disjoint, ascending and bounded, and as many of them each time. Returns the stored form. */
    @Nullable
    Object over(List<Span> frame);

    /** Takes the cells of the aggregate's operands, which read {@code rows}. */
    static FrameAggregate of(
            Expr.Aggregate aggregate, NumberedCursor rows, Function<Expr, Cell> cells, QueryMemory memory) {
        FrameRows values = new FrameRows(rows, cells.apply(aggregate.operand()), memory);
        Fold<?> fold = Fold.of(aggregate, cells);
        if (fold != null) {
            return SlidingFold.of(fold, values);
        } else if (aggregate.distinct()
                ? aggregate.function() == Expr.Aggregate.Function.COUNT
                : Quantiles.isPercentile(aggregate)) {
            return new SortedFrame(aggregate, values);
        }
        return new FrameAggregate() {
            private List<Span> last = List.of();
            private @Nullable Object result;

            @Override
            public @Nullable Object over(List<Span> frame) {
                if (!frame.equals(last)) {
                    try (QueryMemory scratch = memory.child()) {
                        Accumulator accumulator = Accumulators.of(List.of(aggregate), cells, scratch)
                                .get(0);
                        frame.forEach(span -> values.forEach(
                                span.from(), span.end(), value -> accumulator.add(0, value, values.once())));
                        result = accumulator.result(0, aggregate);
                        last = frame;
                    }
                }
                return result;
            }
        };
    }
}
