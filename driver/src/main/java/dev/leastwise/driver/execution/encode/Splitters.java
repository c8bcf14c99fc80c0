package dev.leastwise.driver.execution.encode;

import java.util.Arrays;

/**
 * Cuts the range of some keys into buckets of about equal population, by the quantiles of a sample. A key that would
 * fill a bucket gets one to itself. A table on the leading bits finds nearly every key's bucket without a search.
 */
final class Splitters {
    /** With its positions and the sorter's scratch, a bucket this large stays in the second-level cache. */
    private static final int BUCKET_SIZE = 1 << 13;

    /** With more, a stripe's share of a bucket would be only a cache line or two. */
    private static final int MOST_BUCKETS = 1 << 11;

    private static final int SAMPLES_PER_BUCKET = 16;
    private static final int TABLE_BITS = 15;

    /** Bucket b holds the keys from {@code bounds[b - 1]} up to, but without, {@code bounds[b]}. */
    private final long[] bounds;

    private final long lowest;
    private final long highest;
    private final int shift;

    /** For each value of the leading bits, the bucket of the least key that has them. */
    private final char[] firstBuckets;

    Splitters(Keys keys) {
        bounds = quantiles(
                keys.sample(SAMPLES_PER_BUCKET * Math.max(2, Math.min(keys.size / BUCKET_SIZE, MOST_BUCKETS))));
        lowest = bounds[0];
        highest = bounds[bounds.length - 1];
        shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(highest - lowest) - TABLE_BITS);
        firstBuckets = new char[cell(highest) + 2];
        int bucket = 0;
        for (int cell = 0; cell < firstBuckets.length - 1; cell++) {
            long least = lowest + ((long) cell << shift);
            while (bucket < bounds.length && bounds[bucket] <= least) {
                bucket++;
            }
            firstBuckets[cell] = (char) bucket;
        }
        firstBuckets[firstBuckets.length - 1] = (char) bounds.length;
    }

    int buckets() {
        return bounds.length + 1;
    }

    int bucketOf(long key) {
        if (key < lowest) {
            return 0;
        } else if (key >= highest) {
            return bounds.length;
        }
        int cell = cell(key);
        int low = firstBuckets[cell];
        int high = firstBuckets[cell + 1];
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (bounds[middle] <= key) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Returns whether only one key can fall in a bucket, namely its {@link #leastOf}. */
    boolean isSingle(int bucket) {
        return bucket > 0 && bounds[bucket - 1] == (bucket < bounds.length ? bounds[bucket] - 1 : Long.MAX_VALUE);
    }

    long leastOf(int bucket) {
        return bounds[bucket - 1];
    }

    private int cell(long key) {
        return (int) ((key - lowest) >>> shift);
    }

    private static long[] quantiles(long[] sample) {
        long[] bounds = new long[sample.length / SAMPLES_PER_BUCKET];
        int count = 0;
        for (int i = SAMPLES_PER_BUCKET; i < sample.length; i += SAMPLES_PER_BUCKET) {
            long key = sample[i];
            if (count == 0 || key > bounds[count - 1]) {
                bounds[count++] = key;
            } else if (key == bounds[count - 1] && key != Long.MAX_VALUE) {
                bounds[count++] = key + 1;
            }
        }
        return Arrays.copyOf(bounds, count);
    }
}
