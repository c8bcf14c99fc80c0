package dev.leastwise.engine.index;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * Says that the rows of an atom are pivots, each of which counts once for each of its dealt sets.
 *
 * @param pivots the pivot of each row, or null if they are the same
 * @param firstMember where the rows of the members start among a cursor's, which is after those of the atoms
 */
public record Choice(int atom, MemberSets sets, int @Nullable [] pivots, int firstMember) {
    int pivot(int row) {
        return pivots == null ? row : pivots[row];
    }

    long weight(int row) {
        return sets.weight(pivot(row));
    }

    BigInteger wideWeight(int row) {
        return sets.wideWeight(pivot(row));
    }
}
