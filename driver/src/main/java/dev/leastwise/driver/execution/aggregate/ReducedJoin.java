package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.grouping.KeyGroups;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.JoinTree;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An acyclic join without the rows that are in no answer. Its conditions are split into {@link RowFilterCases}.
 * Immutable.
 *
 * @param tables have codes that are one above the engine's, so that NULL is 0
 * @param rows for each table, the row of its atom that each of its rows is
 * @param cases for each row of each table, a bit for each case in which it has an answer
 * @param answers no less than their number, but for rounding
 */
record ReducedJoin(List<Atom> tables, List<int[]> rows, List<long[]> cases, long allCases, double answers) {
    /** An edge of the join tree, with the key of each row at either end. */
    private record TreeEdge(int child, int parent, int keyCount, int[] childKeys, int[] parentKeys) {}

    /** Returns null for a cycle, or for conditions that are not a few cases of row filters. */
    static @Nullable ReducedJoin of(Query query, Budget budget) {
        List<Map<String, Ranges>> filters = RowFilterCases.of(new Condition.All(query.conditions()));
        if (filters == null || query.free() != null) {
            return null;
        }
        try (Reservation scratch = new Reservation(budget)) {
            List<Atom> tables = Lists.map(
                    query.atoms(),
                    atom -> mapColumns(atom, atom.rowCount(), codes -> {
                        int[] shifted = Allocate.ints(scratch, codes.length);
                        Arrays.setAll(shifted, row -> codes[row] + 1);
                        return shifted;
                    }));
            List<TreeEdge> edges = edges(tables, scratch);
            if (edges == null) {
                return null;
            }
            List<long[]> cases = Lists.map(query.atoms(), atom -> passing(atom, query.atoms(), filters, scratch));
            for (TreeEdge edge : edges) {
                semijoin(cases.get(edge.parent), edge.parentKeys, cases.get(edge.child), edge.childKeys, edge, scratch);
            }
            for (int i = edges.size() - 1; i >= 0; i--) {
                TreeEdge edge = edges.get(i);
                semijoin(cases.get(edge.child), edge.childKeys, cases.get(edge.parent), edge.parentKeys, edge, scratch);
            }
            double answers = count(edges, cases, scratch);
            return Double.isFinite(answers) ? compacted(tables, cases, answers, budget) : null;
        }
    }

    private static Atom mapColumns(Atom table, int rowCount, UnaryOperator<int[]> change) {
        Map<String, int[]> columns = new LinkedHashMap<>(table.columns());
        columns.replaceAll((variable, codes) -> change.apply(codes));
        return new Atom(table.name(), rowCount, columns);
    }

    /** Returns the cases whose filters each row passes: none, if a join key is NULL. */
    private static long[] passing(Atom atom, List<Atom> atoms, List<Map<String, Ranges>> filters, Budget budget) {
        long[] cases = Allocate.longs(budget, atom.rowCount());
        Arrays.fill(cases, filters.isEmpty() ? 0 : -1L >>> (Long.SIZE - filters.size()));
        atom.columns().forEach((variable, codes) -> {
            boolean joins = Lists.filter(atoms, each -> each.variables().contains(variable))
                            .size()
                    > 1;
            for (int i = 0; i < filters.size(); i++) {
                Ranges allowed = filters.get(i)
                        .getOrDefault(variable, Ranges.ALL)
                        .intersection(joins ? Ranges.NOT_NULL : Ranges.ALL);
                long others = ~(1L << i);
                Parallel.forRanges(budget, allowed.equals(Ranges.ALL) ? 0 : codes.length, (from, to) -> {
                    for (int row = from; row < to; row++) {
                        cases[row] &= allowed.contains(codes[row]) ? -1 : others;
                    }
                });
            }
        });
        return cases;
    }

    /** Returns a join tree from the leaves up, or null if there is none. */
    private static @Nullable List<TreeEdge> edges(List<Atom> tables, Reservation memory) {
        Map<Integer, Integer> parents = JoinTree.parentsFromBelow(
                tables, IntStream.range(0, tables.size()).boxed().toList());
        if (parents == null) {
            return null;
        }
        List<TreeEdge> edges = new ArrayList<>();
        parents.forEach((child, parent) -> {
            if (parent != JoinTree.NONE) {
                List<String> key = Hypergraph.of(tables).shared(child, parent);
                KeyGroups keys = KeyGroups.of(tables.get(child), key, KeyGroups.denseLimit(tables), memory);
                int[] parentKeys = keys.groupsOf(tables.get(parent), memory);
                edges.add(new TreeEdge(child, parent, keys.size(), keys.ownGroups(memory), parentKeys));
            }
        });
        return edges;
    }

    /** Leaves each row only the cases that one of its partners has. */
    private static void semijoin(
            long[] cases, int[] keys, long[] partners, int[] partnerKeys, TreeEdge edge, Reservation memory) {
        long[] byKey = Allocate.longs(memory, edge.keyCount);
        unite(partners, partnerKeys, byKey);
        Parallel.forRanges(memory, cases.length, (from, to) -> {
            for (int row = from; row < to; row++) {
                cases[row] &= keys[row] >= 0 && keys[row] < byKey.length ? byKey[keys[row]] : 0;
            }
        });
        memory.free(byKey);
    }

    private static void unite(long[] cases, int[] keys, long[] byKey) {
        for (int row = 0; row < cases.length; row++) {
            if (cases[row] != 0) {
                byKey[keys[row]] |= cases[row];
            }
        }
    }

    /** Counts the join of the rows that are left, whatever their cases. */
    private static double count(List<TreeEdge> edges, List<long[]> cases, Budget budget) {
        List<double[]> below = Lists.map(cases, bits -> {
            double[] counts = Allocate.doubles(budget, bits.length);
            Arrays.setAll(counts, row -> bits[row] == 0 ? 0 : 1);
            return counts;
        });
        double[] parent = below.get(0);
        for (TreeEdge edge : edges) {
            budget.checkpoint();
            double[] byKey = Allocate.doubles(budget, edge.keyCount);
            double[] child = below.get(edge.child);
            for (int row = 0; row < child.length; row++) {
                byKey[edge.childKeys[row]] += child[row];
            }
            parent = below.get(edge.parent);
            for (int row = 0; row < parent.length; row++) {
                parent[row] *= parent[row] == 0 ? 0 : byKey[edge.parentKeys[row]];
            }
        }
        return Arrays.stream(parent).sum();
    }

    private static ReducedJoin compacted(List<Atom> tables, List<long[]> cases, double answers, Budget budget) {
        List<Atom> kept = new ArrayList<>();
        List<int[]> rows = new ArrayList<>();
        List<long[]> keptCases = new ArrayList<>();
        for (long[] bits : cases) {
            int[] live = Allocate.ints(
                    budget, Arrays.stream(bits).filter(each -> each != 0).count());
            long[] liveBits = Allocate.longs(budget, live.length);
            for (int row = 0, next = 0; next < live.length; row++) {
                live[next] = row;
                liveBits[next] = bits[row];
                next += bits[row] == 0 ? 0 : 1;
            }
            kept.add(mapColumns(tables.get(kept.size()), live.length, codes -> Allocate.gather(budget, codes, live)));
            rows.add(live);
            keptCases.add(liveBits);
        }
        return new ReducedJoin(
                kept, rows, keptCases, Arrays.stream(keptCases.get(0)).reduce(0, (a, b) -> a | b), answers);
    }

    /** Returns the bits that any count of answers fits in. */
    int countBits() {
        return Math.getExponent(answers + 1) + 2;
    }

    /** Returns whether that many partial aggregates are about as few as the input, or far fewer than the answers. */
    boolean affords(double partials) {
        return partials
                <= Parallel.CHUNK
                        + 4.0 * tables.stream().mapToLong(Atom::rowCount).sum()
                        + answers / 8;
    }

    long bytes() {
        return tables.stream()
                .mapToLong(table ->
                        table.rowCount() * (Integer.BYTES * (table.variables().size() + 1L) + Long.BYTES))
                .sum();
    }
}
