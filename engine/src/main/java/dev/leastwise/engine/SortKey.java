package dev.leastwise.engine;

/** One key of an order. A plain column is a score of one variable. */
public record SortKey(Score score, boolean descending, boolean nullsFirst) {}
