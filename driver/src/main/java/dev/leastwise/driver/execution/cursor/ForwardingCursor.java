package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import java.math.BigInteger;
import java.util.List;

/** A cursor that does as another does, except where a subclass says otherwise. It lends no rows, since it would not
 * see the steps over them. */
public abstract class ForwardingCursor implements RowCursor {
    protected final RowCursor inner;

    protected ForwardingCursor(RowCursor inner) {
        this.inner = inner;
    }

    /** Returns the rows of {@code inner} with other columns. */
    public static RowCursor withCells(RowCursor inner, List<Cell> cells) {
        return new ForwardingCursor(inner) {
            @Override
            public Cell cell(int column) {
                return cells.get(column);
            }
        };
    }

    /** Returns {@code inner}, with more to do once it is closed. */
    public static RowCursor onClose(RowCursor inner, Runnable action) {
        return new ForwardingCursor(inner) {
            @Override
            public int lend() {
                return inner.lend();
            }

            @Override
            public void close() {
                try {
                    super.close();
                } finally {
                    action.run();
                }
            }
        };
    }

    @Override
    public BigInteger count() {
        return inner.count();
    }

    @Override
    public boolean seek(long position) {
        return inner.seek(position);
    }

    @Override
    public boolean seek(BigInteger position) {
        return inner.seek(position);
    }

    @Override
    public boolean next() {
        return inner.next();
    }

    @Override
    public boolean previous() {
        return inner.previous();
    }

    @Override
    public Cell cell(int column) {
        return inner.cell(column);
    }

    @Override
    public ReadAhead readAhead() {
        return inner.readAhead();
    }

    @Override
    public void close() {
        inner.close();
    }
}
