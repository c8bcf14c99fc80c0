package dev.leastwise.engine.recipe;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.KeyIndex;
import dev.leastwise.engine.rows.Masks;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A relation with columns copied from others through their unique keys. A row that finds no partner gets zeros and is
 * not dropped: the relation that was searched stays in the join, and drops it there.
 */
public final class LookedUp extends DerivedRelation {
    private final List<Step> steps;

    /**
     * One look-up.
     *
     * @param key unique in {@code partner}, and known from the source or from earlier steps
     * @param gained the partner's other variables
     */
    public record Step(Relation partner, List<String> key, List<String> gained) {}

    /** @param variables those to show, from among the source's own and those that the steps gain */
    public LookedUp(Relation source, List<Step> steps, Set<String> variables) {
        super(source, variables);
        this.steps = steps;
    }

    @Override
    public Extent extent(String variable) {
        for (Step step : steps) {
            if (step.gained().contains(variable)) {
                return step.partner().extent(variable).union(new Extent(0, false));
            }
        }
        return source.extent(variable);
    }

    @Override
    public IntTable compute(Workspace workspace) {
        Set<String> needed = new HashSet<>(variables());
        for (int i = steps.size() - 1; i >= 0; i--) {
            if (!Collections.disjoint(steps.get(i).gained(), needed)) {
                needed.addAll(steps.get(i).key());
            }
        }
        IntTable table = workspace.load(source);
        for (Step step : steps) {
            List<String> copied = VariableSets.common(step.gained(), needed);
            if (!copied.isEmpty()) {
                table = copy(table, workspace.load(step.partner()), step.key(), copied, workspace);
            }
        }
        return table.project(variables());
    }

    private static IntTable copy(
            IntTable table, IntTable partner, List<String> key, List<String> copied, Workspace workspace) {
        Budget budget = workspace.budget();
        int[][] keys = table.columns(key);
        int[][] values = partner.columns(copied);
        int[][] copies = new int[values.length][];
        IntTable wider = table;
        for (int i = 0; i < copies.length; i++) {
            copies[i] = workspace.own(Allocate.ints(budget, table.size()));
            wider = wider.with(copied.get(i), copies[i]);
        }
        try (KeyIndex index = KeyIndex.of(partner.columns(key), Masks.all(partner.size()), budget)) {
            Parallel.forRanges(budget, table.size(), (from, to) -> {
                for (int row = from; row < to; row++) {
                    int match = index.find(keys, row);
                    for (int i = 0; i < copies.length && match >= 0; i++) {
                        copies[i][row] = values[i][match];
                    }
                }
            });
        }
        return wider;
    }
}
