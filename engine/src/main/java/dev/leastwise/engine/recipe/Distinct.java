package dev.leastwise.engine.recipe;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.Masks;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;

/** The first row with each combination of some variables. */
public final class Distinct extends DerivedRelation {
    public Distinct(Relation source, Collection<String> variables) {
        super(source, new LinkedHashSet<>(variables));
    }

    @Override
    public boolean uniqueOn(Set<String> key, Budget budget) {
        return key.containsAll(variables()) || super.uniqueOn(key, budget);
    }

    @Override
    public IntTable compute(Workspace workspace) {
        IntTable table = workspace.load(source).project(variables());
        Budget budget = workspace.budget();
        return source.uniqueOn(variables(), budget)
                ? table
                : table.select(Masks.distinct(table.columns(variables()), table.size(), budget), budget);
    }
}
