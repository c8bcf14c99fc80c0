package dev.leastwise.engine.answers;

import java.math.BigInteger;

/** A run of a ranking's positions, and its place in a view. */
final class Segment {
    /** More steps than anyone can take, and few enough that adding to it is safe. */
    private static final BigInteger FAR = BigInteger.ONE.shiftLeft(62);

    /** The positions in the view. */
    final BigInteger start;

    final BigInteger end;

    /** The ranking's position for the view's {@link #start}. */
    final BigInteger origin;

    /** The same three as {@code long}. If one does not fit, the narrow range is empty. */
    final long narrowStart;

    final long narrowEnd;
    final long narrowOrigin;

    Segment(BigInteger start, BigInteger from, BigInteger to, boolean forward) {
        this.start = start;
        this.end = start.add(to).subtract(from);
        this.origin = forward ? from : to.subtract(BigInteger.ONE);
        boolean fits = end.max(to).bitLength() < Long.SIZE;
        this.narrowStart = fits ? start.longValue() : 0;
        this.narrowEnd = fits ? end.longValue() : 0;
        this.narrowOrigin = origin.longValue();
    }

    /** Returns a distance as a number of steps to count down. */
    static long steps(BigInteger distance) {
        return distance.min(FAR).longValue();
    }
}
