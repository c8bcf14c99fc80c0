package dev.leastwise.engine.recipe;

import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.Masks;
import java.util.BitSet;
import java.util.List;

/** The rows that agree with some row of another relation. */
public final class Semijoin extends DerivedRelation {
    private final Relation other;
    private final List<String> on;

    public Semijoin(Relation source, Relation other, List<String> on) {
        super(source, source.variables());
        this.other = other;
        this.on = on;
    }

    @Override
    public IntTable compute(Workspace workspace) {
        IntTable table = workspace.load(source);
        IntTable partner = workspace.load(other);
        BitSet rows = Masks.all(table.size());
        Masks.semijoin(table, rows, partner, Masks.all(partner.size()), on, workspace.budget());
        return table.select(rows, workspace.budget());
    }
}
