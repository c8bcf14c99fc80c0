package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.common.Workers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.util.Arrays;

/**
 * Ranks any keys by a parallel sample sort, with 8 bytes of scratch for each. No step writes at random to more memory
 * than a cache holds:
 *
 * <ol>
 *   <li>each stripe groups its own keys by bucket, and notes in the codes where each went;
 *   <li>each bucket collects its segment of every stripe, sorts it, and replaces the keys by ranks within the bucket;
 *   <li>each stripe adds the ranks of the buckets, and fetches its codes from the places that it noted.
 * </ol>
 */
final class SampleRanking {
    private final Keys keys;
    private final Budget budget;
    private final Splitters splitters;
    private final long[] grouped;

    /** For each stripe, where each bucket's segment starts within it, and then its size. */
    private final char[][] segments;

    SampleRanking(Keys keys, Budget budget) {
        this.keys = keys;
        this.budget = budget;
        this.splitters = new Splitters(keys);
        this.grouped = Allocate.longs(budget, keys.size);
        budget.reserve(segmentBytes());
        this.segments = new char[keys.stripes.size()][splitters.buckets() + 1];
    }

    /** Sets the codes, and returns the distinct keys of each bucket. */
    long[][] rank() {
        keys.forStripes(keys::newBuffer, this::group);
        long[][] runs = new long[splitters.buckets()][];
        Workers.forEach(
                        budget,
                        runs.length,
                        () -> new PairSorter(budget),
                        (sorter, bucket) -> runs[bucket] = rankBucket(sorter, bucket))
                .forEach(PairSorter::release);
        int[] firstCodes = new int[runs.length];
        for (int bucket = 1; bucket < runs.length; bucket++) {
            firstCodes[bucket] = firstCodes[bucket - 1] + runs[bucket - 1].length;
        }
        Parallel.forEach(budget, segments.length, index -> fetchCodes(index, firstCodes));
        Allocate.free(budget, grouped);
        budget.release(segmentBytes());
        return runs;
    }

    private long segmentBytes() {
        return (long) Character.BYTES * keys.stripes.size() * (splitters.buckets() + 1);
    }

    private void group(long[] buffer, int index) {
        Keys.Stripe stripe = keys.stripes.get(index);
        keys.read(stripe, buffer);
        int[] next = countBuckets(buffer, stripe.size(), stripe.codes(), stripe.from());
        char[] starts = segments[index];
        for (int bucket = 0; bucket < next.length; bucket++) {
            starts[bucket + 1] = (char) (starts[bucket] + next[bucket]);
            next[bucket] = stripe.start() + starts[bucket];
        }
        scatter(buffer, stripe.size(), stripe.codes(), stripe.from(), next);
    }

    /** Leaves the bucket of each key as its code. */
    private int[] countBuckets(long[] buffer, int size, int[] codes, int from) {
        int[] counts = new int[splitters.buckets()];
        for (int i = 0; i < size; i++) {
            int bucket = splitters.bucketOf(buffer[i]);
            codes[from + i] = bucket;
            counts[bucket]++;
        }
        return counts;
    }

    /** Leaves the position of each key as its code. */
    private void scatter(long[] buffer, int size, int[] codes, int from, int[] next) {
        for (int i = 0; i < size; i++) {
            int position = next[codes[from + i]]++;
            grouped[position] = buffer[i];
            codes[from + i] = position;
        }
    }

    private long[] rankBucket(PairSorter sorter, int bucket) {
        int size = 0;
        for (char[] starts : segments) {
            size += starts[bucket + 1] - starts[bucket];
        }
        if (size == 0 || splitters.isSingle(bucket)) {
            long[] only = Allocate.longs(budget, Math.min(size, 1));
            Arrays.setAll(only, i -> splitters.leastOf(bucket));
            return only;
        }
        sorter.ensureCapacity(size);
        int filled = 0;
        for (int index = 0; index < segments.length; index++) {
            int from = keys.stripes.get(index).start() + segments[index][bucket];
            int count = segments[index][bucket + 1] - segments[index][bucket];
            collect(from, count, sorter.keys(), sorter.items(), filled);
            filled += count;
        }
        sorter.sort(0, size);
        long[] distinct = Allocate.longs(budget, writeRanks(sorter.keys(), sorter.items(), size));
        System.arraycopy(sorter.keys(), 0, distinct, 0, distinct.length);
        return distinct;
    }

    private void collect(int from, int count, long[] collected, int[] positions, int at) {
        System.arraycopy(grouped, from, collected, at, count);
        for (int i = 0; i < count; i++) {
            positions[at + i] = from + i;
        }
    }

    /** Also moves the distinct keys to the front, and returns their number. */
    private int writeRanks(long[] sorted, int[] positions, int size) {
        int rank = 0;
        long previous = sorted[0];
        for (int i = 0; i < size; i++) {
            long key = sorted[i];
            // Adds 1 where the key changes, without a branch that ties would make unpredictable.
            rank += (int) (((key - previous) | (previous - key)) >>> 63);
            sorted[rank] = key;
            grouped[positions[i]] = rank;
            previous = key;
        }
        return rank + 1;
    }

    private void fetchCodes(int index, int[] firstCodes) {
        Keys.Stripe stripe = keys.stripes.get(index);
        char[] starts = segments[index];
        for (int bucket = 0; bucket < firstCodes.length; bucket++) {
            int from = stripe.start() + starts[bucket];
            int to = stripe.start() + starts[bucket + 1];
            if (splitters.isSingle(bucket)) {
                Arrays.fill(grouped, from, to, firstCodes[bucket]);
            } else {
                add(from, to, firstCodes[bucket]);
            }
        }
        fetch(stripe.codes(), stripe.from(), stripe.from() + stripe.size());
    }

    private void add(int from, int to, int amount) {
        for (int i = from; i < to; i++) {
            grouped[i] += amount;
        }
    }

    private void fetch(int[] codes, int from, int to) {
        for (int i = from; i < to; i++) {
            codes[i] = (int) grouped[codes[i]];
        }
    }
}
