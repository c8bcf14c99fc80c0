package dev.leastwise.engine.planner;

import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.answers.MappedAnswers;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.recipe.Distinct;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.recipe.Semijoin;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.RowMap;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans a query with existential variables, by eliminating them where it can and by deduplicating where it cannot. */
final class ProjectionPlanner {
    private final JoinPlanner joins;
    private final Set<String> free;
    private final Budget budget;

    ProjectionPlanner(JoinPlanner joins, Set<String> free, Budget budget) {
        this.joins = joins;
        this.free = free;
        this.budget = budget;
    }

    /** Returns the free variables with those that they determine through unique keys, which may as well be free. */
    static Set<String> determined(List<Relation> relations, Set<String> free, Budget budget) {
        Set<String> known = new LinkedHashSet<>(free);
        for (int before = -1; before != known.size(); ) {
            before = known.size();
            for (Relation relation : relations) {
                if (!known.containsAll(relation.variables()) && uniqueOn(relation, known, budget)) {
                    known.addAll(relation.variables());
                }
            }
        }
        return known;
    }

    private static boolean uniqueOn(Relation relation, Set<String> variables, Budget budget) {
        return relation.uniqueOn(Set.copyOf(VariableSets.common(relation.variables(), variables)), budget);
    }

    /**
     * Returns the best design for the distinct values of the free variables.
     *
     * @param names those of the relations
     */
    Design<Answers> plan(Problem problem, List<String> names) {
        if (hasNoDuplicates(problem, free, budget)) {
            return joins.plan(problem, names);
        }
        if (problem.hasOpaque()) {
            return deduplicate(problem, joins.plan(unordered(problem), names));
        }
        Design<Answers> design = LookUps.improve(
                problem,
                false,
                relations -> Relations.graph(relations).acyclic()
                        ? planAcyclic(problem.with(relations).localized())
                        : null,
                budget);
        if (design != null) {
            return design;
        }
        Cores cores = Cores.of(problem.localized(), names, free);
        return plan(cores.problem(), List.of()).after(cores.obstacles());
    }

    private static boolean hasNoDuplicates(Problem problem, Set<String> free, Budget budget) {
        Set<String> known = determined(problem.relations(), free, budget);
        return problem.relations().stream().allMatch(relation -> uniqueOn(relation, known, budget));
    }

    /** Returns a full problem with the same answers and no derived variables, or null if filters alone give none. */
    static @Nullable Problem asFull(Problem problem, Set<String> free, Budget budget) {
        if (hasNoDuplicates(problem, free, budget)) {
            return problem;
        }
        if (problem.hasOpaque() || !problem.graph().acyclic()) {
            return null;
        }
        Reduced reduced = Reduced.of(problem.localized(), free, budget);
        return reduced.full() && !reduced.hasDerived() ? reduced.problem() : null;
    }

    private static Problem unordered(Problem problem) {
        return new Problem(problem.slots(), problem.relations(), problem.clauses(), List.of());
    }

    private Design<Answers> planAcyclic(Problem problem) {
        Reduced reduced = Reduced.of(problem, free, budget);
        return reduced.full()
                ? planFull(reduced.problem(), reduced.hasDerived())
                : deduplicate(problem, planFull(unordered(reduced.problem()), reduced.hasDerived()));
    }

    /**
     * An acyclic problem, less the existential variables that filters can remove.
     *
     * @param full whether that is all of them
     * @param hasDerived whether some have given way to their best witnesses
     */
    private record Reduced(Problem problem, boolean full, boolean hasDerived) {
        static Reduced of(Problem problem, Set<String> free, Budget budget) {
            Set<String> known = determined(problem.relations(), free, budget);
            Problem filtered = ExistentialFilters.eliminate(problem, known, budget);
            List<Relation> witnesses = filtered.relations().stream()
                    .filter(Witnesses.class::isInstance)
                    .toList();
            witnesses.forEach(relation -> known.addAll(relation.variables()));
            Problem reduced =
                    filtered.with(reduce(filtered.relations(), known, VariableSets.union(known, filtered.mentioned())));
            return new Reduced(
                    reduced,
                    reduced.relations().stream().allMatch(relation -> known.containsAll(relation.variables())),
                    !witnesses.isEmpty());
        }
    }

    /**
     * Removes existential variables as ears are removed: one that a single relation holds is projected away, and a
     * relation whose variables another holds filters that one, and keeps only its free variables.
     *
     * @param kept the variables that must stay: the free ones, and those of the clauses
     */
    private static List<Relation> reduce(List<Relation> given, Set<String> known, Set<String> kept) {
        List<Relation> relations = new ArrayList<>(given);
        List<Set<String>> live = new ArrayList<>();
        given.forEach(relation -> live.add(new LinkedHashSet<>(relation.variables())));
        boolean changed = true;
        while (changed) {
            Set<String> needed = VariableSets.union(kept, new Hypergraph(live).joinVariables());
            live.forEach(variables -> variables.retainAll(needed));
            changed = false;
            for (int ear = live.size() - 1; ear >= 0 && !changed; ear--) {
                for (int host = 0; host < live.size() && !changed && !known.containsAll(live.get(ear)); host++) {
                    if (host != ear && live.get(host).containsAll(live.get(ear))) {
                        relations.set(
                                host,
                                new Semijoin(relations.get(host), relations.get(ear), List.copyOf(live.get(ear))));
                        live.get(ear).retainAll(known);
                        changed = true;
                    }
                }
            }
        }
        return IntStream.range(0, live.size())
                .<Relation>mapToObj(i -> new Distinct(relations.get(i), live.get(i)))
                .toList();
    }

    /** Derived variables cannot be read from the query's own rows, so a query with some is planned on its own slots. */
    private Design<Answers> planFull(Problem problem, boolean hasDerived) {
        if (!hasDerived) {
            return joins.plan(problem, List.of());
        }
        Design<Answers> inner =
                joins.plan(Problem.over(problem.relations(), problem.clauses(), problem.order()), List.of());
        return new Design<>(inner.obstacles(), workspace -> {
            Answers answers = inner.builder().apply(workspace);
            List<IntTable> tables = workspace.load(problem.relations());
            workspace.keep(
                    tables.stream().map(table -> table.project(List.of())).toList());
            return new MappedAnswers(
                    answers, new RowMap(tables, problem.slots().apply(workspace).width()), workspace.keptBytes());
        });
    }

    private Design<Answers> deduplicate(Problem problem, Design<Answers> full) {
        Problem stored = problem.with(List.of(new Deduplicated(problem, full, free)), List.of());
        return joins.plan(stored, List.of())
                .after(full.obstacles())
                .after(List.of(Design.obstacle(Plan.Cause.PROJECTION, free)));
    }
}
