package dev.leastwise.engine;

import java.math.BigInteger;

/** Distinct integers in ascending order, each with an exact, positive count. Immutable. */
public interface Tally {
    int size();

    int value(int index);

    /** Returns whether some count is too large for {@link #count}. */
    boolean wide();

    long count(int index);

    BigInteger wideCount(int index);
}
