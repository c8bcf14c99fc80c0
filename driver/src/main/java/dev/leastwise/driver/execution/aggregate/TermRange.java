package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.parallel.Parallel;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.TreeSet;
import java.util.function.IntConsumer;

/**
 * What is known of the values of a term. Each of them is an integer once it is multiplied by the denominator, which for
 * doubles is a power of two.
 *
 * @param isFinite whether they are all numbers, and none is infinite or NaN. Otherwise only {@code hasNull} is known
 * @param smallest the least magnitude of a double other than 0, or else 1
 */
record TermRange(
        boolean hasNull,
        boolean isFinite,
        boolean hasNegativeZero,
        BigDecimal low,
        BigDecimal high,
        double smallest,
        BigInteger denominator) {
    private static final int FRACTION_BITS = 52;

    /** Evaluates {@code cell} after each move, from 0 up to {@code count}. */
    static TermRange of(Cell cell, int count, IntConsumer moveTo, Budget budget) {
        boolean hasNull = false;
        boolean hasNegativeZero = false;
        LongSummaryStatistics wholes = new LongSummaryStatistics();
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        double smallest = Double.POSITIVE_INFINITY;
        int shift = 0;
        TreeSet<BigDecimal> ends = new TreeSet<>();
        for (int i = 0; i < count; i++) {
            if (i % Parallel.CHUNK == 0) {
                budget.checkpoint();
            }
            moveTo.accept(i);
            if (!cell.evaluate()) {
                hasNull = true;
            } else if (cell.storage == SqlType.Storage.LONG) {
                wholes.accept(cell.whole);
            } else if (cell.storage == SqlType.Storage.DOUBLE) {
                low = Math.min(low, cell.real);
                high = Math.max(high, cell.real);
                if (cell.real == 0) {
                    hasNegativeZero |= 1 / cell.real < 0;
                } else {
                    smallest = Math.min(smallest, Math.abs(cell.real));
                    shift = Math.max(shift, -exponent(cell.real) - Long.numberOfTrailingZeros(mantissa(cell.real)));
                }
            } else if (cell.object instanceof BigDecimal decimal && ends.add(decimal) && ends.size() > 2) {
                ends.remove(ends.higher(ends.first()));
            }
        }
        int scale = cell.type.scale();
        boolean hasDoubles = low != Double.POSITIVE_INFINITY || high != Double.NEGATIVE_INFINITY;
        boolean isFinite = cell.type.isNumber() && (!hasDoubles || (Double.isFinite(low) && Double.isFinite(high)));
        if (hasDoubles && isFinite) {
            ends.addAll(List.of(new BigDecimal(low), new BigDecimal(high)));
        } else if (wholes.getCount() > 0) {
            ends.addAll(
                    List.of(BigDecimal.valueOf(wholes.getMin(), scale), BigDecimal.valueOf(wholes.getMax(), scale)));
        } else if (ends.isEmpty()) {
            ends.add(BigDecimal.ZERO);
        }
        BigInteger denominator = BigInteger.TEN.pow(scale).shiftLeft(shift);
        return new TermRange(
                hasNull,
                isFinite,
                hasNegativeZero,
                ends.first(),
                ends.last(),
                Double.isFinite(smallest) ? smallest : 1,
                denominator);
    }

    /** A double is its mantissa times two to this power. */
    private static int exponent(double value) {
        return Math.max(Math.getExponent(value), Double.MIN_EXPONENT) - FRACTION_BITS;
    }

    private static long mantissa(double value) {
        long bits = Double.doubleToRawLongBits(value);
        long fraction = bits & ((1L << FRACTION_BITS) - 1);
        long magnitude = Math.abs(value) < Double.MIN_NORMAL ? fraction : fraction | 1L << FRACTION_BITS;
        return bits < 0 ? -magnitude : magnitude;
    }

    /** Returns a value in this range times the denominator. */
    BigInteger numerator(BigDecimal value) {
        return value.multiply(new BigDecimal(denominator)).toBigIntegerExact();
    }

    /** Sets {@code words} to the value that the term's cell has just evaluated to, times the denominator. */
    void readNumerator(Cell cell, WideIntegers ring, long[] words) {
        switch (cell.storage) {
            case LONG -> ring.set(words, cell.whole, 0);
            case DOUBLE -> ring.set(words, mantissa(cell.real), exponent(cell.real) + denominator.bitLength() - 1);
            case OBJECT -> ring.copy(words, 0, ring.of(((BigDecimal) cell.object).unscaledValue()), 0);
        }
    }
}
