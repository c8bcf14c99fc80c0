package dev.leastwise.engine.planner;

import dev.leastwise.engine.grouping.ExactSums;
import dev.leastwise.engine.recipe.DerivedRelation;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.IntTable;
import java.util.BitSet;

/** The rows of a relation that take part in some answer of a subquery. */
final class Witnessed extends DerivedRelation {
    private final Design<ExactSums> participation;

    /** @param participation counts the answers of the subquery for each row of {@code source} */
    Witnessed(Relation source, Design<ExactSums> participation) {
        super(source, source.variables());
        this.participation = participation;
    }

    @Override
    public IntTable compute(Workspace workspace) {
        IntTable table = workspace.load(source);
        BitSet rows = new BitSet(table.size());
        ExactSums counts = participation.builder().apply(workspace);
        for (int row = 0; row < table.size(); row++) {
            rows.set(row, counts.capped(row) > 0);
        }
        counts.free(workspace.budget());
        return table.select(rows, workspace.budget());
    }
}
