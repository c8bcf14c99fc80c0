package dev.leastwise.driver.execution.cursor;

import java.math.BigInteger;

/** Arithmetic on positions, which may pass 2^63. */
public final class Positions {
    private Positions() {}

    /** Returns the position, or the largest long, which no cursor reaches by steps. */
    public static long saturate(BigInteger position) {
        return position.bitLength() < Long.SIZE ? position.longValue() : Long.MAX_VALUE;
    }
}
