package dev.leastwise.engine.conditions;

import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.index.RankedIndex;
import dev.leastwise.engine.ranking.RankedJoin;
import java.util.List;
import java.util.function.Predicate;

/**
 * What the branches of a union must offer.
 *
 * @param ranking the variables of the score, or none
 * @param mirrored whether the score is their greatest
 * @param grouping other variables that the index must see
 * @param indexed whether the index serves a join, given with no rows
 * @param maySweep whether a sweep will do where it does not
 * @param rectangles see {@link RankedJoin#rectangles}
 */
public record Goal(
        List<String> ranking,
        boolean mirrored,
        List<String> grouping,
        Predicate<RankedJoin> indexed,
        boolean maySweep,
        boolean rectangles) {
    /** Returns the goal of listing answers by a score. */
    public static Goal listing(List<String> ranking, boolean mirrored, boolean rectangles) {
        return new Goal(ranking, mirrored, List.of(), RankedIndex::exists, true, rectangles);
    }

    /** Returns the goal for answers in which a variable never decides the score. */
    Goal without(String variable) {
        return new Goal(
                VariableSets.without(ranking, List.of(variable)), mirrored, grouping, indexed, maySweep, rectangles);
    }
}
