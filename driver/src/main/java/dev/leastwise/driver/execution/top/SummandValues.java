package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.execution.encode.SelectedRows;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.Set;

/**
 * The values of one summand in the rows of its table, each as a <em>merit</em>: a long from which the value can be had
 * again, and which is larger where the sort key would come earlier.
 */
final class SummandValues {
    /**
     * NULL absorbs NaN, which absorbs an infinity, which absorbs any number. Their weights are so far apart that plain
     * addition does the same, and each lies at the end of the order at which SQL puts it.
     */
    static final double INFINITE = 1e220;

    static final double NOT_A_NUMBER = 1e230;
    static final double NULL = 1e240;

    /** A sum is of the kind whose weight it comes within this factor of. */
    static final double MARGIN = 1e4;

    private static final double LARGEST_WEIGHT = 1e210;

    final long[] merits;
    private final SqlType type;
    private final boolean real;
    private final long flip;
    private final double factor;
    private final double slack;
    private final long nullMerit;
    private final long nanMerit;

    /** The extremes among the finite values. With none, they are those of NULL. */
    long leastFinite = Long.MAX_VALUE;

    long greatestFinite = Long.MIN_VALUE;

    /** The weights of the NaNs and the infinities that occur. */
    final Set<Double> oddWeights = new HashSet<>();

    /** Whether every value has a merit and a weight. */
    boolean fits = true;

    SummandValues(WeightedSum sum, WeightedSum.Summand summand, SelectedRows values, Budget budget) {
        this.type = summand.term().type();
        this.real = Terms.isDouble(summand.term());
        this.flip = summand.factor() > 0 ? 0 : -1;
        this.factor = summand.factor() / (real ? 1 : Math.pow(10, type.scale()));
        this.slack = sum.slack();
        this.nullMerit = sum.key.nullsFirst() ? Long.MAX_VALUE : Long.MIN_VALUE;
        this.nanMerit = sum.key.descending() ? Long.MAX_VALUE - 1 : Long.MIN_VALUE + 1;
        this.merits = Allocate.longs(budget, values.size());
        Parallel.forRanges(budget, merits.length, (from, to) -> read(values, from, to));
        if (leastFinite > greatestFinite) {
            leastFinite = nullMerit;
            greatestFinite = nullMerit;
            fits &= oddWeights.isEmpty();
        } else {
            fits &= Math.abs(weight(leastFinite)) + Math.abs(weight(greatestFinite)) < LARGEST_WEIGHT;
        }
    }

    private void read(SelectedRows values, int from, int to) {
        Cell cell = new MeritCell();
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (int i = from; i < to; i++) {
            if (!values.column().read(values.row(i), cell)) {
                merits[i] = nullMerit;
            } else if (real && !Double.isFinite(cell.real)) {
                merits[i] = Double.isNaN(cell.real) ? nanMerit : Values.orderKey(cell.real) ^ flip;
                addOdd(weight(merits[i]));
            } else {
                merits[i] = (real ? Values.orderKey(cell.real) : unscaled(cell)) ^ flip;
                least = Math.min(least, merits[i]);
                greatest = Math.max(greatest, merits[i]);
            }
        }
        synchronized (this) {
            leastFinite = Math.min(leastFinite, least);
            greatestFinite = Math.max(greatestFinite, greatest);
            fits &= least > Long.MIN_VALUE + 1 && greatest < Long.MAX_VALUE - 1;
        }
    }

    private synchronized void addOdd(double weight) {
        oddWeights.add(weight);
    }

    /** A decimal that is too wide gets a merit that does not fit. */
    private long unscaled(Cell cell) {
        if (cell.storage == SqlType.Storage.LONG) {
            return cell.whole;
        }
        BigInteger digits = ((BigDecimal) cell.object).setScale(type.scale()).unscaledValue();
        return digits.bitLength() < Long.SIZE ? digits.longValue() : Long.MAX_VALUE;
    }

    /** Returns a little more than what a value adds to the sum. */
    double weight(long merit) {
        if (merit == nullMerit || merit == nanMerit) {
            return Long.signum(merit) * (merit == nullMerit ? NULL : NOT_A_NUMBER);
        }
        double value = real ? Values.fromOrderKey(merit ^ flip) : (double) (merit ^ flip);
        double weight = factor * value;
        return Double.isInfinite(value) ? Math.copySign(INFINITE, weight) : weight + slack * Math.abs(weight);
    }

    /** The value that has some merit. */
    final class MeritCell extends Cell {
        long merit;

        MeritCell() {
            super(SummandValues.this.type);
        }

        @Override
        public boolean evaluate() {
            whole = merit ^ flip;
            real = merit == nanMerit ? Double.NaN : Values.fromOrderKey(whole);
            if (storage == SqlType.Storage.OBJECT) {
                object = BigDecimal.valueOf(whole, type.scale());
            }
            return merit != nullMerit;
        }
    }
}
