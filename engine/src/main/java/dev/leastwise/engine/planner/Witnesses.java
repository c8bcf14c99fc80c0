package dev.leastwise.engine.planner;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.JoinTree;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.KeyIndex;
import dev.leastwise.engine.rows.Masks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One existential component, reduced to a row for each value of its free variables. Two more columns tell how its best
 * witness stands to one comparison {@code bound <= min(X)} or {@code bound > min(X)}. Takes one pass up a join tree.
 *
 * <p>Each row has two marks, where larger is better and {@link #NONE} is no witness, so a key's marks are the largest of
 * its rows'. Values are mirrored for GREATEST, and NULL is on top. The marks stand for:
 *
 * <table>
 * <caption>Marks</caption>
 * <tr><th></th><th>Without the bound below</th><th>With it</th></tr>
 * <tr><td>{@code <=}, first</td><td>the largest minimum</td><td>the least bound that passes so far</td></tr>
 * <tr><td>{@code <=}, second</td><td colspan="2">the same, among witnesses whose X is not all NULL</td></tr>
 * <tr><td>{@code >}, first</td><td>the least minimum</td><td>the largest bound, or the top if it has passed</td></tr>
 * </table>
 */
final class Witnesses implements Relation {
    private static final int NONE = -1;
    private static final int TOP = RankedJoin.TOP;

    private final List<Relation> members;
    private final List<String> boundary;
    private final List<String> scored;
    private final @Nullable String bound;
    private final Sense sense;
    private final Set<String> variables;

    /**
     * The comparison, as for LEAST.
     *
     * @param mirrored whether it is really on a GREATEST
     * @param atMost whether the bound must lie below the minimum, or above it
     */
    record Sense(boolean mirrored, boolean atMost, boolean strict) {}

    /** The marks of each row, and whether the bound lies at or below the table. */
    private record Marks(int[] first, int[] second, boolean bounded) {}

    /**
     * @param members acyclic, and one of them holds the whole boundary
     * @param scored the existential variables of X here
     * @param bound the bound, if it is existential and here; it is never NULL
     */
    Witnesses(List<Relation> members, List<String> boundary, List<String> scored, @Nullable String bound, Sense sense) {
        this.members = members;
        this.boundary = boundary;
        this.scored = scored;
        this.bound = bound;
        this.sense = sense;
        this.variables = VariableSets.union(boundary, sense.atMost() ? List.of(best(), bestKnown()) : List.of(best()));
    }

    /** Names the best score, or the best bound. For {@code >}, a NULL bound has passed already. */
    String best() {
        return VariableSets.derived(bound != null ? bound : scored.get(0), "best");
    }

    /** Names the same for witnesses whose score is not NULL. It is NULL if there are none. */
    String bestKnown() {
        return VariableSets.derived(best(), "known");
    }

    boolean scores() {
        return !scored.isEmpty();
    }

    @Override
    public Set<String> variables() {
        return variables;
    }

    @Override
    public Set<Integer> slots() {
        return Set.of();
    }

    @Override
    public Extent extent(String variable) {
        if (boundary.contains(variable)) {
            return Relations.extent(members, variable);
        }
        if (bound == null) {
            return Relations.extent(members, scored);
        }
        return Relations.extent(members, bound).withNullable(sense.atMost() ? variable.equals(bestKnown()) : scores());
    }

    @Override
    public boolean uniqueOn(Set<String> key, Budget budget) {
        return key.containsAll(boundary);
    }

    @Override
    public IntTable compute(Workspace workspace) {
        Hypergraph graph = Relations.graph(members);
        int root = graph.holder(boundary);
        List<IntTable> tables = workspace.load(members);
        try (Reservation scratch = new Reservation(workspace.budget())) {
            Pass pass = new Pass(graph, JoinTree.of(graph).rootedAt(root), tables, scratch);
            Marks marks = pass.mark(root);
            IntTable table = tables.get(root).project(boundary);
            BitSet keys = new BitSet(table.size());
            pass.summarize(table, boundary, marks, keys).close();
            IntTable result = new IntTable(table.size(), table.columns(), List.of()).with(best(), marks.first());
            result = sense.atMost() ? result.with(bestKnown(), marks.second()) : result;
            result = result.gather(Masks.rows(keys, workspace.budget()), workspace.budget());
            for (String derived : VariableSets.without(variables, boundary)) {
                int[] column = result.column(derived);
                Arrays.setAll(column, row -> decode(column[row]));
            }
            return result;
        }
    }

    private int encode(int value) {
        return value == Atom.NULL ? TOP : sense.mirrored() ? Atom.MAX_VALUE - value : value;
    }

    private int decode(int mark) {
        int code = mark == NONE ? TOP : sense.atMost() == (bound == null) ? mark : TOP - mark;
        return code == TOP ? Atom.NULL : encode(code);
    }

    private boolean below(int low, int high) {
        return sense.strict() ? low < high : low <= high;
    }

    private final class Pass {
        private final Hypergraph graph;
        private final JoinTree tree;
        private final List<IntTable> tables;
        private final Budget budget;

        Pass(Hypergraph graph, JoinTree tree, List<IntTable> tables, Budget budget) {
            this.graph = graph;
            this.tree = tree;
            this.tables = tables;
            this.budget = budget;
        }

        Marks mark(int node) {
            IntTable table = tables.get(node);
            Marks marks = ownMarks(table);
            Marks bounds =
                    bound != null && graph.holder(List.of(bound)) == node ? ownBounds(table.column(bound)) : null;
            for (int child : tree.children(node)) {
                Marks below = fromChild(node, child);
                if (below.bounded()) {
                    bounds = below;
                } else {
                    Parallel.forRanges(budget, table.size(), (from, to) -> combine(marks, below, from, to));
                    Allocate.free(budget, below.first(), below.second());
                }
            }
            if (bounds == null) {
                return marks;
            }
            Marks passing = bounds;
            Parallel.forRanges(budget, table.size(), (from, to) -> compare(passing, marks, from, to));
            Allocate.free(budget, marks.first(), marks.second());
            return passing;
        }

        private Marks allocate(int size, boolean bounded) {
            return new Marks(Allocate.ints(budget, size), Allocate.ints(budget, size), bounded);
        }

        private Marks ownMarks(IntTable table) {
            int[][] columns =
                    table.columns(VariableSets.common(scored, table.columns().keySet()));
            Marks marks = allocate(table.size(), false);
            Parallel.forRanges(budget, table.size(), (from, to) -> {
                for (int row = from; row < to; row++) {
                    int least = TOP;
                    for (int[] column : columns) {
                        least = Math.min(least, encode(column[row]));
                    }
                    marks.first()[row] = sense.atMost() ? least : TOP - least;
                    marks.second()[row] = least == TOP ? NONE : least;
                }
            });
            return marks;
        }

        private Marks ownBounds(int[] values) {
            Marks marks = allocate(values.length, true);
            Arrays.setAll(marks.first(), row -> sense.atMost() ? TOP - encode(values[row]) : encode(values[row]));
            Arrays.fill(marks.second(), NONE);
            return marks;
        }

        /** Returns, for each row of a node, the marks of its key in a child. */
        private Marks fromChild(int node, int child) {
            Marks own = mark(child);
            List<String> key = graph.shared(node, child);
            int[][] keys = tables.get(node).columns(key);
            Marks found = allocate(tables.get(node).size(), own.bounded());
            try (KeyIndex index = summarize(tables.get(child), key, own, new BitSet())) {
                Parallel.forRanges(budget, found.first().length, (from, to) -> {
                    for (int row = from; row < to; row++) {
                        int match = index.find(keys, row);
                        found.first()[row] = match < 0 ? NONE : own.first()[match];
                        found.second()[row] = match < 0 ? NONE : own.second()[match];
                    }
                });
            }
            Allocate.free(budget, own.first(), own.second());
            return found;
        }

        /** Gathers the marks of each key in its first row that has a witness, and notes those rows. */
        KeyIndex summarize(IntTable table, List<String> key, Marks marks, BitSet firstRows) {
            KeyIndex index = KeyIndex.empty(table.columns(key), table.size(), budget);
            for (int row = 0; row < table.size(); row++) {
                Checkpoint.check(budget, row);
                if (marks.first()[row] != NONE) {
                    int first = index.add(row);
                    firstRows.set(first);
                    marks.first()[first] = Math.max(marks.first()[first], marks.first()[row]);
                    marks.second()[first] = Math.max(marks.second()[first], marks.second()[row]);
                }
            }
            return index;
        }

        private void combine(Marks marks, Marks child, int from, int to) {
            for (int row = from; row < to; row++) {
                int own = marks.first()[row];
                int other = child.first()[row];
                int least = Math.min(own, other);
                marks.first()[row] = sense.atMost() || least == NONE ? least : Math.max(own, other);
                marks.second()[row] =
                        Math.max(Math.min(marks.second()[row], other), Math.min(own, child.second()[row]));
            }
        }

        /** Holds the bounds that come from below against the scores of the row and its other children. */
        private void compare(Marks bounds, Marks scores, int from, int to) {
            for (int row = from; row < to; row++) {
                int mark = bounds.first()[row];
                int score = scores.first()[row];
                if (mark == NONE || score == NONE) {
                    bounds.first()[row] = NONE;
                } else if (sense.atMost()) {
                    int known = bounds.second()[row];
                    bounds.first()[row] = passing(mark, score);
                    bounds.second()[row] = Math.max(passing(known, score), passing(mark, scores.second()[row]));
                } else if (score != 0 && below(TOP - score, mark)) {
                    bounds.first()[row] = TOP;
                }
            }
        }

        private int passing(int mark, int score) {
            return mark != NONE && below(TOP - mark, score) ? mark : NONE;
        }
    }
}
