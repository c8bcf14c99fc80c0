package dev.leastwise.engine.sweep;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranking;

/** Lists the answers of an acyclic join whose ranking, or whose one limit, has a bad path. */
public final class Sweep {
    private Sweep() {}

    /** Returns whether the join has no band, and either no limit, or one limit and no ranking but by its bound. */
    public static boolean serves(RankedJoin join) {
        throw new UnsupportedOperationException();
    }

    /** Prepares the scan. A cursor names a row in each atom of the join. */
    public static Ranking build(RankedJoin join, Budget budget) {
        throw new UnsupportedOperationException();
    }
}
