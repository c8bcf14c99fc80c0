package dev.leastwise.engine.sweep;

/**
 * An atom with the branches below it. Each of its rows has a <i>slot</i>, and {@code groups[i][slot]} is the group of
 * branch i that the row joins.
 */
record Fork(int atom, Branch[] branches, int[][] groups) {}
