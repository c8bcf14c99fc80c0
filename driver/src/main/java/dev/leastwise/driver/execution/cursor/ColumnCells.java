package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.type.SqlType;
import org.jspecify.annotations.Nullable;

/** Makes the cells that read columns at whichever rows some cursor stands on. */
@FunctionalInterface
public interface ColumnCells {
    /**
     * Returns the cell of a column of the table in {@code slot}.
     *
     * @param type has the same storage as the column's
     */
    Cell of(SqlType type, Column column, int slot);

    /** Returns cells for row {@code selections[slot][current[slot]]}, or {@code current[slot]} with no selection. */
    static ColumnCells at(int[] @Nullable [] selections, int[] current) {
        return (type, column, slot) -> ColumnCell.of(type, column, selections[slot], current, slot);
    }
}
