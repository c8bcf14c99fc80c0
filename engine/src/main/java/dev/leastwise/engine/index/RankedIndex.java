package dev.leastwise.engine.index;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.RankedGroups;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranking;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Builds the index of a join by the Merge, Multiply and Limit rules. See {@code docs/index.md}. */
public final class RankedIndex {
    private RankedIndex() {}

    /** Returns whether the rules end in one factor. Looks at variables only, never at rows. */
    public static boolean exists(RankedJoin join) {
        return Rules.root(join).isPresent();
    }

    /** Builds the index, which must exist. A cursor names a row in each atom of the join. */
    public static Ranking build(RankedJoin join, Budget budget) {
        return build(join, List.of(), budget);
    }

    /** The same where the rows of some atoms stand for sets. */
    public static Ranking build(RankedJoin join, List<Choice> choices, Budget budget) {
        Factor root = Rules.root(join).orElseThrow(() -> new IllegalArgumentException("The join has no index"));
        return new NodeBuilder(join, choices, new Reservation(budget)).root(root);
    }

    /** Counts the answers that each row of an atom is in, if the rules allow. Ignores the ranking. */
    public static Optional<Tally> participation(RankedJoin join, int atom, Budget budget) {
        return countingRoot(join, atom).map(root -> {
            Index index = new NodeBuilder(join, List.of(), new Reservation(budget)).root(root);
            Tally tally =
                    Participation.of(index.root, atom, join.atoms().get(atom).rowCount(), budget);
            budget.release(index.bytes());
            return tally;
        });
    }

    /** Returns whether {@link #participation} has a result. Looks at variables only. */
    public static boolean countsRows(RankedJoin join, int atom) {
        return countingRoot(join, atom).isPresent();
    }

    /** No count can be handed down through a rectangle, so with those the atom must be the root. */
    private static Optional<Factor> countingRoot(RankedJoin join, int atom) {
        return join.rectangles()
                ? Rules.rootAt(join, atom)
                : Rules.root(new RankedJoin(join.atoms(), List.of(), join.limits(), join.bands()));
    }

    /** Splits the answers by the values of some variables, if the rules allow. */
    public static Optional<RankedGroups> group(RankedJoin join, List<String> variables, Budget budget) {
        return group(join, List.of(), variables, budget);
    }

    /** The same where the rows of some atoms stand for sets. */
    public static Optional<RankedGroups> group(
            RankedJoin join, List<Choice> choices, List<String> variables, Budget budget) {
        return Rules.reduce(join, Set.copyOf(variables))
                .flatMap(factors -> GroupedIndex.build(join, choices, factors, variables, budget));
    }
}
