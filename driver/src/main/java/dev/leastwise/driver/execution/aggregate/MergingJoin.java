package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.grouping.KeyGroups;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Joins two tables, and numbers the pairs by their values of the variables that are kept. No pair is stored: the left
 * rows that agree on those variables are taken together, so one array tells which right values they have met so far.
 */
final class MergingJoin {
    /** Takes the pairs of one left row in a run, in the order of {@link #right}. */
    interface PairVisitor {
        /** Takes the right row as its place among the items of {@link #right}. */
        void visit(int entry, int leftRow, int rightPlace);
    }

    /** The right rows by join key. */
    final Buckets right;

    /** A row for each number, with its values. */
    final Atom entries;

    private final Reservation memory;
    private final Buckets left;
    private final int[] leftKeys;

    /** For each place on the right, the number of its values of the kept variables that the left lacks. */
    private final int[] rightParts;

    private final int[] entryOfPart;

    /** With {@code rightRanks}, the partners of each left row come by descending rank. */
    MergingJoin(Atom leftTable, Atom rightTable, Set<String> kept, int @Nullable [] rightRanks, Reservation memory) {
        this.memory = memory;
        Set<String> onLeft = leftTable.variables();
        List<String> shared = Lists.filter(rightTable.variables(), onLeft::contains);
        KeyGroups keys = KeyGroups.of(rightTable, shared, KeyGroups.denseLimit(List.of(rightTable)), memory);
        leftKeys = keys.groupsOf(leftTable, memory);
        GroupedItems rows =
                new GroupedItems(rightTable.rowCount(), keys.size(), keys.ownGroups(memory), rightRanks, null);
        right = rightRanks == null ? Buckets.of(rows, memory) : Buckets.byRank(rows, memory);
        try (Reservation scratch = new Reservation(memory)) {
            KeyNumbers lefts = KeyNumbers.of(leftTable, Lists.filter(kept, onLeft::contains), scratch);
            KeyNumbers rights = KeyNumbers.of(rightTable, Lists.filter(kept, each -> !onLeft.contains(each)), scratch);
            left = lefts.rows(null, memory);
            rightParts = Allocate.gather(memory, rights.ofRow(), right.items());
            entryOfPart = Allocate.ints(memory, rights.keys().rowCount());
            entries = listEntries(lefts, rights, scratch);
        }
    }

    private Atom listEntries(KeyNumbers lefts, KeyNumbers rights, Reservation scratch) {
        int[][] parts = {new int[0], new int[0]};
        int[] listed = {0};
        forEachPair((entry, leftRow, rightPlace) -> {
            if (entry == listed[0]) {
                if (entry == parts[0].length) {
                    int length = Allocate.checkLength(scratch, entry + entry / 2 + 16L, 2 * Integer.BYTES);
                    Arrays.setAll(parts, side -> Allocate.resize(scratch, parts[side], length));
                }
                parts[0][entry] = lefts.ofRow()[leftRow];
                parts[1][entry] = rightParts[rightPlace];
                listed[0]++;
            }
        });
        Map<String, int[]> columns = new LinkedHashMap<>();
        for (int side = 0; side < parts.length; side++) {
            int[] numbers = Allocate.resize(scratch, parts[side], listed[0]);
            (side == 0 ? lefts : rights)
                    .keys()
                    .columns()
                    .forEach((variable, codes) -> columns.put(variable, Allocate.gather(memory, codes, numbers)));
        }
        return new Atom("entries", listed[0], columns);
    }

    void forEachPair(PairVisitor visitor) {
        Arrays.fill(entryOfPart, -1);
        int[] starts = right.starts();
        int count = 0;
        int steps = 0;
        for (int part = 0; part + 1 < left.starts().length; part++) {
            int first = count;
            for (int i = left.starts()[part]; i < left.starts()[part + 1]; i++) {
                int row = left.items()[i];
                int key = leftKeys[row];
                if (key < 0 || key >= starts.length - 1) {
                    continue;
                }
                for (int place = starts[key]; place < starts[key + 1]; place++) {
                    if (steps++ % Parallel.CHUNK == 0) {
                        memory.checkpoint();
                    }
                    if (entryOfPart[rightParts[place]] < first) {
                        entryOfPart[rightParts[place]] = count++;
                    }
                    visitor.visit(entryOfPart[rightParts[place]], row, place);
                }
            }
        }
    }
}
