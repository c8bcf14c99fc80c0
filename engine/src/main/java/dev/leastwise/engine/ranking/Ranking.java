package dev.leastwise.engine.ranking;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;

/** Answers by descending rank, ties in a fixed order. Safe to share between threads. */
public interface Ranking extends Ranks {
    Cursor cursor(Budget budget);

    /** Returns the memory held, beyond the arrays of the atoms. */
    long bytes();
}
