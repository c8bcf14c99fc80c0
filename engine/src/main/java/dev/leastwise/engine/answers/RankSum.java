package dev.leastwise.engine.answers;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranks;
import java.math.BigInteger;
import java.util.List;

/** The ranks of a disjoint union. */
class RankSum implements Ranks {
    private final List<? extends Ranks> parts;
    private final int ceiling;

    /** @param ceiling no rank but the top one is larger */
    RankSum(List<? extends Ranks> parts, int ceiling) {
        this.parts = parts;
        this.ceiling = ceiling;
    }

    @Override
    public BigInteger countAtLeast(int rank, Budget budget) {
        BigInteger count = BigInteger.ZERO;
        for (Ranks part : parts) {
            count = count.add(part.countAtLeast(rank, budget));
        }
        return count;
    }

    @Override
    public int rankAt(BigInteger position, Budget budget) {
        int rank = Ranks.bisect(this, position, 0, ceiling + 1, budget);
        return rank > ceiling ? RankedJoin.TOP : rank;
    }

    @Override
    public Tally tally(Budget budget) {
        return TallyEntries.sum(parts.stream().map(part -> part.tally(budget)).toList(), budget);
    }
}
