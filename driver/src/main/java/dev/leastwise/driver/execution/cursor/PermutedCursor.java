package dev.leastwise.driver.execution.cursor;

import java.math.BigInteger;
import java.util.function.UnaryOperator;

/** Another cursor's rows in a different order, at the cost of a count, and then of one jump a row. */
public final class PermutedCursor extends ForwardingCursor {
    private final BigInteger count;
    private final UnaryOperator<BigInteger> permutation;
    private BigInteger position = BigInteger.ZERO;

    private PermutedCursor(RowCursor inner, BigInteger count, UnaryOperator<BigInteger> permutation) {
        super(inner);
        this.count = count;
        this.permutation = permutation;
    }

    public static RowCursor reversed(RowCursor inner) {
        BigInteger count = inner.count();
        return new PermutedCursor(inner, count, count.subtract(BigInteger.ONE)::subtract);
    }

    public static RowCursor shuffled(RowCursor inner, long seed) {
        BigInteger count = inner.count();
        return new PermutedCursor(inner, count, Shuffle.of(count, seed));
    }

    @Override
    public BigInteger count() {
        return count;
    }

    @Override
    public boolean seek(long target) {
        return seek(BigInteger.valueOf(target));
    }

    @Override
    public boolean seek(BigInteger target) {
        position = target;
        return target.signum() >= 0 && target.compareTo(count) < 0 && inner.seek(permutation.apply(target));
    }

    @Override
    public boolean next() {
        return seek(position.add(BigInteger.ONE));
    }

    @Override
    public boolean previous() {
        return seek(position.subtract(BigInteger.ONE));
    }
}
