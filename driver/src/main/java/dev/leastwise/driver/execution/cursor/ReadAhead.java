package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.type.SqlType;
import org.jspecify.annotations.Nullable;

/**
 * Rows that a cursor has at hand. A caller that steps through millions of rows may move among them, and read their
 * numbers, with no call to the cursor or its cells. See {@link RowCursor#lend}.
 */
public class ReadAhead {
    /** The current row. */
    public int index;

    /** A cell that can have its values at hand for a whole stretch. An array is set only while none of them is NULL. */
    public abstract static class Numbers extends Cell {
        public int @Nullable [] ints;
        public long @Nullable [] longs;
        public double @Nullable [] doubles;

        protected Numbers(SqlType type) {
            super(type);
        }
    }
}
