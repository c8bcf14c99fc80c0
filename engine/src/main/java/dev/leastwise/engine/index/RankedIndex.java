package dev.leastwise.engine.index;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.ranking.RankedGroups;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranking;
import java.util.List;
import java.util.Optional;

/** Builds the index of a join by the Merge, Multiply and Limit rules. */
public final class RankedIndex {
    private RankedIndex() {}

    /** Returns whether the rules end in one factor. Looks at variables only, never at rows. */
    public static boolean exists(RankedJoin join) {
        throw new UnsupportedOperationException();
    }

    /** Builds the index, which must exist. A cursor names a row in each atom of the join. */
    public static Ranking build(RankedJoin join, Budget budget) {
        throw new UnsupportedOperationException();
    }

    /** Counts the answers that each row of an atom is in, if the rules allow. Ignores the ranking. */
    public static Optional<Tally> participation(RankedJoin join, int atom, Budget budget) {
        throw new UnsupportedOperationException();
    }

    /** Splits the answers by the values of some variables, if the rules allow. */
    public static Optional<RankedGroups> group(RankedJoin join, List<String> variables, Budget budget) {
        throw new UnsupportedOperationException();
    }
}
