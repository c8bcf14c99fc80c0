package dev.leastwise.engine.recipe;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.RowSort;
import java.util.List;

/** A relation with one more variable, which numbers the distinct values of several sort keys in their order. */
public final class CombinedKeys extends DerivedRelation {
    private final List<SortKey> keys;
    private final String variable;

    public CombinedKeys(Relation source, List<SortKey> keys, String variable) {
        super(source, VariableSets.union(source.variables(), List.of(variable)));
        this.keys = keys;
        this.variable = variable;
    }

    @Override
    public Extent extent(String name) {
        return name.equals(variable) ? new Extent(Atom.MAX_VALUE, false) : source.extent(name);
    }

    @Override
    public IntTable compute(Workspace workspace) {
        IntTable table = workspace.load(source);
        Budget budget = workspace.budget();
        List<RowSort.Key> sortKeys =
                keys.stream().map(key -> RowSort.Key.of(table, key)).toList();
        int[] numbers = Allocate.ints(budget, table.size());
        try (RowSort sort = new RowSort(budget)) {
            int[] order = sort.sort(table.size(), sortKeys);
            int number = 0;
            for (int i = 1; i < numbers.length; i++) {
                Checkpoint.check(budget, i);
                number += RowSort.tie(sortKeys, order[i - 1], order[i]) ? 0 : 1;
                numbers[order[i]] = number;
            }
        }
        return table.with(variable, numbers);
    }
}
