package dev.leastwise.engine;

import java.math.BigInteger;

/** How often each value of a score occurs among some answers. Safe to share between threads. */
public interface Distribution {
    /** Returns the number of answers whose score is one of {@code values}. */
    BigInteger count(Ranges values, Budget budget);

    /** Returns the score at {@code position}, from 0, when those that are not NULL stand in ascending order. */
    int valueAt(BigInteger position, Budget budget);

    /** Returns every value that occurs, with the number of its answers: NULL first, then ascending. */
    Tally tally(Budget budget);
}
