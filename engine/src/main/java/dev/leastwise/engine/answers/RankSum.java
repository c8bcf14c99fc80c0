package dev.leastwise.engine.answers;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranks;
import java.math.BigInteger;
import java.util.List;

/** The ranks of a disjoint union. */
public class RankSum implements Ranks {
    private final List<? extends Ranks> parts;
    private final int ceiling;

    /** @param ceiling no rank but the top one is larger */
    public RankSum(List<? extends Ranks> parts, int ceiling) {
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
        int low = 0;
        int high = ceiling + 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (countAtLeast(middle, budget).compareTo(position) > 0) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low > ceiling ? RankedJoin.TOP : low;
    }

    @Override
    public Tally tally(Budget budget) {
        return TallyEntries.sum(parts.stream().map(part -> part.tally(budget)).toList(), budget);
    }
}
