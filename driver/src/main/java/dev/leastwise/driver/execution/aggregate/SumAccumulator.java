package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.grouping.ExactSums;
import dev.leastwise.engine.memory.Allocate;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** COUNT, SUM and AVG. Integers and decimals are summed exactly, and doubles with compensation for rounding. */
final class SumAccumulator implements Accumulator {
    private final SqlType type;
    private final boolean summing;
    private final Budget budget;
    private final ExactSums counts;
    private final ExactSums unscaled;
    private double[] reals = {};
    private double[] roundingErrors = {};

    /** Takes values of {@code type}, which are only counted unless {@code summing}. */
    SumAccumulator(SqlType type, boolean summing, Budget budget) {
        this.type = type;
        this.summing = summing;
        this.budget = budget;
        this.counts = new ExactSums(0, budget);
        this.unscaled = new ExactSums(0, budget);
    }

    @Override
    public void add(int group, Cell value, Weight weight) {
        weight.addTo(counts, group, 1, budget);
        if (summing) {
            switch (value.storage) {
                case LONG -> weight.addTo(unscaled, group, value.whole, budget);
                case DOUBLE -> addReal(group, value.real * weight.approximate());
                case OBJECT -> weight.addTo(unscaled, group, ((BigDecimal) value.object).unscaledValue(), budget);
            }
        }
    }

    private void addReal(int group, double term) {
        if (group >= reals.length) {
            int capacity = Allocate.growPast(budget, group, reals.length, 2 * Double.BYTES);
            reals = Arrays.copyOf(reals, capacity);
            roundingErrors = Arrays.copyOf(roundingErrors, capacity);
        }
        roundingErrors[group] += roundingError(reals[group], term);
        reals[group] += term;
    }

    /** Returns what rounding takes from a sum. */
    static double roundingError(double first, double second) {
        double sum = first + second;
        return Math.abs(first) >= Math.abs(second) ? (first - sum) + second : (second - sum) + first;
    }

    @Override
    public @Nullable Object result(int group, Expr.Aggregate aggregate) {
        boolean real = group < reals.length;
        BigDecimal exact = summing && !real ? new BigDecimal(unscaled.get(group), type.scale()) : BigDecimal.ZERO;
        return result(aggregate, counts.get(group), exact, real ? reals[group] : 0, real ? roundingErrors[group] : 0);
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
        return average
                ? (Object) exact.divide(new BigDecimal(count), MathContext.DECIMAL128)
                        .doubleValue()
                : exact;
    }
}
