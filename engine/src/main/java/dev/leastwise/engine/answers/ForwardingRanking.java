package dev.leastwise.engine.answers;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.ranking.Ranking;
import java.math.BigInteger;

/** A ranking that is another one in all that it does not override. */
public abstract class ForwardingRanking implements Ranking {
    private final Ranking inner;

    protected ForwardingRanking(Ranking inner) {
        this.inner = inner;
    }

    @Override
    public BigInteger countAtLeast(int rank, Budget budget) {
        return inner.countAtLeast(rank, budget);
    }

    @Override
    public int rankAt(BigInteger position, Budget budget) {
        return inner.rankAt(position, budget);
    }

    @Override
    public Tally tally(Budget budget) {
        return inner.tally(budget);
    }

    @Override
    public Cursor cursor(Budget budget) {
        return inner.cursor(budget);
    }

    @Override
    public long bytes() {
        return inner.bytes();
    }
}
