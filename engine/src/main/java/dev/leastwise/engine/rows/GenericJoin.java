package dev.leastwise.engine.rows;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.Saturating;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Joins tables in worst-case optimal time (leapfrog triejoin). Each table is sorted by its join variables, which are
 * then bound one at a time by intersecting the tables that hold them. No intermediate result is stored.
 */
public final class GenericJoin implements AutoCloseable {
    private final Reservation reservation;
    private final int[][] orders;

    /** For each variable, the tables that hold it, and its values in their sorted order. */
    private final int[][] holders;

    private final int[][][] values;

    /** For each number of bound variables, the sorted rows of each table that agree with them. */
    private final int[][] from;

    private final int[][] to;
    private final int[][] positions;
    private long steps;

    /** Takes each result in turn, and returns whether to go on. */
    @FunctionalInterface
    public interface Visitor {
        boolean visit(int[] rows);
    }

    public GenericJoin(List<IntTable> tables, Budget budget) {
        this.reservation = new Reservation(budget);
        List<String> variables = variableOrder(new Hypergraph(
                tables.stream().map(table -> table.columns().keySet()).toList()));
        this.orders = new int[tables.size()][];
        try (RowSort sort = new RowSort(reservation)) {
            for (int i = 0; i < orders.length; i++) {
                IntTable table = tables.get(i);
                List<RowSort.Key> keys = VariableSets.common(
                                variables, table.columns().keySet())
                        .stream()
                        .map(variable -> RowSort.Key.ascending(table.column(variable)))
                        .toList();
                orders[i] = Allocate.ints(reservation, table.size());
                System.arraycopy(sort.sort(table.size(), keys), 0, orders[i], 0, table.size());
            }
        }
        this.holders = new int[variables.size()][];
        this.values = new int[variables.size()][][];
        for (int depth = 0; depth < holders.length; depth++) {
            String variable = variables.get(depth);
            holders[depth] = IntStream.range(0, tables.size())
                    .filter(i -> tables.get(i).columns().containsKey(variable))
                    .toArray();
            values[depth] = Arrays.stream(holders[depth])
                    .mapToObj(i -> Allocate.gather(reservation, tables.get(i).column(variable), orders[i]))
                    .toArray(int[][]::new);
        }
        this.from = new int[holders.length + 1][orders.length];
        this.to = new int[holders.length + 1][orders.length];
        this.positions = new int[holders.length + 1][orders.length];
        Arrays.setAll(to[0], i -> orders[i].length);
    }

    /** Binds next the variable that meets the bound ones in most tables, so that no cross product is formed. */
    private static List<String> variableOrder(Hypergraph graph) {
        List<String> left = new ArrayList<>(graph.joinVariables());
        List<String> order = new ArrayList<>();
        while (!left.isEmpty()) {
            String next = Collections.max(
                    left,
                    Comparator.comparingLong(variable -> IntStream.range(0, graph.size())
                            .mapToObj(graph::edge)
                            .filter(edge -> edge.contains(variable) && !Collections.disjoint(edge, order))
                            .count()));
            left.remove(next);
            order.add(next);
        }
        return order;
    }

    /**
     * Counts the results, up to {@link Long#MAX_VALUE}. Once they number more than {@code enough}, it goes on for only
     * {@code patience} more steps, and may then return too low a count.
     */
    public long count(long enough, long patience) {
        long[] count = {0};
        long[] deadline = {Long.MAX_VALUE};
        bind(0, () -> {
            long product = 1;
            for (int i = 0; i < orders.length; i++) {
                int rows = to[holders.length][i] - from[holders.length][i];
                product = Saturating.times(product, rows);
            }
            count[0] = Saturating.plus(count[0], product);
            if (count[0] > enough) {
                deadline[0] = Math.min(deadline[0], steps + patience);
            }
            return steps < deadline[0];
        });
        return count[0];
    }

    /** Visits each combination of rows that join. */
    public void forEach(Visitor visitor) {
        int[] rows = new int[orders.length];
        bind(0, () -> combine(0, rows, visitor));
    }

    private boolean combine(int table, int[] rows, Visitor visitor) {
        if (table == rows.length) {
            Checkpoint.check(reservation, steps++);
            return visitor.visit(rows);
        }
        for (int i = from[holders.length][table]; i < to[holders.length][table]; i++) {
            rows[table] = orders[table][i];
            if (!combine(table + 1, rows, visitor)) {
                return false;
            }
        }
        return true;
    }

    private boolean bind(int depth, BooleanSupplier onBinding) {
        if (depth == holders.length) {
            return onBinding.getAsBoolean();
        }
        int[] tables = holders[depth];
        int[] at = positions[depth];
        System.arraycopy(from[depth], 0, at, 0, at.length);
        System.arraycopy(from[depth], 0, from[depth + 1], 0, at.length);
        System.arraycopy(to[depth], 0, to[depth + 1], 0, at.length);
        int value = Atom.NULL;
        int agreeing = 0;
        for (int i = 0; ; i = i + 1 == tables.length ? 0 : i + 1) {
            Checkpoint.check(reservation, steps++);
            int table = tables[i];
            at[table] = gallop(values[depth][i], at[table], to[depth][table], value);
            if (at[table] == to[depth][table]) {
                return true;
            }
            int found = values[depth][i][at[table]];
            agreeing = found == value ? agreeing + 1 : 1;
            value = found;
            if (agreeing == tables.length) {
                narrow(depth, value);
                if (!bind(depth + 1, onBinding)) {
                    return false;
                }
                value++;
                agreeing = 0;
            }
        }
    }

    private void narrow(int depth, int value) {
        int[] at = positions[depth];
        for (int i = 0; i < holders[depth].length; i++) {
            int table = holders[depth][i];
            from[depth + 1][table] = at[table];
            at[table] = gallop(values[depth][i], at[table], to[depth][table], value + 1);
            to[depth + 1][table] = at[table];
        }
    }

    /** Returns the first place in the range whose value is at least {@code value}, in time logarithmic in the move. */
    private static int gallop(int[] sorted, int from, int to, int value) {
        int low = from;
        int high = from;
        for (long stride = 1; high < to && sorted[high] < value; stride *= 2) {
            low = high + 1;
            high = (int) Math.min(to, high + stride);
        }
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    @Override
    public void close() {
        reservation.close();
    }
}
