package dev.leastwise.engine.recipe;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.KeyIndex;
import dev.leastwise.engine.rows.Masks;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A table that exists already, less the rows that have a NULL in a key. The source of all facts about the data. */
public final class StoredRelation implements Relation {
    private final IntTable table;
    private final List<String> keys;
    private final Map<String, Extent> extents = new HashMap<>();
    private final Map<Set<String>, Boolean> unique = new ConcurrentHashMap<>();

    private StoredRelation(IntTable table, Set<String> keys, Function<int[], Extent> measure) {
        this.table = table;
        table.columns().forEach((variable, values) -> extents.put(variable, measure.apply(values)));
        this.keys = VariableSets.common(table.columns().keySet(), keys).stream()
                .filter(key -> measure.apply(table.column(key)).nullable())
                .toList();
    }

    /**
     * Reads each distinct array once.
     *
     * @param keys the variables in which a NULL drops the row
     */
    public static List<Relation> of(List<IntTable> tables, Set<String> keys, Budget budget) {
        IdentityHashMap<int[], Extent> measured = new IdentityHashMap<>();
        return tables.stream()
                .<Relation>map(table -> new StoredRelation(
                        table, keys, column -> measured.computeIfAbsent(column, c -> Extent.of(c, budget))))
                .toList();
    }

    @Override
    public Set<String> variables() {
        return table.columns().keySet();
    }

    @Override
    public Set<Integer> slots() {
        return table.origins().stream().map(IntTable.Origin::slot).collect(Collectors.toSet());
    }

    @Override
    public Extent extent(String variable) {
        Extent extent = Objects.requireNonNull(extents.get(variable), variable);
        return keys.contains(variable) ? extent.withNullable(false) : extent;
    }

    @Override
    public boolean uniqueOn(Set<String> key, Budget budget) {
        // Not computeIfAbsent: a second build of the plan would wait for the first, deaf to its own cancel.
        Boolean known = unique.get(key);
        if (known == null) {
            known = testUnique(VariableSets.common(variables(), key), budget);
            unique.put(key, known);
        }
        return known;
    }

    private boolean testUnique(List<String> key, Budget budget) {
        double combinations = 1;
        for (String variable : key) {
            if (ascends(table.column(variable))) {
                return true;
            }
            combinations *= extent(variable).max() + 2.0;
        }
        BitSet rows = liveRows(budget);
        if (combinations < rows.cardinality()) {
            return false;
        }
        try (KeyIndex index = KeyIndex.empty(table.columns(key), table.size(), budget)) {
            int step = 0;
            for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
                Checkpoint.check(budget, step++);
                if (index.add(row) != row) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Row numbers and most ids pass this test, which needs no memory. */
    private static boolean ascends(int[] values) {
        for (int row = 1; row < values.length; row++) {
            if (values[row - 1] >= values[row]) {
                return false;
            }
        }
        return true;
    }

    private BitSet liveRows(Budget budget) {
        BitSet rows = Masks.all(table.size());
        keys.forEach(key ->
                rows.and(Masks.matching(table, FilterClause.of(FilterClause.in(key, Ranges.NOT_NULL)), budget)));
        return rows;
    }

    @Override
    public IntTable compute(Workspace workspace) {
        workspace.borrow(table);
        return keys.isEmpty() ? table : table.select(liveRows(workspace.budget()), workspace.budget());
    }
}
