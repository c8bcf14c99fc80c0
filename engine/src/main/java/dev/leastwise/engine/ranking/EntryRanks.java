package dev.leastwise.engine.ranking;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.grouping.Ints;
import dev.leastwise.engine.parallel.Parallel;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** The ranks of a range of entries, which stand by descending rank. With no {@code ranks}, all are the top rank. */
public class EntryRanks implements Ranks {
    private final Counts counts;
    private final int @Nullable [] ranks;
    private final int from;
    private final int to;

    public EntryRanks(Counts counts, int @Nullable [] ranks, int from, int to) {
        this.counts = counts;
        this.ranks = ranks;
        this.from = from;
        this.to = to;
    }

    @Override
    public final BigInteger countAtLeast(int rank, Budget budget) {
        return counts.wideSum(from, endOfPrefix(rank));
    }

    /** Like {@link #countAtLeast}, but may return {@link Saturating#OVERFLOW}. */
    public final long narrowCountAtLeast(int rank) {
        return counts.sum(from, endOfPrefix(rank));
    }

    /** Returns the highest rank that occurs below {@code rank}, or -1. */
    public final int rankBelow(long rank) {
        int entry = rank > RankedJoin.TOP ? from : endOfPrefix((int) rank);
        return entry == to ? -1 : rank(entry);
    }

    public final int lowestRank() {
        return rank(to - 1);
    }

    private int endOfPrefix(int rank) {
        return ranks == null || rank <= 0 ? to : Ints.firstBelow(ranks, from, to, rank);
    }

    private int rank(int entry) {
        return ranks == null ? RankedJoin.TOP : ranks[entry];
    }

    @Override
    public final int rankAt(BigInteger position, Budget budget) {
        return rank(counts.locate(from, to, counts.wideBefore(from).add(position)));
    }

    @Override
    public final Tally tally(Budget budget) {
        Tallies tallies = new Tallies(budget, distinctRanks());
        for (int end = to, ties = 0; end > from; ties++) {
            if (ties % Parallel.CHUNK == 0) {
                budget.checkpoint();
            }
            int start = startOfTie(end - 1);
            long count = counts.sum(start, end);
            if (count < Saturating.OVERFLOW) {
                tallies.add(rank(start), count);
            } else {
                tallies.add(rank(start), counts.wideSum(start, end));
            }
            end = start;
        }
        return tallies.build();
    }

    private int distinctRanks() {
        int distinct = 1;
        if (ranks != null) {
            for (int entry = from + 1; entry < to; entry++) {
                distinct += (ranks[entry] - ranks[entry - 1]) >>> 31;
            }
        }
        return distinct;
    }

    private int startOfTie(int entry) {
        if (ranks == null) {
            return from;
        }
        int start = entry;
        while (start > from && ranks[start - 1] == ranks[entry]) {
            start--;
        }
        return start;
    }
}
