package dev.leastwise.driver.execution.window;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.execution.cursor.NumberedCursor;
import dev.leastwise.driver.execution.cursor.Positions;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Frame;
import dev.leastwise.driver.plan.OrderKey;
import java.math.BigInteger;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Finds the rows of one frame. */
final class Frames {
    private final Frame frame;
    private final Runs partitions;
    private final @Nullable Runs ties;
    private final UnaryOperator<BigInteger> start;
    private final UnaryOperator<BigInteger> end;

    Frames(Frame frame, WindowRows rows) {
        this.frame = frame;
        this.partitions = rows.partitions();
        this.ties = frame.exclusion().compareTo(Frame.Exclusion.GROUP) >= 0 ? rows.ties() : null;
        this.start = edge(frame.start(), false, rows);
        this.end = edge(frame.end(), true, rows);
    }

    /** Returns the frame of a row, as ascending spans of which some may be empty. Their number is always the same. */
    List<Span> around(BigInteger position) {
        BigInteger from = start.apply(position);
        BigInteger to = end.apply(position).max(from);
        if (frame.exclusion() == Frame.Exclusion.NO_OTHERS) {
            return List.of(new Span(from, to));
        }
        UnaryOperator<BigInteger> inside = place -> place.max(from).min(to);
        Span own = new Span(inside.apply(position), inside.apply(position.add(BigInteger.ONE)));
        Span before = new Span(from, ties == null ? own.from() : inside.apply(ties.start(position)));
        Span after = new Span(ties == null ? own.end() : inside.apply(ties.end(position)), to);
        return frame.exclusion() == Frame.Exclusion.TIES ? List.of(before, own, after) : List.of(before, after);
    }

    /** Returns what gives the first position of a frame, or the first past it. */
    private UnaryOperator<BigInteger> edge(Frame.Edge edge, boolean past, WindowRows rows) {
        if (edge.isUnbounded()) {
            return past ? partitions::end : partitions::start;
        }
        Cell offset = rows.cell(Objects.requireNonNullElse(edge.offset(), Typing.literal(0L)), rows.current());
        if (frame.unit() == Frame.Unit.ROWS) {
            return position -> partitions.clamp(
                    position,
                    position.add(BigInteger.valueOf(edge.direction() * steps(offset)))
                            .add(past ? BigInteger.ONE : BigInteger.ZERO));
        }
        UnaryOperator<BigInteger> ofTie = past ? rows.ties()::end : rows.ties()::start;
        if (edge.offset() == null) {
            return ofTie;
        }
        return frame.unit() == Frame.Unit.GROUPS
                ? byTies(edge.direction(), offset, past, rows.otherTies())
                : new ByValue(edge.direction(), offset, past, ofTie, rows);
    }

    private static long steps(Cell offset) {
        if (!offset.evaluate() || offset.whole < 0) {
            throw badOffset();
        }
        return offset.whole;
    }

    private static Failure badOffset() {
        return new Failure(SqlState.BAD_ARGUMENT, "The offset of a frame cannot be negative or NULL.");
    }

    private UnaryOperator<BigInteger> byTies(int direction, Cell offset, boolean past, Runs walk) {
        return position -> {
            BigInteger limit = direction < 0 ? partitions.start(position) : partitions.end(position);
            BigInteger row = position;
            for (long left = steps(offset); left > 0; left--) {
                BigInteger edge = direction < 0 ? walk.start(row) : walk.end(row);
                if (edge.equals(limit)) {
                    return limit;
                }
                row = direction < 0 ? edge.subtract(BigInteger.ONE) : edge;
            }
            return past ? walk.end(row) : walk.start(row);
        };
    }

    /** Searches for a value of the sort key, from where the last one was found. */
    private final class ByValue implements UnaryOperator<BigInteger> {
        private final int direction;
        private final Cell target;
        private final boolean past;
        private final UnaryOperator<BigInteger> ofNulls;
        private final OrderKey order;
        private final NumberedCursor probe;
        private final Cell ownKey;
        private final Cell otherKey;
        private BigInteger last = BigInteger.ZERO;

        ByValue(int direction, Cell target, boolean past, UnaryOperator<BigInteger> ofNulls, WindowRows rows) {
            this.direction = direction;
            this.target = target;
            this.past = past;
            this.ofNulls = ofNulls;
            this.order = rows.window.order().get(0);
            this.probe = rows.probe();
            this.ownKey = rows.cell(Objects.requireNonNull(frame.key()), rows.current());
            this.otherKey = rows.cell(frame.key(), probe);
        }

        @Override
        public BigInteger apply(BigInteger position) {
            Object own = ownKey.stored();
            if (own == null) {
                return ofNulls.apply(position);
            }
            Object value = target.stored();
            if (value == null || direction * order.compare(value, own) < 0) {
                throw badOffset();
            }
            BigInteger from = partitions.start(position);
            BigInteger to = partitions.end(position);
            Predicate<BigInteger> isBefore =
                    row -> probe.moveTo(row) && order.compare(otherKey.stored(), value) < (past ? 1 : 0);
            BigInteger guess = last.compareTo(from) >= 0 && last.compareTo(to) <= 0 ? last : position;
            BigInteger ahead = Positions.countWhile(
                    distance -> guess.add(distance).compareTo(to) < 0 && isBefore.test(guess.add(distance)));
            BigInteger previous = guess.subtract(BigInteger.ONE);
            last = ahead.signum() > 0
                    ? guess.add(ahead)
                    : guess.subtract(Positions.countWhile(
                            distance -> previous.subtract(distance).compareTo(from) >= 0
                                    && !isBefore.test(previous.subtract(distance))));
            return last;
        }
    }
}
