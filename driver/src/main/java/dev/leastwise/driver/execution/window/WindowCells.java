package dev.leastwise.driver.execution.window;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.execution.aggregate.FrameAggregate;
import dev.leastwise.driver.execution.cursor.NumberedCursor;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.WindowFunction;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the cell of each window function. */
final class WindowCells {
    private WindowCells() {}

    static Cell of(WindowFunction function, WindowRows rows) {
        NumberedCursor current = rows.current();
        if (function.kind() == WindowFunction.Kind.ROW_NUMBER
                && rows.window.partition().isEmpty()) {
            return current.rowNumber(function.type());
        }
        Function<BigInteger, @Nullable Object> value = switch (function.kind()) {
            case ROW_NUMBER, RANK, PERCENT_RANK, CUME_DIST -> ranked(function, rows);
            case DENSE_RANK -> new DenseRanks(rows).andThen(rank -> count(rank, function.type()));
            case NTILE ->
                tiled(rows.partitions(), rows.cell(function.arguments().get(0), current));
            case LAG, LEAD, FIRST_VALUE, LAST_VALUE, NTH_VALUE -> new OtherRow(function, rows);
            case AGGREGATE ->
                aggregated(Objects.requireNonNull(function.aggregate()), new Frames(function.frame(), rows), rows);
        };
        return new Cell(function.type()) {
            @Override
            public boolean evaluate() {
                return set(value.apply(current.position()));
            }
        };
    }

    private static Function<BigInteger, @Nullable Object> ranked(WindowFunction function, WindowRows rows) {
        Runs partitions = rows.partitions();
        Runs ties = function.kind().isRank() ? rows.ties() : null;
        return position -> {
            BigInteger start = partitions.start(position);
            BigInteger edge = ties == null
                    ? position
                    : function.kind() == WindowFunction.Kind.CUME_DIST ? ties.end(position) : ties.start(position);
            return rank(
                    function.kind(),
                    function.type(),
                    edge.subtract(start),
                    () -> partitions.end(position).subtract(start));
        };
    }

    /**
     * Returns a rank in stored form.
     *
     * @param passed the rows before the current tie, or for CUME_DIST those up to its end
     */
    static Object rank(WindowFunction.Kind kind, SqlType type, BigInteger passed, Supplier<BigInteger> partitionSize) {
        if (kind.countsFromStart()) {
            return count(passed.add(BigInteger.ONE), type);
        }
        BigInteger whole = kind == WindowFunction.Kind.CUME_DIST
                ? partitionSize.get()
                : partitionSize.get().subtract(BigInteger.ONE);
        return whole.signum() <= 0 ? 0.0 : passed.doubleValue() / whole.doubleValue();
    }

    /** A type that is too narrow is widened before the first row, wherever a count can tell. */
    private static Object count(BigInteger count, SqlType type) {
        if (type.storage() == SqlType.Storage.OBJECT) {
            return new BigDecimal(count);
        } else if (count.bitLength() >= Long.SIZE) {
            throw new Failure(SqlState.OUT_OF_RANGE, "A window function of this row does not fit in a BIGINT.");
        }
        return count.longValue();
    }

    /** The first tiles have one row more than the others. */
    private static Function<BigInteger, @Nullable Object> tiled(Runs partitions, Cell tiles) {
        return position -> {
            if (!tiles.evaluate()) {
                return null;
            } else if (tiles.whole <= 0) {
                throw new Failure(SqlState.BAD_ARGUMENT, "NTILE needs a number above 0, not " + tiles.whole + ".");
            }
            BigInteger start = partitions.start(position);
            BigInteger[] sizeAndLonger =
                    partitions.end(position).subtract(start).divideAndRemainder(BigInteger.valueOf(tiles.whole));
            BigInteger place = position.subtract(start);
            BigInteger tile = place.divide(sizeAndLonger[0].add(BigInteger.ONE));
            return 1
                    + (tile.compareTo(sizeAndLonger[1]) < 0
                                    ? tile
                                    : place.subtract(sizeAndLonger[1]).divide(sizeAndLonger[0]))
                            .longValue();
        };
    }

    private static Function<BigInteger, @Nullable Object> aggregated(
            Expr.Aggregate aggregate, Frames frames, WindowRows rows) {
        if (aggregate.countsRows()) {
            return position -> count(
                    frames.around(position).stream().map(Span::size).reduce(BigInteger.ZERO, BigInteger::add),
                    aggregate.type());
        }
        NumberedCursor probe = rows.probe();
        FrameAggregate values = FrameAggregate.of(aggregate, probe, operand -> rows.cell(operand, probe), rows.memory);
        return position -> values.over(frames.around(position));
    }

    /** Counts ties, from the one that was asked about last if that lies in the same partition. */
    private static final class DenseRanks implements Function<BigInteger, BigInteger> {
        private final Runs partitions;
        private final Runs ties;
        private BigInteger partition = BigInteger.ZERO;
        private BigInteger tie = BigInteger.ZERO;
        private long rank = 1;

        DenseRanks(WindowRows rows) {
            this.partitions = rows.partitions();
            this.ties = rows.otherTies();
        }

        @Override
        public BigInteger apply(BigInteger position) {
            if (!partitions.start(position).equals(partition)) {
                partition = partitions.start(position);
                tie = partition;
                rank = 1;
            }
            for (; tie.compareTo(position) > 0; rank--) {
                tie = ties.start(tie.subtract(BigInteger.ONE));
            }
            for (; ties.end(tie).compareTo(position) <= 0; rank++) {
                tie = ties.end(tie);
            }
            return BigInteger.valueOf(rank);
        }
    }
}
