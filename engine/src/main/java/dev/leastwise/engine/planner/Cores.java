package dev.leastwise.engine.planner;

import dev.leastwise.engine.Plan;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.recipe.Core;
import dev.leastwise.engine.recipe.Distinct;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.recipe.Semijoin;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem whose cyclic cores have each become one relation.
 *
 * @param obstacles one for each core
 */
record Cores(Problem problem, List<Plan.Obstacle> obstacles) {
    /**
     * Replaces one core after another until no cycle is left.
     *
     * @param names those of the relations
     * @param free if not null, only the distinct values of these variables are wanted, so a core may drop duplicates
     */
    static Cores of(Problem problem, List<String> names, @Nullable Set<String> free) {
        List<Relation> relations = new ArrayList<>(problem.relations());
        List<List<String>> members =
                new ArrayList<>(names.stream().map(List::of).toList());
        List<Plan.Obstacle> obstacles = new ArrayList<>();
        Set<String> wanted = VariableSets.union(problem.mentioned(), free == null ? Set.of() : free);
        for (List<Integer> core = problem.graph().smallestCore();
                !core.isEmpty();
                core = Relations.graph(relations).smallestCore()) {
            Relation joined = join(relations, core, wanted, free != null && !problem.hasOpaque());
            List<String> atoms = core.stream()
                    .flatMap(member -> members.get(member).stream())
                    .toList();
            obstacles.add(Design.obstacle(Plan.Cause.CYCLE, atoms));
            for (int i = core.size() - 1; i > 0; i--) {
                relations.remove((int) core.get(i));
                members.remove((int) core.get(i));
            }
            relations.set(core.get(0), joined);
            members.set(core.get(0), atoms);
        }
        return new Cores(problem.with(List.copyOf(relations)), obstacles);
    }

    /** Joins a core, after dropping the rows that its neighbours would drop later. */
    private static Relation join(List<Relation> relations, List<Integer> core, Set<String> wanted, boolean distinct) {
        Hypergraph graph = Relations.graph(relations);
        Set<String> needed = new HashSet<>(wanted);
        List<Integer> outside = IntStream.range(0, relations.size())
                .filter(i -> !core.contains(i))
                .boxed()
                .toList();
        outside.forEach(other -> needed.addAll(graph.edge(other)));
        List<Relation> members = new ArrayList<>();
        Set<String> variables = new LinkedHashSet<>();
        for (int index : core) {
            Relation member = relations.get(index);
            for (int other : outside) {
                List<String> shared = graph.shared(index, other);
                member = shared.isEmpty() ? member : new Semijoin(member, relations.get(other), shared);
            }
            variables.addAll(VariableSets.common(member.variables(), needed));
            members.add(
                    distinct
                            ? new Distinct(
                                    member,
                                    VariableSets.common(
                                            member.variables(), VariableSets.union(needed, graph.joinVariables())))
                            : member);
        }
        return new Core(members, variables, distinct);
    }
}
