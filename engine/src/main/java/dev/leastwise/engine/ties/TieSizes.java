package dev.leastwise.engine.ties;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.KeyIndex;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Tells large ties from small ones. A tie's size alone decides how it is served, so its order is always the same. */
public final class TieSizes {
    /** A tie of up to this many answers is sorted in about a millisecond. */
    public static final int SMALL = 1 << 14;

    /** Splitting a tie costs a pass over the input, which is worth about this many rows for each answer sorted. */
    private static final int ROWS_PER_ANSWER = 16;

    private static final int MAX_SORTED_CELLS = 1 << 20;

    private TieSizes() {}

    /** Returns the size of the largest tie to sort in memory. */
    static int sortLimit(long rowCount, int width, int small) {
        return (int) Math.max(small, Math.min(rowCount / ROWS_PER_ANSWER, MAX_SORTED_CELLS / width));
    }

    /**
     * Returns false only if no more than {@code small} answers of the join share a value of the score. Some variable has
     * that value, so its commonest value and the largest fan-out of each further table bound the tie.
     */
    public static boolean mayBeLarge(List<IntTable> tables, Score score, int small, Budget budget) {
        double product = 1;
        for (IntTable table : tables) {
            product *= table.size();
        }
        if (product <= small) {
            return false;
        }
        Map<List<Object>, Integer> known = new HashMap<>();
        double total = 0;
        for (String variable : score.variables()) {
            Set<String> bound = new HashSet<>(List.of(variable));
            List<IntTable> left = new ArrayList<>(tables);
            double answers = 1;
            while (!left.isEmpty() && total + answers <= small) {
                IntTable next = Collections.max(
                        left, Comparator.comparingInt(table -> key(table, bound).size()));
                List<String> key = key(next, bound);
                answers *= known.computeIfAbsent(List.of(next, key), unknown -> fanOut(next, key, small, budget));
                bound.addAll(next.columns().keySet());
                left.remove(next);
            }
            total += answers;
        }
        return total > small;
    }

    private static List<String> key(IntTable table, Set<String> bound) {
        return VariableSets.common(table.columns().keySet(), bound);
    }

    /** Returns the most rows that agree on a key, or any number above {@code small} if there are more than that. */
    private static int fanOut(IntTable table, List<String> key, int small, Budget budget) {
        int[] counts = Allocate.ints(budget, table.size());
        int most = 0;
        try (KeyIndex index = KeyIndex.empty(table.columns(key), table.size(), budget)) {
            for (int row = 0; row < counts.length && most <= small; row++) {
                Checkpoint.check(budget, row);
                most = Math.max(most, ++counts[index.add(row)]);
            }
        }
        Allocate.free(budget, counts);
        return most;
    }
}
