package dev.leastwise.engine;

/** How answers are reached, from the cheapest way to the dearest. */
public enum Access {
    /** An index: a jump takes logarithmic time. */
    DIRECT,
    /** A step takes constant time, and a jump or a count takes linear passes over the input. */
    SELECTION,
    /** Each candidate is tested in order. A count is one scan, and a jump starts from a remembered checkpoint. */
    SCAN,
    /** A part of the query is joined and stored first. */
    MATERIALIZED
}
