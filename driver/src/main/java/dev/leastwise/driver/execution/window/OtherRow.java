package dev.leastwise.driver.execution.window;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.execution.cursor.NumberedCursor;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.WindowFunction;
import dev.leastwise.driver.plan.WindowFunction.Kind;
import dev.leastwise.engine.Budget;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The functions that give the value of another row: the n-th of some spans, from one of their ends. */
final class OtherRow implements Function<BigInteger, @Nullable Object> {
    private final WindowFunction function;
    private final Budget budget;
    private final Runs partitions;
    private final Frames frames;
    private final NumberedCursor probe;
    private final Cell value;
    private final Cell number;
    private final Cell otherwise;

    /** The last stretch of NULLs that was met, so that IGNORE NULLS passes a long one only once. */
    private BigInteger nullsFrom = BigInteger.ZERO;

    private BigInteger nullsTo = BigInteger.ZERO;

    OtherRow(WindowFunction function, WindowRows rows) {
        List<Expr> arguments = function.arguments();
        this.function = function;
        this.budget = rows.memory;
        this.partitions = rows.partitions();
        this.frames = new Frames(function.frame(), rows);
        this.probe = rows.probe();
        this.value = rows.cell(arguments.get(0), probe);
        this.number = rows.cell(arguments.size() > 1 ? arguments.get(1) : Typing.literal(1L), rows.current());
        this.otherwise = rows.cell(arguments.size() > 2 ? arguments.get(2) : Expr.Literal.NULL, rows.current());
    }

    @Override
    public @Nullable Object apply(BigInteger position) {
        if (!number.evaluate()) {
            return null;
        }
        BigInteger n = BigInteger.valueOf(number.whole);
        BigInteger found = function.kind() == Kind.LAG || function.kind() == Kind.LEAD
                ? neighbour(position, function.kind() == Kind.LAG ? n.negate() : n)
                : n.signum() > 0 ? nth(frames.around(position), n, function.kind() == Kind.LAST_VALUE ? -1 : 1) : null;
        return found != null && probe.moveTo(found) ? value.stored() : otherwise.stored();
    }

    private @Nullable BigInteger neighbour(BigInteger position, BigInteger distance) {
        BigInteger next = position.add(BigInteger.ONE);
        if (distance.signum() <= 0) {
            return distance.signum() == 0
                    ? position
                    : nth(List.of(new Span(partitions.start(position), position)), distance.negate(), -1);
        }
        BigInteger end =
                function.ignoresNulls() ? partitions.end(position) : partitions.clamp(position, next.add(distance));
        return nth(List.of(new Span(next, end)), distance, 1);
    }

    private @Nullable BigInteger nth(List<Span> spans, BigInteger n, int direction) {
        BigInteger left = n;
        BigInteger step = BigInteger.valueOf(direction);
        for (int i = 0; i < spans.size(); i++) {
            Span span = spans.get(direction > 0 ? i : spans.size() - 1 - i);
            BigInteger row = direction > 0 ? span.from() : span.end().subtract(BigInteger.ONE);
            if (!function.ignoresNulls()) {
                if (left.compareTo(span.size()) <= 0) {
                    return row.add(left.subtract(BigInteger.ONE).multiply(step));
                }
                left = left.subtract(span.size());
                continue;
            }
            while (row.compareTo(span.from()) >= 0 && row.compareTo(span.end()) < 0) {
                if (isNull(row)) {
                    row = direction > 0 ? nullsTo : nullsFrom.subtract(BigInteger.ONE);
                } else if (left.equals(BigInteger.ONE)) {
                    return row;
                } else {
                    left = left.subtract(BigInteger.ONE);
                    row = row.add(step);
                }
            }
        }
        return null;
    }

    /** Afterwards a NULL lies in the known stretch. */
    private boolean isNull(BigInteger row) {
        if (row.compareTo(nullsFrom) >= 0 && row.compareTo(nullsTo) < 0) {
            return true;
        }
        budget.checkpoint();
        if (probe.moveTo(row) && value.evaluate()) {
            return false;
        }
        BigInteger next = row.add(BigInteger.ONE);
        boolean adjacent = row.equals(nullsTo) || next.equals(nullsFrom);
        nullsFrom = adjacent ? nullsFrom.min(row) : row;
        nullsTo = adjacent ? nullsTo.max(next) : next;
        return true;
    }
}
