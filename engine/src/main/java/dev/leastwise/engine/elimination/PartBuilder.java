package dev.leastwise.engine.elimination;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Elimination;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.Masks;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Makes the plain join of a {@link TreeCase}. Rows are filtered and reduced first, so no tuple that is written dangles. */
final class PartBuilder {
    /** The rank of NULL, which a minimum skips. */
    private static final int TOP = Atom.MAX_VALUE + 1;

    private final List<String> names;
    private final List<IntTable> tables;
    private final Hypergraph graph;
    private final boolean greatest;
    private final Budget scratch;
    private final IdentityHashMap<int[], int[]> ranksOfColumns = new IdentityHashMap<>();
    private final Map<String, Boolean> nullable = new HashMap<>();

    /** @param scratch pays for what the cases share */
    PartBuilder(List<String> names, List<IntTable> tables, boolean greatest, Budget scratch) {
        this.names = names;
        this.tables = tables;
        this.graph = graphOf(tables);
        this.greatest = greatest;
        this.scratch = scratch;
    }

    static Hypergraph graphOf(List<IntTable> tables) {
        return new Hypergraph(
                tables.stream().map(table -> table.columns().keySet()).toList());
    }

    boolean mayBeNull(String variable) {
        return nullable.computeIfAbsent(
                variable,
                unknown -> Extent.of(tables.get(graph.holder(List.of(variable))).column(variable), scratch)
                        .nullable());
    }

    /** Returns nothing if the case has no answer. */
    Optional<Elimination.Part> build(TreeCase chosen, Budget budget) {
        List<BitSet> live = IntStream.range(0, tables.size())
                .mapToObj(atom -> filter(atom, chosen))
                .toList();
        try (Reservation reservation = new Reservation(budget)) {
            List<Edge> edges = chosen.edges();
            for (int i = edges.size() - 1; i >= 0; i--) {
                try (Reservation pass = new Reservation(reservation)) {
                    DyadicLink unused = link(edges.get(i), chosen, live, pass);
                }
            }
            if (live.stream().anyMatch(BitSet::isEmpty)) {
                return Optional.empty();
            }
            // On the way down a parent loses no more rows, so each link is final.
            List<Map<String, DyadicLink.End>> ends = new ArrayList<>();
            tables.forEach(table -> ends.add(new LinkedHashMap<>()));
            for (Edge edge : edges) {
                DyadicLink link = link(edge, chosen, live, reservation);
                if (!link.joinsEverything()) {
                    ends.get(edge.parent()).put("k" + edge.child(), link.parent());
                    ends.get(edge.child()).put("k" + edge.child(), link.child());
                }
            }
            return Optional.of(expand(live, ends, budget));
        }
    }

    private Elimination.Part expand(List<BitSet> live, List<Map<String, DyadicLink.End>> ends, Budget budget) {
        List<Atom> atoms = new ArrayList<>();
        List<int[]> rows = new ArrayList<>();
        for (int atom = 0; atom < tables.size(); atom++) {
            Tuples tuples = new Tuples(
                    live.get(atom), ends.get(atom), tables.get(atom).origins().get(0), budget);
            atoms.add(tuples.atom(names.get(atom)));
            rows.add(tuples.rows());
        }
        return new Elimination.Part(new Query(atoms, List.of(), null, List.of()), rows);
    }

    /** Returns the rows of an atom that meet whatever the case asks of that atom alone. */
    private BitSet filter(int atom, TreeCase chosen) {
        Set<String> own = graph.edge(atom);
        BitSet live = Masks.all(tables.get(atom).size());
        for (String variable : VariableSets.common(VariableSets.union(chosen.nulls(), chosen.notNulls()), own)) {
            int[] ranks = ranks(atom, variable);
            boolean nullFails = chosen.notNulls().contains(variable);
            boolean valueFails = chosen.nulls().contains(variable);
            drop(live, row -> ranks[row] == TOP ? nullFails : valueFails);
        }
        for (TreeComparison comparison : chosen.comparisons()) {
            if (own.contains(comparison.left()) && own.contains(comparison.right())) {
                int[] left = ranks(atom, comparison.left());
                int[] right = ranks(atom, comparison.right());
                drop(live, row -> !comparison.operator().holds(Integer.compare(left[row], right[row])));
            }
        }
        return live;
    }

    private void drop(BitSet live, IntPredicate fails) {
        int step = 0;
        for (int row = live.nextSetBit(0); row >= 0; row = live.nextSetBit(row + 1)) {
            Checkpoint.check(scratch, step++);
            if (fails.test(row)) {
                live.clear(row);
            }
        }
    }

    /** Links the atoms of an edge, and takes the rows that match nothing out of {@code live}. */
    private DyadicLink link(Edge edge, TreeCase chosen, List<BitSet> live, Budget budget) {
        List<String> shared = graph.shared(edge.parent(), edge.child());
        DyadicLink.Side parent = new DyadicLink.Side(tables.get(edge.parent()), shared, live.get(edge.parent()));
        DyadicLink.Side child = new DyadicLink.Side(tables.get(edge.child()), shared, live.get(edge.child()));
        for (TreeComparison comparison : chosen.comparisons()) {
            if (graph.holder(List.of(comparison.left(), comparison.right())) < 0
                    && graph.edge(edge.parent()).contains(comparison.left())
                    && graph.edge(edge.child()).contains(comparison.right())) {
                return DyadicLink.of(
                        parent.rankedBy(ranks(edge.parent(), comparison.left())),
                        comparison.operator(),
                        child.rankedBy(ranks(edge.child(), comparison.right())),
                        budget);
            }
        }
        return DyadicLink.of(parent, Operator.EQUAL, child, budget);
    }

    /** Returns a column as a minimum sees it: mirrored for GREATEST, and with NULL on top. */
    private int[] ranks(int atom, String variable) {
        return ranksOfColumns.computeIfAbsent(tables.get(atom).column(variable), values -> {
            int[] ranks = Allocate.ints(scratch, values.length);
            for (int row = 0; row < values.length; row++) {
                Checkpoint.check(scratch, row);
                int value = values[row];
                ranks[row] = value == Atom.NULL ? TOP : greatest ? Atom.MAX_VALUE - value : value;
            }
            return ranks;
        });
    }
}
