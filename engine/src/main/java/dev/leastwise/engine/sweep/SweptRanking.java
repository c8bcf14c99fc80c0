package dev.leastwise.engine.sweep;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.EntryRanks;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranking;
import java.math.BigInteger;

/**
 * The answers of a sweep.
 *
 * @param ranked whether a pivot's value is the rank of its answers, rather than all having the top rank
 */
record SweptRanking(Pivots pivots, PivotPositions positions, boolean ranked, int atoms, long bytes) implements Ranking {
    @Override
    public Cursor cursor(Budget budget) {
        return new SweepCursor(pivots, positions, atoms, budget);
    }

    @Override
    public BigInteger countAtLeast(int rank, Budget budget) {
        return positions.before(ranked ? pivots.atLeast(rank) : pivots.size(), budget);
    }

    @Override
    public int rankAt(BigInteger position, Budget budget) {
        return ranked ? pivots.values()[positions.tiedWith(position, budget)] : RankedJoin.TOP;
    }

    @Override
    public Tally tally(Budget budget) {
        Reservation scratch = new Reservation(budget);
        try {
            return new EntryRanks(positions.counts(scratch), ranked ? pivots.values() : null, 0, pivots.size())
                    .tally(budget);
        } finally {
            scratch.close();
        }
    }
}
