package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.column.Column;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a column.
 *
 * @param rows ascending, or null for all
 */
public record SelectedRows(Column column, int @Nullable [] rows) {
    public int size() {
        return rows == null ? column.size() : rows.length;
    }

    /** Returns the row of the column that stands at {@code index} here. */
    public int row(int index) {
        return rows == null ? index : rows[index];
    }
}
