package dev.leastwise.engine;

import java.math.BigInteger;

/** The answers of a query, split by the values of some variables. No group is empty. Safe to share between threads. */
public interface Groups {
    /** Returns the number of groups, which count from 0. */
    int size();

    /** Returns the group's value of the grouping variable at {@code index}. NULLs form a group. */
    int key(int group, int index);

    /** Returns the number of answers in the group. */
    BigInteger count(int group);

    /** Returns the values of the query's first sort key in the group. */
    Distribution distribution(int group);

    /** Returns the memory held, beyond the arrays of the query's atoms. */
    long bytes();
}
