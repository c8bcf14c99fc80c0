package dev.leastwise.engine.sweep;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.ranking.Saturating;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts the completions of groups at one floor, for one thread. It visits only the rows that it reaches, each at most
 * once for a floor, so it costs no more than a pass over the input and no more than a scan of what it counts.
 */
final class CompletionCounter implements AutoCloseable {
    private static final int BYTES_PER_WIDE_COUNT = 96;
    private static final int WIDE_ENTRIES_PER_CHECKPOINT = 1 << 12;

    private final Reservation memory;
    /** For each branch and group: one more than the floor of its count, or 0 if it has none, and then that count. */
    private final long[][] known;
    /** For each branch, the exact counts at this floor of the groups whose counts overflow. */
    private final Map<Branch, Map<Integer, BigInteger>> wide = new HashMap<>();

    private int floor;
    private long stamp = 1;

    /** An entry of a branch, and an answer among those of the entry. */
    record Place(int entry, BigInteger offset) {}

    CompletionCounter(List<Branch> branches, Budget budget) {
        this.memory = new Reservation(budget);
        this.known = new long[branches.size()][];
        Arrays.setAll(
                known,
                number -> Allocate.longs(memory, 2L * branches.get(number).groupCount()));
    }

    @Override
    public void close() {
        memory.close();
    }

    void setFloor(int level) {
        if (level != floor) {
            memory.checkpoint();
            floor = level;
            stamp = level + 1L;
            if (!wide.isEmpty()) {
                wide.values().forEach(counts -> memory.release((long) BYTES_PER_WIDE_COUNT * counts.size()));
                wide.clear();
            }
        }
    }

    /** Returns the completions of a row, or {@link Saturating#OVERFLOW}. */
    long weight(Fork fork, int slot) {
        long weight = 1;
        for (int i = 0; i < fork.branches().length; i++) {
            weight = Saturating.times(weight, count(fork.branches()[i], fork.groups()[i][slot]));
        }
        return weight;
    }

    private long count(Branch branch, int group) {
        long[] counts = known[branch.number];
        return counts[2 * group] == stamp ? counts[2 * group + 1] : recount(branch, group);
    }

    private long recount(Branch branch, int group) {
        long[] counts = known[branch.number];
        int start = branch.starts[group];
        // Under a lower floor a leaf's prefix only grows, so the search goes on from where it ended.
        int passed = branch.leaf() && counts[2 * group] > stamp ? (int) counts[2 * group + 1] : 0;
        int end = branch.firstBelow(start + passed, branch.starts[group + 1], floor);
        long count = branch.leaf() ? end - start : sum(branch, start, end);
        counts[2 * group] = stamp;
        counts[2 * group + 1] = count;
        return count;
    }

    private long sum(Branch branch, int from, int to) {
        long sum = 0;
        if (branch.fork.branches().length == 1) {
            // A path spends its time here.
            Branch below = branch.fork.branches()[0];
            long[] counts = known[below.number];
            int[] groups = branch.fork.groups()[0];
            long current = stamp;
            for (int entry = from; entry < to; entry++) {
                int group = groups[branch.slot(entry)];
                sum = Saturating.plus(
                        sum, counts[2 * group] == current ? counts[2 * group + 1] : recount(below, group));
            }
            return sum;
        }
        for (int entry = from; entry < to; entry++) {
            sum = Saturating.plus(sum, weight(branch.fork, branch.slot(entry)));
        }
        return sum;
    }

    BigInteger wideWeight(Fork fork, int slot) {
        BigInteger weight = BigInteger.ONE;
        for (int i = 0; i < fork.branches().length; i++) {
            weight = weight.multiply(wideCount(fork.branches()[i], fork.groups()[i][slot]));
        }
        return weight;
    }

    BigInteger wideCount(Branch branch, int group) {
        long narrow = count(branch, group);
        if (narrow < Saturating.OVERFLOW) {
            return BigInteger.valueOf(narrow);
        }
        Map<Integer, BigInteger> counts = wide.computeIfAbsent(branch, unused -> new HashMap<>());
        BigInteger count = counts.get(group);
        if (count == null) {
            count = BigInteger.ZERO;
            int end = branch.firstBelow(branch.starts[group], branch.starts[group + 1], floor);
            for (int entry = branch.starts[group]; entry < end; entry++) {
                count = count.add(wideWeight(branch, entry));
            }
            memory.reserve(BYTES_PER_WIDE_COUNT);
            counts.put(group, count);
        }
        return count;
    }

    private BigInteger wideWeight(Branch branch, int entry) {
        if (entry % WIDE_ENTRIES_PER_CHECKPOINT == 0) {
            memory.checkpoint();
        }
        return wideWeight(branch.fork, branch.slot(entry));
    }

    /** Finds the completion of a group that stands at {@code offset}, which must exist. */
    Place locate(Branch branch, int group, BigInteger offset) {
        int entry = branch.starts[group];
        if (branch.leaf()) {
            return new Place(entry + offset.intValueExact(), BigInteger.ZERO);
        }
        BigInteger wideRest = offset;
        while (wideRest.bitLength() >= Long.SIZE - 1) {
            BigInteger weight = wideWeight(branch, entry);
            if (wideRest.compareTo(weight) < 0) {
                return new Place(entry, wideRest);
            }
            wideRest = wideRest.subtract(weight);
            entry++;
        }
        // From here on, a weight that overflows still compares rightly with the rest.
        long rest = wideRest.longValue();
        for (long weight = weight(branch.fork, branch.slot(entry));
                weight <= rest;
                weight = weight(branch.fork, branch.slot(entry))) {
            rest -= weight;
            entry++;
        }
        return new Place(entry, BigInteger.valueOf(rest));
    }

    /** Counts all answers at the floor, in one pass, given the two directions of an edge. */
    BigInteger total(Branch one, Branch other) {
        countAll(one);
        countAll(other);
        long narrow = 0;
        BigInteger total = BigInteger.ZERO;
        for (int group = 0; group < one.groupCount(); group++) {
            long sum = Saturating.plus(narrow, Saturating.times(count(one, group), count(other, group)));
            if (sum < Saturating.OVERFLOW) {
                narrow = sum;
            } else {
                total = total.add(wideCount(one, group).multiply(wideCount(other, group)));
            }
        }
        return total.add(BigInteger.valueOf(narrow));
    }

    /** Counts from the leaves up. The threads then only read what is below, and write to groups of their own. */
    private void countAll(Branch branch) {
        for (Branch below : branch.fork.branches()) {
            countAll(below);
        }
        long groups = branch.groupCount();
        long work = groups + (branch.leaf() ? 0 : branch.rows.length);
        int tasks = (int) Math.min(groups, 1 + work / (2 * Parallel.CHUNK));
        Parallel.forEach(memory, tasks, task -> {
            int end = (int) (groups * (task + 1) / tasks);
            for (int group = (int) (groups * task / tasks); group < end; group++) {
                recount(branch, group);
            }
        });
    }
}
