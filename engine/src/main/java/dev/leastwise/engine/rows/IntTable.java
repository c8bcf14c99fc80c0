package dev.leastwise.engine.rows;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A stored relation. Unlike in an atom, NULL is a value like any other here, and joins itself.
 *
 * @param origins the rows that each row was made from
 */
public record IntTable(int size, Map<String, int[]> columns, List<Origin> origins) {
    /**
     * Where rows came from.
     *
     * @param slot the place in a cursor's rows, which is the number of an atom
     * @param rows that atom's row for each row here, or null if they are the same
     */
    public record Origin(int slot, int @Nullable [] rows) {
        public int row(int row) {
            return rows == null ? row : rows[row];
        }
    }

    public int[] column(String variable) {
        return Objects.requireNonNull(columns.get(variable), variable);
    }

    public int[][] columns(Collection<String> variables) {
        return variables.stream().map(this::column).toArray(int[][]::new);
    }

    /** Returns the same rows with just these variables. */
    public IntTable project(Collection<String> variables) {
        Map<String, int[]> kept = new LinkedHashMap<>();
        variables.forEach(variable -> kept.put(variable, column(variable)));
        return new IntTable(size, kept, origins);
    }

    public IntTable with(String variable, int[] values) {
        Map<String, int[]> more = new LinkedHashMap<>(columns);
        more.put(variable, values);
        return new IntTable(size, more, origins);
    }

    /** Returns the same rows as their own origin. */
    public IntTable inSlot(int slot) {
        return new IntTable(size, columns, List.of(new Origin(slot, null)));
    }

    /** Returns a copy of some rows, or this table if they are all. */
    public IntTable select(BitSet rows, Budget budget) {
        return rows.cardinality() == size ? this : gather(Masks.rows(rows, budget), budget);
    }

    /** Returns a copy of the listed rows. Takes over the list. */
    public IntTable gather(int[] rows, Budget budget) {
        IdentityHashMap<int[], int[]> copies = new IdentityHashMap<>();
        Map<String, int[]> gathered = new LinkedHashMap<>();
        columns.forEach((variable, values) ->
                gathered.put(variable, copies.computeIfAbsent(values, all -> Allocate.gather(budget, all, rows))));
        List<Origin> sources = new ArrayList<>();
        for (Origin origin : origins) {
            int[] known = origin.rows();
            sources.add(new Origin(origin.slot(), known == null ? rows : Allocate.gather(budget, known, rows)));
        }
        if (origins.stream().allMatch(origin -> origin.rows() != null)) {
            Allocate.free(budget, rows);
        }
        return new IntTable(rows.length, gathered, sources);
    }

    /** Returns every array that this table refers to. */
    public List<int[]> arrays() {
        List<int[]> arrays = new ArrayList<>(columns.values());
        origins.stream().map(Origin::rows).filter(Objects::nonNull).forEach(arrays::add);
        return arrays;
    }
}
