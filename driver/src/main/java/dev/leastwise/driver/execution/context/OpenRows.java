package dev.leastwise.driver.execution.context;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.engine.Budget;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The open rows of a query.
 *
 * @param countIsCheap whether counting them costs less than visiting them
 */
public record OpenRows(RowCursor cursor, boolean countIsCheap) implements AutoCloseable {
    /** Returns the same rows through a cursor that wraps this one, which is closed if the wrapping fails. */
    public OpenRows wrap(UnaryOperator<RowCursor> wrapper) {
        try {
            return new OpenRows(wrapper.apply(cursor), countIsCheap);
        } catch (RuntimeException | Error e) {
            cursor.close();
            throw e;
        }
    }

    /** Returns the cells of the first {@code count} columns. */
    public List<Cell> cells(int count) {
        List<Cell> cells = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            cells.add(cursor.cell(i));
        }
        return cells;
    }

    @Override
    public void close() {
        cursor.close();
    }

    /** Runs {@code visitor} on each row in turn. */
    public void forEach(Budget budget, Runnable visitor) {
        int visited = 0;
        for (boolean onRow = cursor.seek(0); onRow; onRow = cursor.next()) {
            if (visited++ % 4096 == 0) {
                budget.checkpoint();
            }
            visitor.run();
        }
    }
}
