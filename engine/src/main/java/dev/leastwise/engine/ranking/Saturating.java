package dev.leastwise.engine.ranking;

/** Arithmetic on counts that sticks at {@link #OVERFLOW}. A result below that is exact, whatever led to it. */
public final class Saturating {
    /** This many or more. */
    public static final long OVERFLOW = Long.MAX_VALUE;

    private Saturating() {}

    public static long plus(long a, long b) {
        long sum = a + b;
        return sum < 0 ? OVERFLOW : sum;
    }

    public static long times(long a, long b) {
        long product = a * b;
        return (Math.multiplyHigh(a, b) | (product >> 63)) == 0 ? product : OVERFLOW;
    }
}
