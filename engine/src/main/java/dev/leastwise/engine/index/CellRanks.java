package dev.leastwise.engine.index;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranks;
import dev.leastwise.engine.ranking.Saturating;
import dev.leastwise.engine.ranking.Tallies;
import java.math.BigInteger;
import java.util.TreeMap;

/**
 * The ranks of a group of a {@link GroupedIndex} whose factors could not be merged. A count costs one binary search for
 * each cell and factor, and a quantile is a search over the rank.
 */
record CellRanks(GroupedIndex index, int factors, int from, int to) implements Ranks {
    private static final int CELLS_PER_CHECKPOINT = 1 << 12;
    private static final int BYTES_PER_TALLIED_RANK = 128;

    @Override
    public BigInteger countAtLeast(int rank, Budget budget) {
        long narrow = 0;
        BigInteger wide = BigInteger.ZERO;
        for (int cell = from; cell < to; cell++) {
            if (cell % CELLS_PER_CHECKPOINT == 0) {
                budget.checkpoint();
            }
            long count = 1;
            for (int factor = 0; factor < factors; factor++) {
                count = Saturating.times(count, index.entries(cell, factor).narrowCountAtLeast(rank));
            }
            if (Saturating.plus(narrow, count) < Saturating.OVERFLOW) {
                narrow += count;
            } else {
                wide = wide.add(countAtLeast(cell, rank, budget));
            }
        }
        return wide.add(BigInteger.valueOf(narrow));
    }

    private BigInteger countAtLeast(int cell, int rank, Budget budget) {
        BigInteger count = BigInteger.ONE;
        for (int factor = 0; factor < factors; factor++) {
            count = count.multiply(index.entries(cell, factor).countAtLeast(rank, budget));
        }
        return count;
    }

    @Override
    public int rankAt(BigInteger position, Budget budget) {
        int low = RankedJoin.TOP;
        int high = 0;
        for (int cell = from; cell < to; cell++) {
            high = Math.max(high, highestRank(cell));
            for (int factor = 0; factor < factors; factor++) {
                low = Math.min(low, index.entries(cell, factor).lowestRank());
            }
        }
        return Ranks.bisect(this, position, low, high, budget);
    }

    private int highestRank(int cell) {
        int highest = RankedJoin.TOP;
        for (int factor = 0; factor < factors; factor++) {
            highest = Math.min(highest, index.entries(cell, factor).rankBelow(RankedJoin.TOP + 1L));
        }
        return highest;
    }

    @Override
    public Tally tally(Budget budget) {
        TreeMap<Integer, BigInteger> counts = new TreeMap<>();
        for (int cell = from; cell < to; cell++) {
            BigInteger above = BigInteger.ZERO;
            for (int rank = highestRank(cell); rank >= 0; rank = rankBelow(cell, rank)) {
                budget.checkpoint();
                if (!counts.containsKey(rank)) {
                    budget.reserve(BYTES_PER_TALLIED_RANK);
                }
                BigInteger atLeast = countAtLeast(cell, rank, budget);
                counts.merge(rank, atLeast.subtract(above), BigInteger::add);
                above = atLeast;
            }
        }
        Tallies tallies = new Tallies(budget, counts.size());
        counts.forEach(tallies::add);
        budget.release((long) BYTES_PER_TALLIED_RANK * counts.size());
        return tallies.build();
    }

    private int rankBelow(int cell, int rank) {
        int next = -1;
        for (int factor = 0; factor < factors; factor++) {
            next = Math.max(next, index.entries(cell, factor).rankBelow(rank));
        }
        return next;
    }
}
