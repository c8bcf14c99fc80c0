package dev.leastwise.driver.format;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.engine.Budget;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table in consecutive batches, for one thread. Batches count from 0 and are the same every time. Any batch may be
 * asked for that is at most one past the furthest that has been read or counted.
 */
public interface Batches extends AutoCloseable {
    /** Returns a batch, which may be empty, or null past the last one. */
    @Nullable
    Batch read(int index);

    /** Returns the rows in a batch, or -1 past the last one. Formats that can tell without decoding do so. */
    default int count(int index) {
        Batch batch = read(index);
        return batch == null ? -1 : batch.rowCount();
    }

    @Override
    void close();

    /** Returns what to throw for a column that is not of the type that the query was bound to. */
    static Failure widerColumn() {
        return new Failure(SqlState.FILE_CHANGED, "A column turned out to need a wider type. Run the query again.");
    }

    /** Some consecutive rows. Their memory is bounded, and is not left reserved. */
    record Batch(int rowCount, List<Column> columns, Picker picker) {
        public Batch(int rowCount, List<Column> columns) {
            this(rowCount, columns, (column, rows) -> null);
        }

        /** Returns some rows of one column, which ascend, in arrays of their own. */
        public Column gather(int column, int[] rows, Budget budget) {
            Column picked = picker.pick(column, rows);

            return picked != null ? picked : Columns.gather(columns.get(column), rows, budget);
        }
    }

    /** Decodes a few rows of a column alone. */
    interface Picker {
        /** Returns null if decoding the whole column is as quick. */
        @Nullable
        Column pick(int column, int[] rows);
    }
}
