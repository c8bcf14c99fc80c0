package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.index.SubtreeShape;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.StoredRelation;
import dev.leastwise.engine.rows.IntTable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Tells whether falling ceilings may make a search weigh the entries of a bucket again and again. That takes a bucket
 * that several groups share, whose entries' best parts change with the ceiling, and an order in which such a change can
 * put another entry first.
 */
record Reweighing(Contest contest, Round round, List<Relation> relations, Budget budget) {
    /** Takes a node whose buckets are shared. */
    boolean threatens(SubtreeShape node) {
        if (round.capped().isEmpty() || isSingle(node)) {
            return false;
        }
        if (round.capped().size() > 1) {
            // Only the first ceiling falls from group to group.
            return true;
        }
        Set<Integer> below = node.children().stream()
                .filter(child -> !isSingle(child))
                .flatMap(SubtreeShape::nodes)
                .flatMap(each -> atoms(each).stream())
                .collect(Collectors.toSet());
        if (!reads(round.capped().get(0), below)) {
            return false;
        }
        Set<String> fixed = new HashSet<>(node.key());
        for (int key : round.ordered()) {
            if (reads(key, below)) {
                return !isUnique(node, fixed);
            }
            List<String> variables = contest.query().order().get(key).score().variables();
            fixed.addAll(variables.size() == 1 ? variables : List.of());
        }
        return false;
    }

    /** Returns whether each bucket has one part, as that of a look-up does. */
    private boolean isSingle(SubtreeShape node) {
        return node.nodes().allMatch(each -> isUnique(each, each.key()));
    }

    /** Planning sees only the variables of joins and conditions, so this asks the atom itself. */
    private boolean isUnique(SubtreeShape node, Set<String> variables) {
        Set<Integer> slots = atoms(node);
        if (slots.size() != 1) {
            return false;
        }
        IntTable table = contest.slots().tables().get(slots.iterator().next());
        List<String> key = VariableSets.common(
                table.columns().keySet(),
                variables.stream().map(VariableSets::original).toList());
        Set<String> joining = Hypergraph.of(contest.query().atoms()).joinVariables();
        return StoredRelation.of(List.of(table.project(key)), joining, budget)
                .get(0)
                .uniqueOn(Set.copyOf(key), budget);
    }

    private Set<Integer> atoms(SubtreeShape node) {
        return node.atom() < 0 ? Set.of() : relations.get(node.atom()).slots();
    }

    private boolean reads(int key, Set<Integer> atoms) {
        return Reading.terms(contest, key).stream().anyMatch(term -> atoms.contains(term.atom()));
    }
}
