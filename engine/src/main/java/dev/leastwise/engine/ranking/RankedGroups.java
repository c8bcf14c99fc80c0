package dev.leastwise.engine.ranking;

/** The answers of a join, split by the values of some variables. No group is empty. Safe to share between threads. */
public interface RankedGroups {
    int size();

    /** Returns the group's value of the grouping variable at {@code index}. */
    int key(int group, int index);

    Ranks ranks(int group);

    /** Returns the memory held, beyond the arrays of the atoms. */
    long bytes();
}
