package dev.leastwise.engine.elimination;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.IntTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One relation of a part: each row once for every combination of its fresh values. */
final class Tuples {
    private final List<String> variables;
    private final DyadicLink.End[] ends;
    private final int[][] columns;
    private final int[] rows;

    /** The odometer: the current range of each end. */
    private final int[] ranges;

    Tuples(BitSet live, Map<String, DyadicLink.End> endsByVariable, IntTable.Origin origin, Budget budget) {
        this.variables = List.copyOf(endsByVariable.keySet());
        this.ends = endsByVariable.values().toArray(DyadicLink.End[]::new);
        this.ranges = new int[ends.length];
        int size = Allocate.checkLength(budget, count(live, budget), Integer.BYTES * (ends.length + 1));
        this.rows = Allocate.ints(budget, size);
        this.columns = new int[ends.length][];
        Arrays.setAll(columns, i -> Allocate.ints(budget, size));
        fill(live, origin, budget);
    }

    /** Counts in doubles, which are exact as far as an array reaches and cannot wrap. */
    private long count(BitSet live, Budget budget) {
        double count = 0;
        int step = 0;
        for (int row = live.nextSetBit(0); row >= 0; row = live.nextSetBit(row + 1)) {
            Checkpoint.check(budget, step++);
            double combinations = 1;
            for (DyadicLink.End end : ends) {
                combinations *= end.valueCount(row);
            }
            count += combinations;
        }
        return (long) count;
    }

    private void fill(BitSet live, IntTable.Origin origin, Budget budget) {
        int tuple = 0;
        for (int row = live.nextSetBit(0); row >= 0; row = live.nextSetBit(row + 1)) {
            for (int i = 0; i < ends.length; i++) {
                ranges[i] = ends[i].blocks()[row];
            }
            do {
                Checkpoint.check(budget, tuple);
                for (int i = 0; i < ends.length; i++) {
                    columns[i][tuple] = ends[i].value(row, ranges[i]);
                }
                rows[tuple++] = origin.row(row);
            } while (advance(row));
        }
    }

    private boolean advance(int row) {
        for (int i = 0; i < ends.length; i++) {
            ranges[i] = ends[i].nextRange(row, ranges[i]);
            if (ranges[i] != 0) {
                return true;
            }
            ranges[i] = ends[i].blocks()[row];
        }
        return false;
    }

    Atom atom(String name) {
        Map<String, int[]> named = new LinkedHashMap<>();
        for (int i = 0; i < columns.length; i++) {
            named.put(variables.get(i), columns[i]);
        }
        return new Atom(name, rows.length, named);
    }

    /** Returns the original row of each tuple. */
    int[] rows() {
        return rows;
    }
}
