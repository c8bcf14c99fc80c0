package dev.leastwise.engine.recipe;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.rows.DistinctRows;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.GenericJoin;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.Slots;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The join of the relations of a cyclic core. */
public final class Core implements Relation {
    /** Steps for which a count goes on after it has passed the budget, in the hope of naming the true need. */
    private static final long PATIENCE = 1 << 24;

    private final List<Relation> members;
    private final Set<String> variables;
    private final boolean distinct;

    /**
     * @param variables those that the rest of the query needs
     * @param distinct whether to keep only one row for each combination of them
     */
    public Core(List<Relation> members, Set<String> variables, boolean distinct) {
        this.members = members;
        this.variables = variables;
        this.distinct = distinct;
    }

    @Override
    public Set<String> variables() {
        return variables;
    }

    @Override
    public Set<Integer> slots() {
        return Relations.slots(members);
    }

    @Override
    public Extent extent(String variable) {
        return Relations.extent(members, variable);
    }

    @Override
    public boolean uniqueOn(Set<String> key, Budget budget) {
        return distinct && key.containsAll(variables);
    }

    @Override
    public IntTable compute(Workspace workspace) {
        List<IntTable> tables = workspace.load(members);
        Budget budget = workspace.budget();
        try (GenericJoin join = new GenericJoin(tables, budget)) {
            return distinct ? distinctRows(tables, join, budget) : allRows(tables, join, budget);
        }
    }

    /** Counts first, so that a result that cannot fit is refused before any of it is stored. */
    private IntTable allRows(List<IntTable> tables, GenericJoin join, Budget budget) {
        int bytesPerRow = Integer.BYTES * (tables.size() + variables.size());
        long affordable = Math.min(Atom.MAX_VALUE, budget.available() / bytesPerRow);
        int size = Allocate.checkLength(budget, join.count(affordable, PATIENCE), bytesPerRow);
        if (size > affordable) {
            size = Allocate.checkLength(budget, join.count(Atom.MAX_VALUE, 0), bytesPerRow);
        }
        int[][] rows = new int[tables.size()][];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = Allocate.ints(budget, size);
        }
        int[] next = {0};
        join.forEach(match -> {
            for (int i = 0; i < rows.length; i++) {
                rows[i][next[0]] = match[i];
            }
            next[0]++;
            return true;
        });
        return assemble(tables, new IntTable(size, Map.of(), List.of()), List.of(rows), budget);
    }

    private IntTable distinctRows(List<IntTable> tables, GenericJoin join, Budget budget) {
        int[] everySlot = IntStream.range(0, tables.size()).toArray();
        DistinctRows rows = new DistinctRows(Slots.of(tables), List.copyOf(variables), everySlot, budget);
        join.forEach(rows::add);
        IntTable found = rows.build();
        return assemble(
                tables,
                found,
                found.origins().stream().map(IntTable.Origin::rows).toList(),
                budget);
    }

    /** Adds to {@code known} the missing variables and the origins of the given rows of each member. */
    private IntTable assemble(List<IntTable> tables, IntTable known, List<int[]> rows, Budget budget) {
        Map<String, int[]> columns = new LinkedHashMap<>(known.columns());
        List<IntTable.Origin> origins = new ArrayList<>();
        for (int i = 0; i < tables.size(); i++) {
            IntTable member = tables.get(i);
            List<String> missing = VariableSets.without(
                    VariableSets.common(variables, member.columns().keySet()), columns.keySet());
            IntTable part = member.project(missing).gather(rows.get(i), budget);
            columns.putAll(part.columns());
            origins.addAll(part.origins());
        }
        return new IntTable(known.size(), columns, origins).project(variables);
    }
}
