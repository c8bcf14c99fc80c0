package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The aggregates that are one or two values at known places in the sorted order: MIN, MAX and the percentiles. */
public final class Quantiles {
    private static final long MICROS_PER_DAY = TimeUnit.DAYS.toMicros(1);

    private Quantiles() {}

    public static boolean isPercentile(Expr.Aggregate aggregate) {
        return aggregate.function() == Expr.Aggregate.Function.PERCENTILE_DISC
                || aggregate.function() == Expr.Aggregate.Function.PERCENTILE_CONT;
    }

    static boolean isExtremum(Expr.Aggregate aggregate) {
        return aggregate.function() == Expr.Aggregate.Function.MIN
                || aggregate.function() == Expr.Aggregate.Function.MAX;
    }

    /**
     * Returns the aggregate of {@code count} values that are not NULL.
     *
     * @param ascending gives the stored form of the value at a position
     */
    static @Nullable Object of(Expr.Aggregate aggregate, BigInteger count, Function<BigInteger, Object> ascending) {
        if (count.signum() == 0) {
            return null;
        }
        BigInteger last = count.subtract(BigInteger.ONE);
        if (isExtremum(aggregate)) {
            return ascending.apply(aggregate.function() == Expr.Aggregate.Function.MIN ? BigInteger.ZERO : last);
        }
        Function<BigInteger, Object> valueAt = aggregate.descending() ? ascending.compose(last::subtract) : ascending;
        if (aggregate.function() == Expr.Aggregate.Function.PERCENTILE_DISC) {
            BigDecimal reached = aggregate.fraction().multiply(new BigDecimal(count));
            BigInteger rank = reached.setScale(0, RoundingMode.CEILING).toBigInteger();
            return valueAt.apply(rank.max(BigInteger.ONE).subtract(BigInteger.ONE));
        }
        BigDecimal place = aggregate.fraction().multiply(new BigDecimal(last));
        BigInteger below = place.toBigInteger();
        BigDecimal share = place.subtract(new BigDecimal(below));
        Object low = valueAt.apply(below);
        Object high = share.signum() == 0 ? low : valueAt.apply(below.add(BigInteger.ONE));
        return interpolate(low, high, share, aggregate.operand().type(), aggregate.type());
    }

    private static Object interpolate(Object low, Object high, BigDecimal share, SqlType from, SqlType to) {
        if (to.storage() == SqlType.Storage.DOUBLE) {
            double start = approximate(low, from);
            double end = approximate(high, from);
            double part = share.doubleValue();
            double value = start == end ? start : start * (1 - part) + end * part;
            return to.kind() == SqlType.Kind.REAL ? (double) (float) value : value;
        }
        BigDecimal start = units(low, from);
        BigDecimal value = start.add(units(high, from).subtract(start).multiply(share));
        BigInteger whole = value.setScale(0, from.isNumber() ? RoundingMode.DOWN : RoundingMode.HALF_UP)
                .toBigInteger();
        if (to.storage() == SqlType.Storage.OBJECT) {
            return new BigDecimal(whole, to.scale());
        }
        if (whole.bitLength() >= Long.SIZE) {
            throw new Failure(SqlState.OUT_OF_RANGE, "A percentile does not fit in " + to + ".");
        }
        return whole.longValue();
    }

    private static double approximate(Object stored, SqlType type) {
        return ((Number) Values.toJava(type, stored)).doubleValue();
    }

    /** Returns a value in the smallest units of the result: a decimal unscaled, and a date in microseconds. */
    private static BigDecimal units(Object stored, SqlType type) {
        if (stored instanceof BigDecimal decimal) {
            return new BigDecimal(decimal.unscaledValue());
        }
        BigDecimal value = BigDecimal.valueOf((Long) stored);
        return type.kind() == SqlType.Kind.DATE ? value.multiply(BigDecimal.valueOf(MICROS_PER_DAY)) : value;
    }
}
