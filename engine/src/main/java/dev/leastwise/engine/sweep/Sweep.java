package dev.leastwise.engine.sweep;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.grouping.Ints;
import dev.leastwise.engine.grouping.RankSort;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.ranking.Counts;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.RankedJoin.Limit;
import dev.leastwise.engine.ranking.Ranking;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Lists the answers of an acyclic join whose ranking, or whose one limit, has a bad path. See {@code docs/index.md}. */
public final class Sweep {
    private final List<Atom> atoms;
    private final Reservation memory;

    private Sweep(List<Atom> atoms, Budget budget) {
        this.atoms = atoms;
        this.memory = new Reservation(budget);
    }

    /** Returns whether the join has no band, and either no limit, or one limit and no ranking but by its bound. */
    public static boolean serves(RankedJoin join) {
        if (!join.bands().isEmpty() || join.limits().size() > 1) {
            return false;
        }
        if (join.limits().isEmpty() || join.ranking().isEmpty()) {
            return true;
        }
        Limit limit = join.limits().get(0);
        Set<String> others = new HashSet<>(join.ranking());
        return others.remove(limit.bound()) && limit.variables().containsAll(others);
    }

    /** Prepares the scan. A cursor names a row in each atom of the join. */
    public static Ranking build(RankedJoin join, Budget budget) {
        if (!serves(join)) {
            throw new IllegalArgumentException("A sweep cannot serve the join");
        }
        Sweep sweep = new Sweep(join.atoms(), budget);
        return join.limits().isEmpty()
                ? sweep.byRank(join.ranking())
                : sweep.underLimit(join.limits().get(0), !join.ranking().isEmpty());
    }

    /** A row's level is its place among all ranked rows, from the bottom. The lowest row of an answer is its pivot. */
    private Ranking byRank(List<String> ranking) {
        Map<Integer, int[]> ranks = minima(ranking);
        if (ranks.isEmpty()) {
            int[] top = Allocate.ints(memory, atoms.get(0).rowCount());
            Arrays.fill(top, RankedJoin.TOP);
            ranks.put(0, top);
        }
        GroupedItems sorted = sort(ranks.values());
        ranks.values().forEach(memory::free);
        List<Integer> ranked = List.copyOf(ranks.keySet());
        Map<Integer, int[]> levels = levels(ranked, sorted);
        Forest forest = new Forest(atoms, levels, memory);
        List<Fork> roots = ranked.stream().map(forest::root).toList();
        List<Branch> halves = forest.halves();
        long[][] viable = roots.stream()
                .map(root -> forest.viable(root, Objects.requireNonNull(levels.get(root.atom())), 0))
                .toArray(long[][]::new);
        Pivots pivots = pivots(sorted, roots, viable, forest, index -> sorted.size() - index);
        Probes probes = new Probes(pivots.size());
        memory.reserve(probes.bytes(countBits(pivots)));
        return new SweptRanking(
                pivots, new PivotSelection(pivots, halves, probes), true, atoms.size(), memory.reserved());
    }

    /** A row's level is the least of its limited values. The pivot of an answer is the row that holds the bound. */
    private Ranking underLimit(Limit limit, boolean ranked) {
        int home = home(limit.bound());
        int[] column = atoms.get(home).column(limit.bound());
        GroupedItems sorted = sort(List.of(column));
        int[] bounds = Objects.requireNonNull(sorted.ranks());
        int gap = limit.strict() ? 1 : 0;
        Forest forest = new Forest(atoms, minima(limit.variables()), memory);
        Fork root = forest.root(home);
        long[][] viable = {forest.viable(root, column, gap)};
        Pivots pivots = pivots(sorted, List.of(root), viable, forest, index -> bounds[index] + gap);
        memory.reserve(Counts.mostBytes(pivots.size(), countBits(pivots)));
        return new SweptRanking(pivots, new PivotTotals(pivots), ranked, atoms.size(), memory.reserved());
    }

    private int home(String variable) {
        return IntStream.range(0, atoms.size())
                .filter(atom -> atoms.get(atom).variables().contains(variable))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("No atom has the variable " + variable));
    }

    /** Gives each variable to the first atom that has it, and returns the minimum in each row of those atoms. */
    private Map<Integer, int[]> minima(List<String> variables) {
        Map<Integer, List<int[]>> columns = new TreeMap<>();
        for (String variable : new LinkedHashSet<>(variables)) {
            int home = home(variable);
            columns.computeIfAbsent(home, unused -> new ArrayList<>())
                    .add(atoms.get(home).column(variable));
        }
        Map<Integer, int[]> minima = new TreeMap<>();
        columns.forEach((atom, own) -> minima.put(atom, Ints.least(own, memory)));
        return minima;
    }

    /** Sorts the rows of some columns together. The groups of the result tell the columns apart. */
    private GroupedItems sort(Collection<int[]> columns) {
        int[] oneGroup = Allocate.ints(
                memory, columns.stream().mapToInt(column -> column.length).max().orElse(0));
        GroupedItems sorted = RankSort.sort(
                columns.stream()
                        .map(column -> new GroupedItems(column.length, 1, oneGroup, column, null))
                        .toList(),
                memory);
        memory.free(oneGroup);
        return sorted;
    }

    private Map<Integer, int[]> levels(List<Integer> ranked, GroupedItems sorted) {
        int[][] levels = new int[ranked.size()][];
        Map<Integer, int[]> byAtom = new HashMap<>();
        for (int i = 0; i < levels.length; i++) {
            levels[i] = Allocate.ints(memory, atoms.get(ranked.get(i)).rowCount());
            byAtom.put(ranked.get(i), levels[i]);
        }
        int[] rows = Objects.requireNonNull(sorted.items());
        Parallel.forRanges(memory, sorted.size(), (from, to) -> {
            for (int i = from; i < to; i++) {
                levels[levels.length == 1 ? 0 : sorted.groups()[i]][rows[i]] = sorted.size() - i;
            }
        });
        return byAtom;
    }

    /** Keeps, in place, the sorted rows that are set in their root's {@code viable} bits. */
    private Pivots pivots(
            GroupedItems sorted, List<Fork> roots, long[][] viable, Forest forest, IntUnaryOperator floorAt) {
        int[] rootOf = sorted.groups();
        int[] rows = Objects.requireNonNull(sorted.items());
        int[] values = Objects.requireNonNull(sorted.ranks());
        int[] floors = Allocate.ints(memory, sorted.size());
        int size = 0;
        for (int i = 0; i < floors.length; i++) {
            if (i % Parallel.CHUNK == 0) {
                memory.checkpoint();
            }
            int root = rootOf.length == 0 ? 0 : rootOf[i];
            if ((viable[root][rows[i] >>> 6] & (1L << rows[i])) != 0) {
                if (rootOf.length > 0) {
                    rootOf[size] = root;
                }
                floors[size] = floorAt.applyAsInt(i);
                rows[size] = rows[i];
                values[size++] = values[i];
            }
        }
        Arrays.stream(viable).forEach(memory::free);
        return new Pivots(size, roots, rootOf, rows, values, floors, forest.finish());
    }

    /** Returns enough bits for the number of answers, without counting them. */
    private static int countBits(Pivots pivots) {
        return Ints.bits(pivots.size())
                + pivots.roots().stream().mapToInt(Sweep::weightBits).max().orElse(0);
    }

    private static int weightBits(Fork fork) {
        int bits = 0;
        for (Branch branch : fork.branches()) {
            bits += Ints.bits(branch.largestGroup()) + weightBits(branch.fork);
        }
        return bits;
    }
}
