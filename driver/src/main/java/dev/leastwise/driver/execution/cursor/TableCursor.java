package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import java.math.BigInteger;
import java.util.List;

/** The positions from 0 to a count, for cells that read rows which are in memory. */
public final class TableCursor implements RowCursor {
    private final int rowCount;
    private final int[] current;
    private final List<Cell> cells;

    /** Keeps the position in {@code current[0]}, where the cells look for it. */
    public TableCursor(int rowCount, int[] current, List<Cell> cells) {
        this.rowCount = rowCount;
        this.current = current;
        this.cells = cells;
    }

    @Override
    public BigInteger count() {
        return BigInteger.valueOf(rowCount);
    }

    @Override
    public boolean seek(long position) {
        current[0] = (int) Math.min(position, rowCount);
        return position < rowCount;
    }

    @Override
    public boolean seek(BigInteger position) {
        return seek(Positions.saturate(position));
    }

    @Override
    public boolean next() {
        return ++current[0] < rowCount;
    }

    @Override
    public boolean previous() {
        return --current[0] >= 0;
    }

    @Override
    public Cell cell(int column) {
        return cells.get(column);
    }

    @Override
    public void close() {}
}
