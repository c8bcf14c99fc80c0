package dev.leastwise.engine.recipe;

import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.IntTable;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Questions and rewrites on the relations of a query. */
public final class Relations {
    private Relations() {}

    public static Hypergraph graph(List<Relation> relations) {
        return new Hypergraph(relations.stream().map(Relation::variables).toList());
    }

    /** Returns what a variable may be in any relation that holds it. */
    public static Extent extent(List<Relation> relations, String variable) {
        Extent extent = Extent.EMPTY;
        for (Relation relation : relations) {
            if (relation.variables().contains(variable)) {
                extent = extent.union(relation.extent(variable));
            }
        }
        return extent;
    }

    /** Returns what the least or the greatest of some variables may be. */
    public static Extent extent(List<Relation> relations, Collection<String> variables) {
        List<Extent> extents =
                variables.stream().map(variable -> extent(relations, variable)).toList();
        return extents.stream()
                .reduce(Extent.EMPTY, Extent::union)
                .withNullable(extents.stream().allMatch(Extent::nullable));
    }

    public static Set<Integer> slots(List<Relation> relations) {
        return relations.stream().flatMap(relation -> relation.slots().stream()).collect(Collectors.toSet());
    }

    /** Returns whether one relation holds all the variables. */
    public static boolean local(List<Relation> relations, Collection<String> variables) {
        return relations.stream().anyMatch(relation -> relation.variables().containsAll(variables));
    }

    /** Applies a clause to every relation that holds all its variables. */
    public static List<Relation> filter(List<Relation> relations, FilterClause clause) {
        Set<String> variables = clause.variables();
        return relations.stream()
                .map(relation -> relation.variables().containsAll(variables) ? Filtered.of(relation, clause) : relation)
                .toList();
    }

    /** Returns the relations, each as the origin of its own rows. */
    public static List<Relation> inOwnSlots(List<Relation> relations) {
        return IntStream.range(0, relations.size())
                .<Relation>mapToObj(slot -> new Reslotted(relations.get(slot), slot))
                .toList();
    }

    private static final class Reslotted extends DerivedRelation {
        private final int slot;

        Reslotted(Relation source, int slot) {
            super(source, source.variables());
            this.slot = slot;
        }

        @Override
        public Set<Integer> slots() {
            return Set.of(slot);
        }

        @Override
        public IntTable compute(Workspace workspace) {
            return workspace.load(source).inSlot(slot);
        }
    }
}
