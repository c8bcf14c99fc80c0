package dev.leastwise.engine.index;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.grouping.ExactSums;
import dev.leastwise.engine.grouping.Ints;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How many sets of each size, with different ids, lie among the entries before each entry of a group. They are the
 * coefficients of the product of (1 + m x) over the ids, where m is how often an id has come, so dividing by one factor
 * leaves that id out. Where no id repeats they are binomials, and all groups share the slots of the longest.
 */
final class SetCounts {
    private static final int SLOTS_PER_CHECKPOINT = 1 << 12;

    /** For each slot, the dealt sets that end in its entry. */
    final ExactSums weights;
    /** No weight has more bits. */
    final int bits;

    /** For each size from 1 to k - 1, and each slot. */
    private final ExactSums[] before;

    private final @Nullable RepeatedIds repeats;

    SetCounts(int[] starts, @Nullable RepeatedIds repeats, Deals deals, Budget budget) {
        this.repeats = repeats;
        int longest = 0;
        for (int group = 1; group < starts.length; group++) {
            longest = Math.max(longest, starts[group] - starts[group - 1]);
        }
        int[] slots = repeats == null ? new int[] {0, longest} : starts;
        weights = new ExactSums(slots[slots.length - 1], budget);
        before = new ExactSums[deals.members() - 1];
        Arrays.setAll(before, size -> new ExactSums(weights.size(), budget));
        bits = before.length * Ints.bits(longest) + deals.count().bitLength();
        for (int group = 1; group < slots.length; group++) {
            count(slots[group - 1], slots[group], deals.count(), budget);
        }
    }

    private void count(int start, int end, BigInteger deals, Budget budget) {
        BigInteger[] sets = new BigInteger[before.length];
        Arrays.fill(sets, BigInteger.ZERO);
        for (int slot = start; slot < end; slot++) {
            if (slot % SLOTS_PER_CHECKPOINT == 0) {
                budget.checkpoint();
            }
            int seen = repeats == null ? 0 : repeats.alike(slot, start, slot);
            BigInteger without = BigInteger.ONE;
            for (int i = 0; i < sets.length; i++) {
                BigInteger known = sets[i];
                before[i].add(slot, known, budget);
                sets[i] = known.add(without);
                without = leaveOut(known, without, seen);
            }
            weights.add(slot, without.multiply(deals), budget);
        }
    }

    /** One step of a division by (1 + m x): from the sets of a size, and those one smaller that lack the id. */
    private static BigInteger leaveOut(BigInteger sets, BigInteger smallerWithout, int m) {
        return m == 0 ? sets : sets.subtract(smallerWithout.multiply(BigInteger.valueOf(m)));
    }

    /** Returns the sets of {@code size} entries from {@code start} up to {@code end} with no id of the later members. */
    BigInteger count(int start, int end, int size, int[] members) {
        if (repeats == null) {
            return before[size - 1].get(end - start);
        }
        BigInteger[] sets = new BigInteger[size + 1];
        Arrays.setAll(sets, i -> i == 0 ? BigInteger.ONE : before[i - 1].get(end));
        for (int later = size; later < members.length; later++) {
            int m = repeats.alike(members[later], start, end);
            for (int i = 1; i <= size; i++) {
                sets[i] = leaveOut(sets[i], sets[i - 1], m);
            }
        }
        return sets[size];
    }
}
