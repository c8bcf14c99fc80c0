package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.expr.batch.Numbers;
import dev.leastwise.driver.expr.value.Decimals;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.grouping.ExactSums;
import dev.leastwise.engine.memory.Allocate;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** COUNT, SUM and AVG. Every sum is exact, and one of doubles is rounded once, at the end. */
final class SumAccumulator implements Accumulator.Merging {
    private static final int EXACT_BITS = 53;

    private final SqlType type;
    private final boolean summing;
    private final Budget budget;
    private final ExactSums counts;
    private final ExactSums unscaled;
    private final RealSums reals;

    /** Takes values of {@code type}, which are only counted unless {@code summing}. */
    SumAccumulator(SqlType type, boolean summing, Budget budget) {
        this.type = type;
        this.summing = summing;
        this.budget = budget;
        this.counts = new ExactSums(0, budget);
        this.unscaled = new ExactSums(0, budget);
        this.reals = new RealSums(budget);
    }

    @Override
    public void add(int group, Cell value, Weight weight) {
        weight.addTo(counts, group, 1, budget);
        if (summing) {
            switch (value.storage) {
                case LONG -> weight.addTo(unscaled, group, value.whole, budget);
                case DOUBLE -> reals.add(group, value.real * weight.approximate());
                case OBJECT -> weight.addTo(unscaled, group, ((BigDecimal) value.object).unscaledValue(), budget);
            }
        }
    }

    @Override
    public void addAll(GroupedBlock block, Numbers values, Cell scratch) {
        if (values.hasNulls) {
            addPresent(block, values);
            return;
        }
        block.count(counts, budget);
        if (summing && type.storage() == SqlType.Storage.DOUBLE) {
            reals.addAll(block.groups, values.reals, block.rowCount);
        } else if (summing) {
            unscaled.addAll(block.groups, values.wholes, block.rowCount, block.groupCount, budget);
        }
    }

    private void addPresent(GroupedBlock block, Numbers values) {
        boolean real = type.storage() == SqlType.Storage.DOUBLE;
        for (int i = 0; i < block.rowCount; i++) {
            if (!values.nulls[i]) {
                counts.add(block.groups[i], 1, budget);
                if (summing && real) {
                    reals.add(block.groups[i], values.reals[i]);
                } else if (summing) {
                    unscaled.add(block.groups[i], values.wholes[i], budget);
                }
            }
        }
    }

    @Override
    public void merge(int group, Merging other, int otherGroup) {
        SumAccumulator part = (SumAccumulator) other;
        if (otherGroup < part.counts.size()) {
            counts.add(group, part.counts, otherGroup, budget);
        }
        if (otherGroup < part.unscaled.size()) {
            unscaled.add(group, part.unscaled, otherGroup, budget);
        }
        reals.add(group, part.reals, otherGroup);
    }

    @Override
    public @Nullable Object result(int group, Expr.Aggregate aggregate) {
        boolean real = type.storage() == SqlType.Storage.DOUBLE;
        BigDecimal exact = summing && !real ? new BigDecimal(unscaled.get(group), type.scale()) : BigDecimal.ZERO;
        return result(aggregate, counts.get(group), exact, reals.get(group), 0);
    }

    /** Counts and exact sums are copied as they are, if they all fit a long. */
    @Override
    public @Nullable Column results(int groupCount, Expr.Aggregate aggregate, Budget owner) {
        SqlType result = aggregate.type();
        if (aggregate.function() == Expr.Aggregate.Function.COUNT) {
            long[] sizes = result.storage() == SqlType.Storage.LONG ? counts.toLongs(groupCount, owner) : null;
            return sizes == null ? null : new Column.Longs(result, sizes, null);
        }
        long[] sums = result.storage() == SqlType.Storage.OBJECT && result.scale() == type.scale()
                ? unscaled.toLongs(groupCount, owner)
                : null;
        if (sums == null) {
            return null;
        }
        boolean[] empty = Allocate.booleans(owner, groupCount);
        boolean any = false;
        for (int group = 0; group < groupCount; group++) {
            empty[group] = group >= counts.size() || counts.capped(group) == 0;
            any |= empty[group];
        }
        return new Column.Unscaled(result, sums, any ? empty : null);
    }

    /** Returns an aggregate in stored form, from the sum that suits the type of its operand. */
    static @Nullable Object result(
            Expr.Aggregate aggregate, BigInteger count, BigDecimal exact, double real, double error) {
        if (aggregate.function() == Expr.Aggregate.Function.COUNT) {
            return Rebind.storedCount(count, aggregate.type());
        } else if (count.signum() == 0) {
            return null;
        }
        boolean average = aggregate.function() == Expr.Aggregate.Function.AVG;
        if (Terms.isDouble(aggregate.operand())) {
            double sum = Double.isFinite(real) ? real + error : real;
            return average ? sum / count.doubleValue() : sum;
        }
        return average ? (Object) mean(exact, count) : exact;
    }

    /** Dividing two exact doubles rounds once, and is far quicker. */
    private static double mean(BigDecimal sum, BigInteger count) {
        BigInteger unscaled = sum.unscaledValue();
        if (sum.scale() >= 0
                && sum.scale() <= SqlType.LONG_DIGITS
                && unscaled.bitLength() < EXACT_BITS
                && count.bitLength() < EXACT_BITS) {
            double divisor = (double) count.longValue() * (double) Decimals.power(sum.scale());
            if (divisor < Decimals.EXACT_DOUBLES) {
                return (double) unscaled.longValue() / divisor;
            }
        }
        return sum.divide(new BigDecimal(count), MathContext.DECIMAL128).doubleValue();
    }
}
