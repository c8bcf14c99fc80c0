package dev.leastwise.engine.recipe;

import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.IntTable;
import java.util.List;

/** A relation that holds one of its columns under a second name too, so that it joins on that name. */
public final class Aliased extends DerivedRelation {
    private final String variable;
    private final String alias;

    public Aliased(Relation source, String variable, String alias) {
        super(source, VariableSets.union(source.variables(), List.of(alias)));
        this.variable = variable;
        this.alias = alias;
    }

    @Override
    public Extent extent(String name) {
        return source.extent(name.equals(alias) ? variable : name);
    }

    @Override
    public IntTable compute(Workspace workspace) {
        IntTable table = workspace.load(source);
        return table.with(alias, table.column(variable));
    }
}
