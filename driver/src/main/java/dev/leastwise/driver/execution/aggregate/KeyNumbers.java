package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.grouping.KeyGroups;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the values that a table has for some variables, from 0 in order of appearance.
 *
 * @param ofRow the number of each row
 * @param keys a row for each number, with its values
 */
record KeyNumbers(int[] ofRow, Atom keys) {
    static KeyNumbers of(Atom table, Collection<String> variables, Budget budget) {
        int[] ofRow = Allocate.ints(budget, table.rowCount());
        try (Reservation scratch = new Reservation(budget)) {
            KeyGroups sparse = KeyGroups.of(table, variables, KeyGroups.denseLimit(List.of(table)), scratch);
            int[] groups = sparse.ownGroups(scratch);
            int[] seenAs = Allocate.ints(scratch, sparse.size());
            int[] firstRows = Allocate.ints(scratch, Math.min(sparse.size(), ofRow.length));
            int count = renumber(groups, seenAs, firstRows, ofRow);
            int[] samples = Allocate.resize(scratch, firstRows, count);
            Map<String, int[]> columns = new LinkedHashMap<>();
            variables.forEach(each -> columns.put(each, Allocate.gather(budget, table.column(each), samples)));
            return new KeyNumbers(ofRow, new Atom("keys", count, columns));
        }
    }

    private static int renumber(int[] groups, int[] seenAs, int[] firstRows, int[] ofRow) {
        int count = 0;
        for (int row = 0; row < ofRow.length; row++) {
            if (seenAs[groups[row]] == 0) {
                firstRows[count] = row;
                seenAs[groups[row]] = ++count;
            }
            ofRow[row] = seenAs[groups[row]] - 1;
        }
        return count;
    }

    static int count(Atom table, Collection<String> variables, Budget budget) {
        try (Reservation scratch = new Reservation(budget)) {
            return of(table, variables, scratch).keys.rowCount();
        }
    }

    /** Returns the rows by number, each number's by descending rank if there are ranks. */
    Buckets rows(int @Nullable [] ranks, Reservation memory) {
        GroupedItems rows = new GroupedItems(ofRow.length, Math.max(1, keys.rowCount()), ofRow, ranks, null);
        return ranks == null ? Buckets.of(rows, memory) : Buckets.byRank(rows, memory);
    }
}
