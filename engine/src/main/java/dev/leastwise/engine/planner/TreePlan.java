package dev.leastwise.engine.planner;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.conditions.Cover;
import dev.leastwise.engine.conditions.Goal;
import dev.leastwise.engine.conditions.UnionBranch;
import dev.leastwise.engine.hypergraph.JoinTree;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.index.GroupedTree;
import dev.leastwise.engine.index.SubtreeShape;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.rows.FilterClause;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * How to lay a query out as {@link GroupedTree}s, whatever its order.
 *
 * @param relations the atoms of every branch
 * @param layouts one that tests every clause across relations, and then one that indexes some, if any can be
 * @param cellsAreGroups whether each group is one cell of a branch
 */
public record TreePlan(
        List<Relation> relations, List<Layout> layouts, boolean cellsAreGroups, List<Plan.Obstacle> obstacles) {
    /**
     * A union of joins.
     *
     * @param tested the clauses that its answers have yet to meet
     */
    public record Layout(List<UnionBranch> branches, List<FilterClause> tested) {
        /** Returns the factors of all branches. */
        public List<SubtreeShape> factors(List<String> variables) {
            return branches.stream()
                    .flatMap(branch -> GroupedTree.shape(branch.shape(), variables).orElseThrow().stream())
                    .toList();
        }
    }

    /** Returns the keys of the nodes in which one bucket may serve several groups. */
    public Set<Set<String>> sharedKeys(List<String> variables, Budget budget) {
        return layouts.stream()
                .flatMap(layout -> layout.factors(variables).stream())
                .flatMap(SubtreeShape::nodes)
                .map(SubtreeShape::key)
                .distinct()
                .filter(key -> !key.containsAll(variables)
                        && !ProjectionPlanner.determined(
                                        relations,
                                        key.stream().map(VariableSets::original).collect(Collectors.toSet()),
                                        budget)
                                .containsAll(variables))
                .collect(Collectors.toSet());
    }

    /** Plans a full problem that may have cycles. */
    static TreePlan of(Problem problem, List<String> names, List<String> variables, Budget budget) {
        // As sort keys, the grouping variables outlive the joining of a core.
        List<SortKey> kept = variables.stream()
                .map(variable -> new SortKey(Score.least(variable), false, false))
                .toList();
        Design<TreePlan> design = Objects.requireNonNull(JoinPlanner.acyclic(
                new Problem(problem.slots(), problem.relations(), problem.clauses(), kept),
                names,
                acyclic -> design(acyclic.localized(), variables, budget),
                budget));
        TreePlan plan = design.build(budget);
        return new TreePlan(plan.relations, plan.layouts, plan.cellsAreGroups, design.obstacles());
    }

    private static Design<TreePlan> design(Problem problem, List<String> variables, Budget budget) {
        List<Relation> relations = topDown(problem.relations(), variables);
        Goal goal = new Goal(
                List.of(),
                false,
                variables,
                shape -> GroupedTree.shape(shape, variables).isPresent(),
                false,
                false);
        List<Layout> layouts = new ArrayList<>();
        List<FilterClause> indexable =
                problem.clauses().stream().filter(clause -> !clause.opaque()).toList();
        for (List<FilterClause> indexed : new LinkedHashSet<>(List.of(List.<FilterClause>of(), indexable))) {
            Cover cover = Cover.find(relations, indexed, goal, budget);
            if (cover != null) {
                layouts.add(new Layout(
                        cover.branches(),
                        problem.clauses().stream()
                                .filter(clause -> !indexed.contains(clause))
                                .toList()));
            }
        }
        Layout last = layouts.get(layouts.size() - 1);
        List<Plan.Obstacle> obstacles = new ArrayList<>();
        for (FilterClause clause : last.tested()) {
            obstacles.add(
                    clause.only() instanceof Condition.Opaque opaque
                            ? Design.obstacle(Plan.Cause.OPAQUE_CONDITION, List.of(opaque.name()))
                            : Design.obstacle(Plan.Cause.CONFLICTING_CONDITION, clause.variables()));
        }
        boolean cellsAreGroups =
                last.factors(variables).stream().allMatch(factor -> variables.containsAll(factor.key()));
        if (!cellsAreGroups) {
            obstacles.add(Design.obstacle(Plan.Cause.PROJECTION, variables));
        }
        return new Design<>(obstacles, workspace -> new TreePlan(relations, layouts, cellsAreGroups, obstacles));
    }

    /** The rules hang a relation from the first that fits, so in this order each hangs as near to the groups as it can. */
    private static List<Relation> topDown(List<Relation> relations, List<String> variables) {
        Relation root = Collections.max(
                relations,
                Comparator.comparingInt(relation ->
                        VariableSets.common(variables, relation.variables()).size()));
        return JoinTree.of(Relations.graph(relations)).rootedAt(relations.indexOf(root)).topDown().stream()
                .map(relations::get)
                .toList();
    }
}
