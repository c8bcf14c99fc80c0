package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** COUNT, SUM and AVG of a frame, whose rows each count once. Groups have the quicker {@link SumAccumulator}. */
record Totals(Expr.Aggregate aggregate) implements Fold<Totals.Total> {
    private static final int BYTES = 48 + Column.Decimals.BYTES_PER_VALUE;

    /** Doubles are summed with their rounding error beside them, and all else exactly. */
    record Total(long count, BigDecimal exact, double real, double error) {}

    @Override
    public Total ofRow(Cell value, Weight weight) {
        if (aggregate.function() == Expr.Aggregate.Function.COUNT || value.storage == SqlType.Storage.DOUBLE) {
            return new Total(1, BigDecimal.ZERO, value.real, 0);
        }
        return new Total(1, Values.toDecimal(value.type, value.evaluated()), 0, 0);
    }

    @Override
    public Total combine(Total earlier, Total later) {
        double sum = earlier.real + later.real;
        double error = RealSums.roundingError(earlier.real, later.real) + earlier.error + later.error;
        return new Total(earlier.count + later.count, earlier.exact.add(later.exact), sum, error);
    }

    @Override
    public @Nullable Object result(@Nullable Total total) {
        return total == null
                ? SumAccumulator.result(aggregate, BigInteger.ZERO, BigDecimal.ZERO, 0, 0)
                : SumAccumulator.result(
                        aggregate, BigInteger.valueOf(total.count), total.exact, total.real, total.error);
    }

    @Override
    public long bytes(Total state) {
        return BYTES;
    }
}
