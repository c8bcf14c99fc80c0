package dev.leastwise.engine.answers;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Distribution;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranks;
import dev.leastwise.engine.ranking.Tallies;
import dev.leastwise.engine.rows.Checkpoint;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;

/**
 * The values of a score, read from the counts of its ranks.
 *
 * @param shown the values that count
 */
record RankDistribution(Ranks ranks, RankScale scale, Ranges shown) implements Distribution {
    @Override
    public BigInteger count(Ranges values, Budget budget) {
        BigInteger count = BigInteger.ZERO;
        for (RankScale.Slice slice : scale.slices(shown.intersection(values), true)) {
            budget.checkpoint();
            count = count.add(slice.end(ranks, budget)).subtract(slice.start(ranks, budget));
        }
        return count;
    }

    @Override
    public int valueAt(BigInteger position, Budget budget) {
        List<RankScale.Slice> slices = scale.slices(shown.intersection(Ranges.NOT_NULL), true);
        if (!scale.mirrored()) {
            Collections.reverse(slices);
        }
        BigInteger left = position;
        for (RankScale.Slice slice : slices) {
            budget.checkpoint();
            BigInteger start = slice.start(ranks, budget);
            BigInteger end = slice.end(ranks, budget);
            if (left.signum() >= 0 && start.add(left).compareTo(end) < 0) {
                BigInteger place =
                        scale.mirrored() ? start.add(left) : end.subtract(left).subtract(BigInteger.ONE);
                return scale.value(ranks.rankAt(place, budget));
            }
            left = left.subtract(end).add(start);
        }
        throw new IndexOutOfBoundsException("No score at position " + position);
    }

    @Override
    public Tally tally(Budget budget) {
        Tally byRank = ranks.tally(budget);
        int size = byRank.size();
        int nulls = size > 0 && byRank.value(size - 1) == RankedJoin.TOP ? 1 : 0;
        Tally byValue = new ByValue(byRank, scale, nulls);
        if (shown.equals(Ranges.ALL)) {
            return byValue;
        }
        Tallies kept = new Tallies(budget);
        for (int i = 0; i < size; i++) {
            Checkpoint.check(budget, i);
            if (shown.contains(byValue.value(i))) {
                TallyEntries.copy(byValue, i, kept, byValue.value(i));
            }
        }
        return kept.build();
    }

    /** A tally of ranks, read in the order of their values. */
    private record ByValue(Tally byRank, RankScale scale, int nulls) implements Tally {
        private int entry(int index) {
            return index < nulls || scale.mirrored() ? size() - 1 - index : index - nulls;
        }

        @Override
        public int size() {
            return byRank.size();
        }

        @Override
        public int value(int index) {
            return scale.value(byRank.value(entry(index)));
        }

        @Override
        public boolean wide() {
            return byRank.wide();
        }

        @Override
        public long count(int index) {
            return byRank.count(entry(index));
        }

        @Override
        public BigInteger wideCount(int index) {
            return byRank.wideCount(entry(index));
        }
    }
}
