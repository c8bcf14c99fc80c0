package dev.leastwise.engine.recipe;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.KeyIndex;
import dev.leastwise.engine.rows.Masks;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The join of a relation with one that it looks up by a unique key. Unlike {@link LookedUp}, it stands for both. */
public final class WithPartner extends DerivedRelation {
    private final Relation partner;

    /** @param partner unique on the variables that it shares with {@code source} */
    public WithPartner(Relation source, Relation partner) {
        super(source, VariableSets.union(source.variables(), partner.variables()));
        this.partner = partner;
    }

    @Override
    public Set<Integer> slots() {
        return Relations.slots(List.of(source, partner));
    }

    @Override
    public Extent extent(String variable) {
        return (source.variables().contains(variable) ? source : partner).extent(variable);
    }

    @Override
    public IntTable compute(Workspace workspace) {
        Budget budget = workspace.budget();
        List<String> key = VariableSets.common(partner.variables(), source.variables());
        IntTable own = workspace.load(source);
        IntTable partners = workspace.load(partner);
        int[][] keys = own.columns(key);
        int[] matches = Allocate.ints(budget, own.size());
        try (KeyIndex index = KeyIndex.of(partners.columns(key), Masks.all(partners.size()), budget)) {
            Parallel.forRanges(budget, matches.length, (from, to) -> {
                for (int row = from; row < to; row++) {
                    matches[row] = index.find(keys, row);
                }
            });
        }
        BitSet found = new BitSet(matches.length);
        int size = 0;
        for (int row = 0; row < matches.length; row++) {
            if (matches[row] >= 0) {
                found.set(row);
                matches[size++] = matches[row];
            }
        }
        IntTable left = own.select(found, budget);
        IntTable right = partners.project(VariableSets.without(partner.variables(), key))
                .gather(Allocate.resize(budget, matches, size), budget);
        Map<String, int[]> columns = new LinkedHashMap<>(left.columns());
        columns.putAll(right.columns());
        return new IntTable(
                size,
                columns,
                Stream.concat(left.origins().stream(), right.origins().stream()).toList());
    }
}
