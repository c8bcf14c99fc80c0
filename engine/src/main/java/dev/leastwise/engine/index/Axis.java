package dev.leastwise.engine.index;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.ranking.RankedJoin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One way to rank the rows of an atom: by the minimum of some variables, for the comparisons that cut it. */
record Axis(List<String> variables, List<Comparison> comparisons) {
    /**
     * Returns the axes in the order that a {@link RectangleLink} takes, or none if it cannot take them. Any two will do.
     * Of three, the last two must be the ends of an interval that holds one bound.
     */
    static List<Axis> arranged(List<Axis> axes) {
        if (axes.size() == 3) {
            for (Axis low : axes) {
                for (Axis high : axes) {
                    if (low.opensIntervalTo(high)) {
                        List<Axis> arranged = new ArrayList<>(axes);
                        arranged.removeAll(List.of(low, high));
                        arranged.addAll(List.of(low, high));
                        return arranged;
                    }
                }
            }
        }
        return axes.size() == 2 ? axes : List.of();
    }

    private boolean opensIntervalTo(Axis high) {
        Comparison below = comparisons.get(0);
        Comparison above = high.comparisons.get(0);
        return comparisons.size() == 1
                && high.comparisons.size() == 1
                && below.upper()
                && !above.upper()
                && below.bound().equals(above.bound());
    }

    /** Returns the rank of each entry of the atom's node. */
    int[] ranks(Atom atom, Node node, Reservation memory) {
        int[][] columns = variables.stream().map(atom::column).toArray(int[][]::new);
        int[] ranks = Allocate.ints(memory, node.size());
        Parallel.forRanges(memory, ranks.length, (from, to) -> {
            Arrays.fill(ranks, from, to, RankedJoin.TOP);
            for (int[] column : columns) {
                for (int entry = from; entry < to; entry++) {
                    ranks[entry] = Math.min(ranks[entry], column[node.item(entry)]);
                }
            }
        });
        return ranks;
    }
}
