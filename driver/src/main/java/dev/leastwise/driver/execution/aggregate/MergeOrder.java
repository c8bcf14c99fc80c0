package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.engine.Atom;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;

/**
 * Chooses the order in which the tables of a reduced join are joined and merged. Any order gives the same sums. Steps that
 * do not grow come first, such as a look-up or a leaf of the join tree, and then those with the fewest pairs. Sizes are
 * estimated from the numbers of distinct keys, as if those were equally common.
 */
final class MergeOrder {
    private final List<Atom> tables;
    private final BiFunction<Integer, Set<String>, Integer> countKeys;
    private final Map<Set<String>, Integer> counted = new HashMap<>();

    /**
     * Some tables, merged by the variables that are kept or that other tables hold.
     *
     * @param size the estimated number of entries
     * @param parts the two that are joined, or none for one table
     */
    record Merge(BitSet tables, Set<String> variables, double size, List<Merge> parts) {
        /** Returns the entries of all merges below this one. */
        double sizeBelow() {
            return parts.stream()
                    .mapToDouble(part -> part.size + part.sizeBelow())
                    .sum();
        }
    }

    /** Takes what counts the distinct values that a table has for some of its variables. */
    MergeOrder(List<Atom> tables, BiFunction<Integer, Set<String>, Integer> countKeys) {
        this.tables = tables;
        this.countKeys = countKeys;
    }

    /** Merges all tables. Some two merges must always be {@code allowed} to be joined. */
    Merge all(Collection<String> kept, BiPredicate<Merge, Merge> allowed) {
        return some(kept, allowed).get(0);
    }

    /** Merges tables until no two merges are {@code allowed} to be joined. */
    List<Merge> some(Collection<String> kept, BiPredicate<Merge, Merge> allowed) {
        List<Merge> merges = new ArrayList<>();
        for (int table = 0; table < tables.size(); table++) {
            merges.add(merge(BitSet.valueOf(new long[] {1L << table}), kept, Double.MAX_VALUE, List.of()));
        }
        while (true) {
            List<List<Merge>> steps = new ArrayList<>();
            for (int i = 0; i < merges.size(); i++) {
                for (Merge right : merges.subList(i + 1, merges.size())) {
                    if (allowed.test(merges.get(i), right)) {
                        steps.add(List.of(merges.get(i), right));
                    }
                }
            }
            if (steps.isEmpty()) {
                return merges;
            }
            List<Merge> best = Collections.min(
                    steps,
                    Comparator.<List<Merge>, Boolean>comparing(step -> grows(step.get(0), step.get(1)))
                            .thenComparingDouble(step -> pairs(step.get(0), step.get(1))));
            BitSet both = new BitSet();
            best.forEach(part -> both.or(part.tables));
            merges.removeIf(each -> each.tables.intersects(both));
            merges.add(merge(both, kept, pairs(best.get(0), best.get(1)), best));
        }
    }

    private Merge merge(BitSet merged, Collection<String> kept, double most, List<Merge> parts) {
        Set<String> variables = new LinkedHashSet<>();
        Set<String> needed = new HashSet<>(kept);
        for (int table = 0; table < tables.size(); table++) {
            (merged.get(table) ? variables : needed).addAll(tables.get(table).variables());
        }
        variables.retainAll(needed);
        return new Merge(merged, variables, Math.min(most, keys(variables)), parts);
    }

    boolean grows(Merge left, Merge right) {
        return pairs(left, right) > Math.max(left.size, right.size);
    }

    private double pairs(Merge left, Merge right) {
        double keys = Math.max(1, keys(Lists.filter(left.variables, right.variables::contains)));
        return Math.max(left.size, right.size) * Math.max(1, Math.min(left.size, right.size) / keys);
    }

    /** Returns no less than the number of distinct values that the answers have for some variables. */
    double keys(Collection<String> variables) {
        if (variables.isEmpty()) {
            return 1;
        }
        List<List<String>> held = Lists.map(tables, table -> Lists.filter(variables, table.variables()::contains));
        List<String> most = Collections.max(held, Comparator.comparingInt(List::size));
        int count = counted.computeIfAbsent(Set.copyOf(most), key -> countKeys.apply(held.indexOf(most), key));
        return count * keys(Lists.filter(variables, each -> !most.contains(each)));
    }
}
