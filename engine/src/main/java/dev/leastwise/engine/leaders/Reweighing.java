package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.index.Outline;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.StoredRelation;
import dev.leastwise.engine.rows.IntTable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Tells whether falling ceilings may make a search weigh the entries of a bucket again and again. That takes a bucket
 * that several groups share, whose entries' best parts change with the ceiling, and an order in which such a change can
 * put another entry first.
 */
record Reweighing(Contest contest, Round round, List<Relation> relations, Budget budget) {
    boolean threatens(Outline node) {
        return threatensAt(node) || node.children().stream().anyMatch(this::threatens);
    }

    private boolean threatensAt(Outline node) {
        if (round.capped().isEmpty() || node.key().containsAll(contest.groupBy()) || isSingle(node)) {
            return false;
        }
        if (round.capped().size() > 1) {
            // Only the first ceiling falls from group to group.
            return true;
        }
        Set<Integer> below = new HashSet<>();
        node.children().stream().filter(child -> !isSingle(child)).forEach(child -> addAtoms(child, below));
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
    private boolean isSingle(Outline node) {
        return isUnique(node, node.key()) && node.children().stream().allMatch(this::isSingle);
    }

    /** Planning sees only the variables of joins and conditions, so this asks the atom itself. */
    private boolean isUnique(Outline node, Set<String> variables) {
        Set<Integer> slots =
                node.atom() < 0 ? Set.of() : relations.get(node.atom()).slots();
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

    private void addAtoms(Outline node, Set<Integer> atoms) {
        atoms.addAll(node.atom() < 0 ? Set.of() : relations.get(node.atom()).slots());
        node.children().forEach(child -> addAtoms(child, atoms));
    }

    private boolean reads(int key, Set<Integer> atoms) {
        return Reading.terms(contest, key).stream().anyMatch(term -> atoms.contains(term.atom()));
    }
}
