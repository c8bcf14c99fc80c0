package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.engine.memory.Allocate;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Several selections of one type, as integers from 0, with -1 for NULL. Equal values have equal codes. The order of two
 * codes depends on their values alone, whatever the number of threads and however the columns are laid out. There are
 * no more codes than about twice the rows.
 *
 * @param codes one array for each selection; equal selections share theirs
 * @param values the value of each code. It may hold values that no selected row has
 */
public record Encoding(List<int[]> codes, Column values) {
    /** Encodes join keys: the codes are small, and say nothing about order. */
    public static Encoding ofKeys(List<SelectedRows> selections, Work work) {
        return new Encoder(false, work).encode(selections);
    }

    /** Encodes sort values: the codes are small, and ascend with the values. */
    public static Encoding ofRanks(List<SelectedRows> selections, Work work) {
        return new Encoder(true, work).encode(selections);
    }

    /** Gives NULL a code after the others, if it occurs, so that it joins like any value. */
    public Encoding withCodeForNull(Work work) {
        IdentityHashMap<int[], int[]> recoded = new IdentityHashMap<>();
        int nullCode = values.size();
        for (int[] own : codes) {
            if (!recoded.containsKey(own) && Arrays.stream(own).anyMatch(code -> code < 0)) {
                int[] copy = Allocate.ints(work, own.length);
                Arrays.setAll(copy, row -> own[row] < 0 ? nullCode : own[row]);
                recoded.put(own, copy);
            }
        }
        return recoded.isEmpty()
                ? this
                : new Encoding(
                        Lists.map(codes, own -> recoded.getOrDefault(own, own)),
                        Columns.concat(
                                values.type(), List.of(values, Columns.constant(values.type(), null, 1, work)), work));
    }
}
