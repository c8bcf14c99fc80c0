package dev.leastwise.engine.leaders;

/**
 * When the search changes its method. Tests force these, so that small inputs reach every path.
 *
 * @param smallBucket a bucket of this many entries is weighed anew each time
 * @param sortedPerRow a tie is sorted if it has no more answers than this for each input row of an average group
 * @param rejectedPerRow how many answers may fail a condition, for each input row, before indexing it is cheaper
 */
record Thresholds(int smallBucket, double sortedPerRow, double rejectedPerRow) {
    static final Thresholds USUAL = new Thresholds(4, 1.0 / 64, 1.0 / 4);
}
