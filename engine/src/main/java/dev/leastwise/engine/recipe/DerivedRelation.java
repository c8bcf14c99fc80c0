package dev.leastwise.engine.recipe;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.rows.Extent;
import java.util.Set;

/** A relation made of some of another's rows, each at most once, and so with the other's extents and keys. */
public abstract class DerivedRelation implements Relation {
    protected final Relation source;
    private final Set<String> variables;

    protected DerivedRelation(Relation source, Set<String> variables) {
        this.source = source;
        this.variables = variables;
    }

    @Override
    public final Set<String> variables() {
        return variables;
    }

    @Override
    public Set<Integer> slots() {
        return source.slots();
    }

    @Override
    public Extent extent(String variable) {
        return source.extent(variable);
    }

    @Override
    public boolean uniqueOn(Set<String> key, Budget budget) {
        return source.uniqueOn(Set.copyOf(VariableSets.common(key, source.variables())), budget);
    }
}
