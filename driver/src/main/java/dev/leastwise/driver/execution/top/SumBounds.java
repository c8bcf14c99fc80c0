package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.Promotion;
import dev.leastwise.engine.Operator;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the sort key, as SQL does, at values that no answer in some set can beat. Every operation in the key is
 * monotone, rounding included, so the result bounds their keys. For one thread.
 */
final class SumBounds {
    private final WeightedSum sum;
    private final List<SummandValues> summands;
    private final List<SummandValues.MeritCell> corner;
    private final Cell sumAtCorner;
    private final Cell keyAtCorner;
    private final Cell keyAtWeight;
    private final List<Cell> cutoffs = new ArrayList<>();
    private final double unitsInOne;
    private final @Nullable Object bestFinite;
    private @Nullable Object weighed;

    SumBounds(WeightedSum sum, List<SummandValues> summands) {
        this.sum = sum;
        this.summands = summands;
        this.corner = Lists.map(summands, each -> each.new MeritCell());
        this.sumAtCorner = WeightedSum.compile(sum.sum, corner);
        this.keyAtCorner = WeightedSum.compile(sum.function, List.of(sumAtCorner));
        this.keyAtWeight = WeightedSum.compile(sum.function, List.of(new Cell(sum.sum.type()) {
            @Override
            public boolean evaluate() {
                return set(weighed);
            }
        }));
        this.unitsInOne = Math.pow(10, sum.sum.type().scale());
        for (int i = 0; i < summands.size(); i++) {
            setCorner(i, summands.get(i).greatestFinite);
        }
        this.bestFinite = sumAtCorner.stored();
    }

    /**
     * Returns whether the key is monotone over all the values that the summands have. It is not where it overflows,
     * leaves the domain of a function, or adds opposite infinities. Throws if it fails on some of them.
     */
    boolean isMonotone() {
        Set<Double> odd = new HashSet<>();
        summands.forEach(each -> odd.addAll(each.oddWeights));
        boolean monotone = summands.stream().allMatch(each -> each.fits)
                && !odd.containsAll(List.of(SummandValues.INFINITE, -SummandValues.INFINITE));
        for (double weight : odd) {
            monotone &= isNaN(atWeight(weight)) == (Math.abs(weight) == SummandValues.NOT_A_NUMBER);
        }
        // Each part of the sum has its extremes where all summands are best, and where all are worst.
        for (boolean best : new boolean[] {true, false}) {
            for (int i = 0; i < summands.size(); i++) {
                setCorner(i, best ? summands.get(i).greatestFinite : summands.get(i).leastFinite);
            }
            monotone &= !isNaN(keyAtCorner) && !(sumAtCorner.stored() instanceof Double real && !Double.isFinite(real));
        }
        return monotone;
    }

    private static boolean isNaN(Cell cell) {
        return cell.stored() instanceof Double real && real.isNaN();
    }

    /** Keeps a condition such as {@code key > 5} under a descending order, which all keys from some point on fail. */
    void noteCondition(Expr condition) {
        if (!(condition instanceof Expr.Compare compare)) {
            return;
        }
        boolean keyIsLeft = compare.right() instanceof Expr.Literal;
        Operator operator = keyIsLeft ? compare.operator() : compare.operator().swapped();
        Set<Operator> cutting = sum.key.descending()
                ? Set.of(Operator.GREATER, Operator.GREATER_OR_EQUAL)
                : Set.of(Operator.LESS, Operator.LESS_OR_EQUAL);
        Expr key = keyIsLeft ? compare.left() : compare.right();
        key = key instanceof Expr.Cast cast && Promotion.widens(cast.operand().type(), cast.type())
                ? cast.operand()
                : key;
        if (cutting.contains(operator)
                && key.equals(sum.key.expr())
                && (keyIsLeft || compare.left() instanceof Expr.Literal)) {
            cutoffs.add(Cells.compile(compare, part -> part.equals(sum.key.expr()) ? keyAtWeight : null));
        }
    }

    /** Returns whether such a condition leaves out the key at a weight, and all that come after it. */
    boolean isPastACutoff(double weight) {
        for (Cell cutoff : cutoffs) {
            atWeight(weight);
            if (cutoff.evaluate() ? cutoff.whole == 0 : !sum.key.nullsFirst()) {
                return true;
            }
        }
        return false;
    }

    void setCorner(int summand, long merit) {
        corner.get(summand).merit = merit;
    }

    /** Returns the key at the merits that were set. It is exact if one answer has them all. */
    Cell atCorner() {
        return keyAtCorner;
    }

    /** Returns the key at a sum of weights. It is exact for integers and decimals of up to about 12 digits. */
    Cell atWeight(double weight) {
        double sign = sum.descending ? 1 : -1;
        double magnitude = Math.abs(weight) * SummandValues.MARGIN;
        if (magnitude > SummandValues.NULL) {
            weighed = null;
        } else if (magnitude > SummandValues.INFINITE) {
            weighed = magnitude > SummandValues.NOT_A_NUMBER ? Double.NaN : sign * weight * Double.POSITIVE_INFINITY;
        } else {
            double value = weight + sum.constant();
            Object bound = switch (sumAtCorner.storage) {
                case DOUBLE -> Double.valueOf(sign * value);
                case LONG -> Long.valueOf((long) (sign * Math.floor(value * unitsInOne)));
                case OBJECT ->
                    new BigDecimal(sign * value)
                            .setScale(
                                    sumAtCorner.type.scale(),
                                    sum.descending ? RoundingMode.FLOOR : RoundingMode.CEILING);
            };
            // Past the best sum, the function might fail.
            weighed = bestFinite != null && sign * Values.compare(bound, bestFinite) > 0 ? bestFinite : bound;
        }
        return keyAtWeight;
    }
}
