package dev.leastwise.engine;

import java.math.BigInteger;

/** Distinct integers in ascending order, each with an exact, positive count. Immutable. */
public interface Tally {
    /** Returns the number of values. */
    int size();

    /** Returns the value at an index, from 0. */
    int value(int index);

    /** Returns whether some count is too large for {@link #count}. */
    boolean wide();

    /** Returns the count at an index. Throws {@link ArithmeticException} if it does not fit. */
    long count(int index);

    /** Returns the count at an index, whatever its size. */
    BigInteger wideCount(int index);
}
