package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.conditions.UnionBranch;
import dev.leastwise.engine.index.GroupedTree;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.RowSort;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The trees of a union, with their cells by group. The groups ascend by their values, with NULL last. */
final class GroupCells {
    private final Set<Set<String>> sharedKeys;
    private final List<Tree> trees;

    /** The cells of all trees, numbered one tree after another. Those of group g stand from {@code starts[g]} on. */
    private final int[] cells;

    private final int[] starts;

    /** @param buckets each cell's bucket in each factor */
    private record Tree(GroupedTree index, List<IntTable> tables, int[][] buckets, int firstCell, int endCell) {}

    /** The answers of one cell in one reading, and the next of them. */
    static final class Feed {
        final Reading reading;
        final Parts parts;
        int[] next = {};

        Feed(Reading reading, Parts parts) {
            this.reading = reading;
            this.parts = parts;
        }
    }

    private GroupCells(List<String> groupBy, Set<Set<String>> sharedKeys, List<Tree> trees, int size, Budget budget) {
        this.sharedKeys = sharedKeys;
        this.trees = trees;

        List<RowSort.Key> keys = groupBy.stream().map(this::key).toList();
        this.cells = IntRecords.sorted(size, keys, budget);
        int[] found = Allocate.ints(budget, size + 1L);
        int groups = 0;

        for (int i = 0; i < size; i++) {
            Checkpoint.check(budget, i);
            if (i == 0 || !RowSort.tie(keys, cells[i - 1], cells[i])) {
                found[groups++] = i;
            }
        }
        found[groups] = size;
        this.starts = Allocate.resize(budget, found, groups + 1);
    }

    /** Returns null if a branch has more than {@code mostCells} cells that come from a join. */
    static @Nullable GroupCells build(
            List<UnionBranch> branches,
            List<String> groupBy,
            Set<Set<String>> sharedKeys,
            long mostCells,
            Workspace workspace,
            Reservation memory) {
        List<Tree> trees = new ArrayList<>();
        int size = 0;
        for (UnionBranch branch : branches) {
            UnionBranch.Loaded loaded = branch.load(workspace);
            GroupedTree tree = GroupedTree.build(loaded.join(), groupBy, mostCells, memory);
            if (tree == null) {
                return null;
            }
            int[][] buckets = IntStream.range(0, tree.factors().size())
                    .mapToObj(tree::buckets)
                    .toArray(int[][]::new);
            int end = Allocate.checkLength(memory, (long) size + buckets[0].length, Integer.BYTES);
            trees.add(new Tree(tree, loaded.tables(), buckets, size, end));
            size = end;
        }
        return new GroupCells(groupBy, sharedKeys, trees, size, memory);
    }

    private RowSort.Key key(String variable) {
        int[][] columns =
                trees.stream().map(tree -> tree.index.cells().column(variable)).toArray(int[][]::new);
        IntUnaryOperator values = cell -> {
            int tree = treeOf(cell);
            int value = columns[tree][cell - trees.get(tree).firstCell];
            return value == RankedJoin.TOP ? Atom.NULL : value;
        };
        return new RowSort.Key(values, false, false);
    }

    private int treeOf(int cell) {
        int tree = 0;
        while (cell >= trees.get(tree).endCell()) {
            tree++;
        }
        return tree;
    }

    int groups() {
        return starts.length - 1;
    }

    /** Returns what opens the feeds of a group in one round. */
    IntFunction<List<Feed>> feeds(Search search) {
        List<Reading> readings = search.round.readings();
        SearchNode[][][] roots = new SearchNode[trees.size()][readings.size()][];
        for (int i = 0; i < roots.length; i++) {
            Tree tree = trees.get(i);
            Arrays.setAll(
                    roots[i],
                    reading -> tree.index.factors().stream()
                            .map(factor ->
                                    new SearchNode(search, factor, tree.tables, readings.get(reading), sharedKeys))
                            .toArray(SearchNode[]::new));
        }
        return group -> {
            List<Feed> feeds = new ArrayList<>();
            for (int i = starts[group]; i < starts[group + 1]; i++) {
                int tree = treeOf(cells[i]);
                for (int reading = 0; reading < readings.size(); reading++) {
                    feeds.add(new Feed(
                            readings.get(reading), answers(search, roots[tree][reading], trees.get(tree), cells[i])));
                }
            }
            return feeds;
        };
    }

    private static Parts answers(Search search, SearchNode[] roots, Tree tree, int cell) {
        Parts[] factors = new Parts[roots.length];
        for (int i = 0; i < factors.length; i++) {
            factors[i] = roots[i].parts(tree.buckets[i][cell - tree.firstCell]);
        }
        return factors.length == 1 ? factors[0] : Parts.ofProduct(search, factors);
    }
}
