package dev.leastwise.engine.conditions;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.recipe.Workspace;
import java.util.List;

/**
 * A variable as an index sees it, with NULL on top. Each coding is one-to-one, so it joins as the variable does.
 *
 * @param mirrored subtracted from a ceiling, which turns a greatest into a least
 * @param raised plus one, which turns {@code <=} into {@code <}
 */
record Coding(String variable, boolean mirrored, boolean raised) {
    static Coding plain(String variable) {
        return new Coding(variable, false, false);
    }

    String name() {
        return mirrored || raised
                ? VariableSets.derived(variable, (mirrored ? "-" : "") + (raised ? "+" : ""))
                : variable;
    }

    /** Returns the coded values, which are {@code values} themselves wherever that is possible. */
    int[] apply(int[] values, boolean nullable, int ceiling, Workspace workspace) {
        if (!mirrored && !raised && !nullable) {
            return values;
        }
        int sign = mirrored ? -1 : 1;
        int offset = (mirrored ? ceiling : 0) + (raised ? 1 : 0);
        return workspace.column(List.of(values, sign, offset), () -> {
            int[] coded = Allocate.ints(workspace.budget(), values.length);
            Parallel.forRanges(workspace.budget(), values.length, (from, to) -> {
                for (int row = from; row < to; row++) {
                    coded[row] = values[row] == Atom.NULL ? RankedJoin.TOP : offset + sign * values[row];
                }
            });
            return coded;
        });
    }
}
