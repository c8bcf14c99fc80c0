package dev.leastwise.engine;

import java.math.BigInteger;

/**
 * The answers of a query as a sorted array that is never built. Safe to share between threads. The views cost at most
 * a few binary searches to make, and share this object's structures.
 */
public interface Answers {
    /** Returns the exact number of answers. {@link Access} says what that costs. */
    BigInteger count(Budget budget);

    /** Returns a cursor that is on no answer yet. It spends {@code budget} as it moves. */
    Cursor cursor(Budget budget);

    /** Returns the same answers in exactly the opposite order, ties included. */
    Answers reversed();

    /** Returns the same answers with those whose first sort key is NULL moved to the start or to the end. */
    Answers withNullsFirst(boolean first);

    /** Returns the answers whose first sort key is one of {@code values}, in the same order. */
    Answers within(Ranges values);

    /** Returns the values of the first sort key. */
    Distribution distribution();

    /** Returns the memory held, beyond the arrays of the query's atoms. */
    long bytes();
}
