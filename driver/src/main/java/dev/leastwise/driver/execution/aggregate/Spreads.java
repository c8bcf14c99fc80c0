package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.plan.Expr;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Variances, covariances and correlations. They are kept as sums of products of distances from the means, which unlike
 * sums of squares lose no digits when the values lie far from zero.
 */
final class Spreads implements Fold<Spreads.Spread> {
    private static final int BYTES = 64;

    private final Expr.Aggregate.Function function;
    private final @Nullable Cell second;

    /** An aggregate of one value has it as both x and y. */
    record Spread(double count, double meanX, double meanY, double xx, double yy, double xy) {}

    Spreads(Expr.Aggregate aggregate, Function<Expr, Cell> cells) {
        this.function = aggregate.function();
        this.second = aggregate.arguments().size() > 1
                ? cells.apply(aggregate.arguments().get(1))
                : null;
    }

    @Override
    public @Nullable Spread ofRow(Cell value, Weight weight) {
        double x = value.real;
        if (second != null && !second.evaluate()) {
            return null;
        }
        double y = second == null ? x : second.real;
        double zero = Double.isFinite(x) && Double.isFinite(y) ? 0 : Double.NaN;
        return new Spread(weight.approximate(), x, y, zero, zero, zero);
    }

    @Override
    public Spread combine(Spread earlier, Spread later) {
        double count = earlier.count + later.count;
        double share = later.count / count;
        double pairs = earlier.count * share;
        double dx = later.meanX - earlier.meanX;
        double dy = later.meanY - earlier.meanY;
        return new Spread(
                count,
                earlier.meanX + dx * share,
                earlier.meanY + dy * share,
                earlier.xx + later.xx + dx * dx * pairs,
                earlier.yy + later.yy + dy * dy * pairs,
                earlier.xy + later.xy + dx * dy * pairs);
    }

    @Override
    public @Nullable Object result(@Nullable Spread spread) {
        if (spread == null) {
            return null;
        }
        return switch (function) {
            case VAR_POP, COVAR_POP -> spread.xy / spread.count;
            case STDDEV_POP -> Math.sqrt(spread.xy / spread.count);
            case VAR_SAMP, COVAR_SAMP -> spread.count > 1 ? spread.xy / (spread.count - 1) : null;
            case STDDEV_SAMP -> spread.count > 1 ? Math.sqrt(spread.xy / (spread.count - 1)) : null;
            default -> spread.xy / (Math.sqrt(spread.xx) * Math.sqrt(spread.yy));
        };
    }

    @Override
    public long bytes(Spread state) {
        return BYTES;
    }
}
