package dev.leastwise.engine.answers;

import java.util.Arrays;

/**
 * What the scans of one view have learnt: how many candidates pass before each multiple of a stride. When the table is
 * full the stride doubles. Cursors add to it as they go and none waits for another's scan, so a cancel harms no one.
 */
final class ScanLandmarks {
    private static final int CAPACITY = 1 << 12;
    static final long BYTES = (long) Long.BYTES * CAPACITY;

    /** Every stride is a multiple of this. */
    static final int FIRST_STRIDE = 1 << 8;

    private long[] passedBefore = new long[2];
    private int size = 1;
    private long stride = FIRST_STRIDE;
    private volatile long count = -1;

    /** The position of a candidate, and the number of answers before it. */
    record Checkpoint(long candidate, long passed) {}

    /** Returns the last checkpoint that is not after the answer at {@code position}. */
    synchronized Checkpoint before(long position) {
        int low = 0;
        int high = size - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (passedBefore[middle] <= position) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return new Checkpoint(low * stride, passedBefore[low]);
    }

    synchronized void offer(long candidate, long passed) {
        if (candidate != size * stride) {
            return;
        }
        if (size == CAPACITY) {
            size /= 2;
            stride *= 2;
            for (int i = 1; i < size; i++) {
                passedBefore[i] = passedBefore[2 * i];
            }
        } else if (size == passedBefore.length) {
            passedBefore = Arrays.copyOf(passedBefore, 2 * size);
        }
        passedBefore[size++] = passed;
    }

    /** Returns the number of answers, or -1 if no scan has reached the end. */
    long count() {
        return count;
    }

    void finish(long answers) {
        count = answers;
    }
}
