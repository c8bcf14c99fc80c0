package dev.leastwise.engine.planner;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.grouping.ExactSums;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.recipe.Distinct;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.rows.FilterClause;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Removes existential variables from the clauses of an acyclic problem. It comes before any union or complement, since
 * one witness can pass a clause while another fails it. A clause that it cannot rewrite stays as it is.
 */
final class ExistentialFilters {
    private final Set<String> free;
    private final Budget budget;
    private final Hypergraph graph;

    /** In their original places. Those that have been used up are gone. */
    private final Map<Integer, Relation> relations = new TreeMap<>();

    private final List<Relation> added = new ArrayList<>();
    private final List<FilterClause> clauses = new ArrayList<>();

    private ExistentialFilters(Problem problem, Set<String> free, Budget budget) {
        this.free = free;
        this.budget = budget;
        this.graph = problem.graph();
        problem.relations().forEach(relation -> relations.put(relations.size(), relation));
    }

    static Problem eliminate(Problem problem, Set<String> free, Budget budget) {
        ExistentialFilters filters = new ExistentialFilters(problem, free, budget);
        int atoms = problem.relations().size();
        Hypergraph linked = problem.graph();
        for (FilterClause clause : problem.clauses()) {
            linked = linked.with(clause.variables());
        }
        for (List<Integer> group : linked.components(free)) {
            filters.rewrite(
                    group.stream().filter(edge -> edge < atoms).toList(),
                    group.stream()
                            .filter(edge -> edge >= atoms)
                            .map(edge -> problem.clauses().get(edge - atoms))
                            .toList());
        }
        return problem.with(
                Stream.concat(filters.relations.values().stream(), filters.added.stream())
                        .toList(),
                filters.clauses);
    }

    /** Rewrites the clauses that share existential variables with some atoms, and through them with one another. */
    private void rewrite(List<Integer> atoms, List<FilterClause> own) {
        if (atoms.isEmpty() || own.isEmpty()) {
            clauses.addAll(own);
        } else if (!(own.size() == 1 && keepBest(atoms, own.get(0))) && !keepWitnessed(atoms, own)) {
            clauses.addAll(own);
        }
    }

    private List<Relation> members(List<Integer> atoms) {
        return atoms.stream()
                .map(atom -> Objects.requireNonNull(relations.get(atom)))
                .toList();
    }

    private List<String> boundary(List<Integer> atoms) {
        return atoms.stream()
                .flatMap(atom -> graph.edge(atom).stream())
                .filter(free::contains)
                .distinct()
                .toList();
    }

    /** Leaves of each atom only a row to name for each value of its free variables. */
    private void retire(List<Integer> atoms) {
        for (int atom : atoms) {
            List<String> kept = VariableSets.common(graph.edge(atom), free);
            relations.computeIfPresent(atom, (place, relation) -> kept.isEmpty() ? null : new Distinct(relation, kept));
        }
    }

    /** Replaces each component by its best witnesses, if the clause is one inequality or one range. */
    private boolean keepBest(List<Integer> atoms, FilterClause clause) {
        List<List<Integer>> components = graph.restrictedTo(atoms).components(free).stream()
                .map(component -> component.stream().map(atoms::get).toList())
                .toList();
        if (components.stream()
                .anyMatch(component -> graph.restrictedTo(component).holder(boundary(component)) < 0)) {
            return false;
        }
        if (clause.only() instanceof Condition.Compare compare && BestWitness.serves(compare)) {
            use(BestWitness.of(compare, parts(components), free));
        } else if (clause.only() instanceof Condition.Within within && BestWitness.serves(within)) {
            use(BestWitness.of(within, parts(components), free));
        } else {
            return false;
        }
        retire(atoms);
        return true;
    }

    private List<BestWitness.Component> parts(List<List<Integer>> components) {
        return components.stream()
                .map(component -> new BestWitness.Component(members(component), boundary(component)))
                .toList();
    }

    private void use(BestWitness rewritten) {
        added.addAll(rewritten.relations());
        clauses.add(rewritten.clause());
    }

    /** Keeps the rows that have a witness, in an atom that holds every free variable on which that depends. */
    private boolean keepWitnessed(List<Integer> atoms, List<FilterClause> own) {
        Set<String> context = new LinkedHashSet<>(boundary(atoms));
        own.forEach(clause -> context.addAll(VariableSets.common(clause.variables(), free)));
        for (int host : Stream.concat(atoms.stream(), relations.keySet().stream())
                .distinct()
                .toList()) {
            Relation relation = relations.get(host);
            if (relation == null || !relation.variables().containsAll(context)) {
                continue;
            }
            List<Integer> others = atoms.stream().filter(atom -> atom != host).toList();
            Problem subquery = Problem.over(
                    Stream.concat(Stream.of(relation), members(others).stream()).toList(), own, List.of());
            Design<ExactSums> counts =
                    subquery.graph().acyclic() ? CountPlanner.participation(subquery, List.of(), 0, budget) : null;
            if (counts != null) {
                relations.put(host, new Witnessed(relation, counts));
                retire(others);
                return true;
            }
        }
        return false;
    }
}
