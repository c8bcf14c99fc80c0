package dev.leastwise.engine.recipe;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.IntTable;
import java.util.Set;

/** A recipe for a {@link IntTable}, with what is known of it beforehand. */
public interface Relation {
    Set<String> variables();

    /** Returns the slots that the rows have origins in. */
    Set<Integer> slots();

    Extent extent(String variable);

    /** Returns true only if no two rows agree on {@code key}. May read the data. */
    boolean uniqueOn(Set<String> key, Budget budget);

    /** Computes the table. Call it through {@link Workspace#load}, which does so once. */
    IntTable compute(Workspace workspace);
}
