package dev.leastwise.engine.index;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.RankedJoin;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The factors and cells of a {@link GroupedIndex}, without an order, and with all that it takes to list their answers.
 *
 * @param cells the values of the grouping variables in each cell
 */
public record GroupedTree(List<Subtree> factors, Atom cells) {
    /** Returns the factors that the rules leave, if they apply every comparison. Looks at variables only. */
    public static Optional<List<SubtreeShape>> shape(RankedJoin join, List<String> variables) {
        return Rules.reduce(join, Set.copyOf(variables))
                .map(factors -> factors.stream().map(SubtreeShape::of).toList());
    }

    /** Builds a join that has a shape, unless that has several factors and more than {@code mostCells} cells. */
    public static @Nullable GroupedTree build(
            RankedJoin join, List<String> variables, long mostCells, Reservation memory) {
        NodeBuilder builder = new NodeBuilder(join, List.of(), false, memory);
        List<Subtree> factors = new ArrayList<>();
        List<Atom> keyAtoms = new ArrayList<>();
        for (Factor factor : Rules.reduce(join, Set.copyOf(variables)).orElseThrow()) {
            NodeBuilder.Built built = builder.grouped(factor);
            keyAtoms.add(GroupedIndex.keysOfFilledGroups(built, factors.size(), memory));
            factors.add(new Subtree(SubtreeShape.of(factor), built.node()));
        }
        Atom cells = GroupedIndex.joinKeys(keyAtoms, variables, mostCells, memory);
        return cells == null ? null : new GroupedTree(factors, cells);
    }

    /** Returns each cell's bucket in one factor. */
    public int[] buckets(int factor) {
        return cells.column(GroupedIndex.GROUP + factor);
    }
}
