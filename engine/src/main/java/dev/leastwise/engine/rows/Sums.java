package dev.leastwise.engine.rows;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.ranking.Tallies;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * An array of exact sums, each a {@code long} unless it does not fit. It takes amounts at any index in any order, which
 * {@link Tallies} cannot.
 */
public final class Sums {
    private static final int BYTES_PER_WIDE_SUM = 160;

    /** Holds {@link Long#MAX_VALUE} for each sum that is no smaller. */
    private final long[] narrow;

    private final Map<Integer, BigInteger> wide = new HashMap<>();

    public Sums(int size, Budget budget) {
        this.narrow = Allocate.longs(budget, size);
    }

    public void add(int index, Tally tally, int entry, Budget budget) {
        if (tally.wide() || !addNarrow(index, tally.count(entry))) {
            addWide(index, tally.wideCount(entry), budget);
        }
    }

    public void add(int index, Sums other, int otherIndex, Budget budget) {
        if (!addNarrow(index, other.narrow[otherIndex])) {
            addWide(index, other.get(otherIndex), budget);
        }
    }

    private boolean addNarrow(int index, long amount) {
        if (amount >= Long.MAX_VALUE - narrow[index]) {
            return false;
        }
        narrow[index] += amount;
        return true;
    }

    private void addWide(int index, BigInteger amount, Budget budget) {
        BigInteger sum = get(index).add(amount);
        narrow[index] = sum.bitLength() < Long.SIZE ? sum.longValue() : Long.MAX_VALUE;
        if (narrow[index] == Long.MAX_VALUE && wide.put(index, sum) == null) {
            budget.reserve(BYTES_PER_WIDE_SUM);
        }
    }

    public BigInteger get(int index) {
        return narrow[index] == Long.MAX_VALUE
                ? Objects.requireNonNull(wide.get(index))
                : BigInteger.valueOf(narrow[index]);
    }

    /** Returns a sum, or {@link Long#MAX_VALUE} if it is larger. */
    public long capped(int index) {
        return narrow[index];
    }

    /** Returns each index whose sum is positive, with that sum. */
    public Tally tally(Budget budget) {
        Tallies tally = new Tallies(
                budget, (int) Arrays.stream(narrow).filter(sum -> sum > 0).count());
        for (int index = 0; index < narrow.length; index++) {
            Checkpoint.check(budget, index);
            if (narrow[index] == Long.MAX_VALUE) {
                tally.add(index, get(index));
            } else {
                tally.add(index, narrow[index]);
            }
        }
        return tally.build();
    }

    /** Tells the budget that the sums are no longer in use. */
    public void free(Budget budget) {
        Allocate.free(budget, narrow);
        budget.release((long) BYTES_PER_WIDE_SUM * wide.size());
    }
}
