package dev.leastwise.engine.elimination;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Elimination.Part;
import dev.leastwise.engine.Elimination.Reason;
import dev.leastwise.engine.Elimination.Refusal;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.hypergraph.BadPaths;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.planner.LookUps;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.recipe.StoredRelation;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.Masks;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One query on its way to plain joins: judges its shape, splits it into cases, and builds a part from each. */
public final class Eliminator {
    private final Query query;
    private final Condition.@Nullable Compare compare;
    private final List<String> names;

    /** Relations, their free variables unless all are, and the orders into which the condition splits over them. */
    private record Split(List<Relation> relations, @Nullable Set<String> free, List<MinOrder> orders) {}

    private Eliminator(Query query) {
        this.query = query;
        this.compare = soleComparison(query);
        this.names = query.atoms().stream().map(Atom::name).toList();
    }

    public static List<Part> eliminate(Query query, Budget budget) {
        if (!query.order().isEmpty()) {
            throw new Refusal(Reason.ORDER, List.copyOf(VariableSets.of(query.order())));
        }
        try (Reservation scratch = new Reservation(budget)) {
            return new Eliminator(query).parts(scratch, budget);
        }
    }

    private static Condition.@Nullable Compare soleComparison(Query query) {
        Set<Condition> conditions = new LinkedHashSet<>(query.conditions());
        if (conditions.isEmpty()) {
            return null;
        }
        if (conditions.size() == 1 && conditions.iterator().next() instanceof Condition.Compare sole) {
            return sole;
        }
        Set<String> variables = new LinkedHashSet<>();
        conditions.forEach(condition -> variables.addAll(VariableSets.of(condition)));
        throw new Refusal(Reason.CONDITIONS, List.copyOf(variables));
    }

    private List<Part> parts(Budget scratch, Budget budget) {
        Split split = splitWithLookUps(stored(scratch), scratch);
        List<IntTable> tables = new Workspace(scratch).load(split.relations());
        if (split.free() != null) {
            tables = project(tables, split.free(), scratch);
        }
        boolean greatest = compare != null && compare.score().greatest();
        PartBuilder builder = new PartBuilder(names, tables, greatest, scratch);
        List<Part> parts = new ArrayList<>();
        for (MinOrder order : split.orders()) {
            for (TreeCase each : TreeCase.allOf(order, compare, builder::mayBeNull)) {
                builder.build(each, budget).ifPresent(parts::add);
            }
        }
        return List.copyOf(parts);
    }

    /** Returns the atoms without their idle variables, and without the rows that have a NULL key. */
    private List<Relation> stored(Budget budget) {
        Hypergraph graph = Hypergraph.of(query.atoms());
        Set<String> used = VariableSets.union(compared(), Objects.requireNonNullElse(query.free(), Set.of()));
        for (String variable : used) {
            if (graph.holder(List.of(variable)) < 0) {
                throw new IllegalArgumentException("No atom has the variable " + variable);
            }
        }
        used.addAll(graph.joinVariables());
        List<IntTable> tables = new ArrayList<>();
        for (Atom atom : query.atoms()) {
            IntTable whole = new IntTable(atom.rowCount(), atom.columns(), List.of());
            tables.add(
                    whole.project(VariableSets.common(atom.variables(), used)).inSlot(tables.size()));
        }
        return StoredRelation.of(tables, graph.joinVariables(), budget);
    }

    private Set<String> compared() {
        return compare == null ? Set.of() : VariableSets.of(compare);
    }

    /** Copies columns along unique keys only if the query is refused as it stands. */
    private Split splitWithLookUps(List<Relation> relations, Budget budget) {
        try {
            return split(relations, budget);
        } catch (Refusal plain) {
            List<Relation> wider = LookUps.all(relations, budget);
            if (!Relations.graph(wider).acyclic() && plain.reason() != Reason.CYCLE) {
                throw plain;
            }
            return split(wider, budget);
        }
    }

    private Split split(List<Relation> relations, Budget budget) {
        Hypergraph graph = Relations.graph(relations);
        if (!graph.acyclic()) {
            throw new Refusal(
                    Reason.CYCLE, graph.smallestCore().stream().map(names::get).toList());
        }
        Set<String> free = query.free() == null ? null : determined(query.free(), relations, budget);
        if (free != null) {
            if (!graph.freeConnex(free) || !free.containsAll(compared())) {
                throw new Refusal(Reason.PROJECTION, List.copyOf(Objects.requireNonNull(query.free())));
            }
            graph = new Hypergraph(relations.stream()
                    .map(relation -> new LinkedHashSet<>(VariableSets.common(relation.variables(), free)))
                    .toList());
        }
        if (compare == null) {
            return new Split(
                    relations, free, List.of(new MinOrder(RootedTree.of(graph).edges(), List.of(), List.of())));
        }
        List<String> variables = compare.score().variables().stream().distinct().toList();
        List<String> path = new BadPaths(graph).ofFilter(compare.variable(), variables);
        if (!path.isEmpty()) {
            throw new Refusal(Reason.BAD_PATH, path);
        }
        return new Split(relations, free, MinOrders.partition(graph, compare.variable(), variables, budget));
    }

    /** Adds the variables that unique keys among the free ones settle. Making those free changes no answer. */
    private static Set<String> determined(Set<String> free, List<Relation> relations, Budget budget) {
        Set<String> known = new LinkedHashSet<>(free);
        for (int before = -1; before != known.size(); ) {
            before = known.size();
            for (Relation relation : relations) {
                if (relation.uniqueOn(Set.copyOf(VariableSets.common(relation.variables(), known)), budget)) {
                    known.addAll(relation.variables());
                }
            }
        }
        return known;
    }

    /** Once no row dangles, a free-connex query is the full join of its tables' distinct free values. */
    private static List<IntTable> project(List<IntTable> tables, Set<String> free, Budget budget) {
        Hypergraph graph = PartBuilder.graphOf(tables);
        List<BitSet> live =
                tables.stream().map(table -> Masks.all(table.size())).toList();
        List<Edge> edges = RootedTree.of(graph).edges();
        for (int i = edges.size() - 1; i >= 0; i--) {
            semijoin(edges.get(i).parent(), edges.get(i).child(), tables, live, budget);
        }
        edges.forEach(edge -> semijoin(edge.child(), edge.parent(), tables, live, budget));
        List<IntTable> projected = new ArrayList<>();
        for (int atom = 0; atom < tables.size(); atom++) {
            List<String> kept = VariableSets.common(graph.edge(atom), free);
            IntTable table = tables.get(atom).project(kept).select(live.get(atom), budget);
            projected.add(table.select(Masks.distinct(table.columns(kept), table.size(), budget), budget));
        }
        return projected;
    }

    private static void semijoin(int atom, int other, List<IntTable> tables, List<BitSet> live, Budget budget) {
        List<String> shared = PartBuilder.graphOf(tables).shared(atom, other);
        Masks.semijoin(tables.get(atom), live.get(atom), tables.get(other), live.get(other), shared, budget);
    }
}
