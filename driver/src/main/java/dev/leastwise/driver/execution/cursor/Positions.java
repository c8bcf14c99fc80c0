package dev.leastwise.driver.execution.cursor;

import java.math.BigInteger;
import java.util.function.Predicate;

/** Arithmetic on positions, which may pass 2^63. */
public final class Positions {
    private Positions() {}

    /** Returns the position, or the largest long, which no cursor reaches by steps. */
    public static long saturate(BigInteger position) {
        return position.bitLength() < Long.SIZE ? position.longValue() : Long.MAX_VALUE;
    }

    /** Returns the first number from 0 on that fails a test, which all later ones fail too. The steps double, so a near one is quick. */
    public static BigInteger countWhile(Predicate<BigInteger> test) {
        BigInteger count = BigInteger.ZERO;
        BigInteger step = BigInteger.ONE;
        for (; test.test(count.add(step).subtract(BigInteger.ONE)); step = step.shiftLeft(1)) {
            count = count.add(step);
        }
        for (step = step.shiftRight(1); step.signum() > 0; step = step.shiftRight(1)) {
            count = test.test(count.add(step).subtract(BigInteger.ONE)) ? count.add(step) : count;
        }
        return count;
    }
}
