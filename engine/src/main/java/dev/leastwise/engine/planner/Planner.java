package dev.leastwise.engine.planner;

import dev.leastwise.engine.Access;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Groups;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.JoinTree;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.recipe.StoredRelation;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.Slots;
import dev.leastwise.engine.ties.TieSizes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One query on its way to a plan, or to counts. */
public final class Planner {
    private final Query query;
    private final Budget budget;
    private final List<IntTable> tables = new ArrayList<>();
    private final List<String> names;
    private final Problem problem;

    /** @param extra variables that are needed beyond those that the query uses */
    private Planner(Query query, List<SortKey> order, List<String> extra, Budget budget) {
        this.query = query;
        this.budget = budget;
        this.names = query.atoms().stream().map(Atom::name).toList();
        Hypergraph graph = Hypergraph.of(query.atoms());
        Set<String> used = VariableSets.union(VariableSets.of(order), extra);
        query.conditions().forEach(condition -> used.addAll(VariableSets.of(condition)));
        used.addAll(Objects.requireNonNullElse(query.free(), Set.of()));
        for (String variable : used) {
            require(graph.holder(List.of(variable)) >= 0, "No atom has the variable " + variable);
        }
        Set<String> keys = graph.joinVariables();
        used.addAll(keys);
        for (Atom atom : query.atoms()) {
            IntTable whole = new IntTable(atom.rowCount(), atom.columns(), List.of());
            tables.add(
                    whole.project(VariableSets.common(atom.variables(), used)).inSlot(tables.size()));
        }
        Slots slots = Slots.of(tables);
        List<FilterClause> clauses = query.conditions().stream()
                .flatMap(condition ->
                        condition instanceof Condition.All all ? all.conditions().stream() : Stream.of(condition))
                .distinct()
                .map(FilterClause::of)
                .toList();
        this.problem = new Problem(workspace -> slots, StoredRelation.of(tables, keys, budget), clauses, order);
    }

    private static void require(boolean holds, String message) {
        if (!holds) {
            throw new IllegalArgumentException(message);
        }
    }

    public static Plan plan(Query query, Budget budget) {
        return plan(query, TieSizes.SMALL, budget);
    }

    /**
     * Plans with another threshold for ties, so that small inputs can reach the code for large ones.
     *
     * @param smallTie ties of this size are always sorted in memory
     */
    public static Plan plan(Query query, int smallTie, Budget budget) {
        Set<String> free = query.free();
        require(
                free == null || free.containsAll(VariableSets.of(query.order())),
                "An order may use only free variables");
        return new Planner(query, query.order(), List.of(), budget).plan(smallTie);
    }

    private Plan plan(int smallTie) {
        Map<Score, Boolean> largeTies = new HashMap<>();
        JoinPlanner joins = new JoinPlanner(
                budget,
                smallTie,
                first -> largeTies.computeIfAbsent(
                        first, score -> TieSizes.mayBeLarge(tables, score, smallTie, budget)));
        Set<String> free = query.free();
        Design<Answers> design = joins.withRectanglesIfNeeded(planner -> free == null
                ? planner.plan(problem, names)
                : new ProjectionPlanner(planner, free, budget).plan(problem, names));
        Hypergraph shape = problem.graph();
        if (!shape.acyclic()) {
            Hypergraph lookedUp = lookedUp();
            shape = lookedUp.acyclic() ? lookedUp : shape;
        }
        return new QueryPlan(
                design.access(),
                shape.acyclic(),
                shape.acyclic() && (free == null || freeConnex(shape, free)),
                JoinTree.of(shape).parents(),
                design.obstacles().stream().map(this::inOwnNames).distinct().toList(),
                design::build);
    }

    private boolean freeConnex(Hypergraph shape, Set<String> free) {
        return shape.freeConnex(free)
                || lookedUp().freeConnex(ProjectionPlanner.determined(problem.relations(), free, budget));
    }

    /** Drops derived names, and turns a path to run from the earlier atom to the later. */
    private Plan.Obstacle inOwnNames(Plan.Obstacle obstacle) {
        if (obstacle.cause() == Plan.Cause.CYCLE || obstacle.cause() == Plan.Cause.OPAQUE_CONDITION) {
            return obstacle;
        }
        List<String> own = new ArrayList<>(
                obstacle.names().stream().map(VariableSets::original).distinct().toList());
        Hypergraph graph = problem.graph();
        if (obstacle.cause() == Plan.Cause.BAD_PATH
                && !own.isEmpty()
                && graph.holder(own.subList(0, 1)) > graph.holder(own.subList(own.size() - 1, own.size()))) {
            Collections.reverse(own);
        }
        return Design.obstacle(obstacle.cause(), own);
    }

    public static Optional<Tally> participation(Query query, int atom, Budget budget) {
        require(query.free() == null, "Only a full query has counts by row");
        Objects.checkIndex(atom, query.atoms().size());
        Planner planner = new Planner(query, List.of(), List.of(), budget);
        return Optional.ofNullable(CountPlanner.participation(planner.problem, planner.names, atom, budget))
                .map(design -> CountPlanner.tally(design.build(budget), budget));
    }

    public static Optional<Groups> group(Query query, List<String> variables, Budget budget) {
        require(
                query.free() == null && query.order().size() <= 1,
                "Only a full query with at most one sort key has groups");
        Planner planner = new Planner(query, query.order(), variables, budget);
        return CountPlanner.group(planner.problem, planner.names, variables, budget);
    }

    /** Lays a query out by groups, whatever its order. Returns null if it has existential variables that must be visited. */
    public static @Nullable TreePlan trees(Query query, List<String> variables, Budget budget) {
        Planner planner = new Planner(query, List.of(), variables, budget);
        Set<String> free = query.free();
        Problem full = free == null ? planner.problem : ProjectionPlanner.asFull(planner.problem, free, budget);
        return full == null ? null : TreePlan.of(full, planner.names, variables, budget);
    }

    /** Returns the dearest access that some obstacles lead to. */
    public static Access access(List<Plan.Obstacle> obstacles) {
        return Design.access(obstacles);
    }

    private Hypergraph lookedUp() {
        return Relations.graph(LookUps.all(problem.relations(), budget));
    }
}
