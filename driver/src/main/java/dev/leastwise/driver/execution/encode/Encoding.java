package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Work;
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
}
