package dev.leastwise.engine.sweep;

import dev.leastwise.engine.grouping.Ints;
import dev.leastwise.engine.grouping.RangeParts;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.ranking.Counts;
import dev.leastwise.engine.ranking.Saturating;
import dev.leastwise.engine.ranking.Words;
import java.math.BigInteger;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Counts the answers of every pivot. Pivots that tie share their work, so this takes at most one pass for each distinct
 * value and root, and never longer than a scan.
 */
final class PivotWeights {
    /** Later pivots have more answers, so the threads share many tasks rather than take one each. */
    private static final int TASKS = 32;

    private static final int BYTES_PER_WIDE_WEIGHT = 128;

    private final Pivots pivots;
    private final Reservation memory;
    /** The weight of each pivot, one place on, so that summing in place gives the answers before each. */
    private final long[] sums;

    private final Map<Integer, BigInteger> overflows = new ConcurrentHashMap<>();

    private PivotWeights(Pivots pivots, Reservation memory) {
        this.pivots = pivots;
        this.memory = memory;
        this.sums = Allocate.longs(memory, pivots.size() + 1L);
    }

    static Counts count(Pivots pivots, Reservation memory) {
        PivotWeights weights = new PivotWeights(pivots, memory);
        weights.weighAll();
        return weights.accumulate();
    }

    private void weighAll() {
        RangeParts parts = new RangeParts(pivots.size(), pivots.entries() < Parallel.CHUNK / TASKS ? 1 : TASKS);
        Queue<CompletionCounter> idle = new ConcurrentLinkedQueue<>();
        try {
            parts.forEach(memory, (part, from, to) -> {
                CompletionCounter counter = Objects.requireNonNullElseGet(
                        idle.poll(), () -> new CompletionCounter(pivots.branches(), memory));
                try {
                    weigh(from, to, counter);
                } finally {
                    idle.add(counter);
                }
            });
        } finally {
            idle.forEach(CompletionCounter::close);
        }
    }

    private void weigh(int from, int to, CompletionCounter counter) {
        for (int pivot = from; pivot < to; pivot++) {
            if (pivot == from || !pivots.tiesWithPrevious(pivot)) {
                counter.setFloor(pivots.floors()[pivot]);
            }
            sums[pivot + 1] = counter.weight(pivots.root(pivot), pivots.rows()[pivot]);
            if (sums[pivot + 1] == Saturating.OVERFLOW) {
                memory.reserve(BYTES_PER_WIDE_WEIGHT);
                overflows.put(pivot, counter.wideWeight(pivots.root(pivot), pivots.rows()[pivot]));
            }
        }
    }

    private Counts accumulate() {
        long total = 0;
        for (long weight : sums) {
            total = Saturating.plus(total, weight);
        }
        if (total == Saturating.OVERFLOW) {
            return accumulateWide();
        }
        for (int pivot = 0; pivot < pivots.size(); pivot++) {
            sums[pivot + 1] += sums[pivot];
        }
        return Counts.narrow(sums, memory);
    }

    private Counts accumulateWide() {
        int bits = Long.SIZE - 1;
        for (BigInteger weight : overflows.values()) {
            bits = Math.max(bits, weight.bitLength());
        }
        int width = Words.width(bits + Ints.bits(pivots.size()));
        long[] wideSums = Allocate.longs(memory, (pivots.size() + 1L) * width);
        long[] sum = new long[width];
        long[] weight = new long[width];
        new RangeParts(pivots.size(), 1).forEach(memory, (part, from, to) -> {
            for (int pivot = from; pivot < to; pivot++) {
                Words.write(overflows.getOrDefault(pivot, BigInteger.valueOf(sums[pivot + 1])), weight);
                Words.add(sum, 0, weight);
                Words.add(wideSums, (pivot + 1) * width, sum);
            }
        });
        memory.free(sums);
        memory.release((long) BYTES_PER_WIDE_WEIGHT * overflows.size());
        return Counts.wide(width, wideSums);
    }
}
