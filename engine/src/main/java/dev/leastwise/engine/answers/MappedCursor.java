package dev.leastwise.engine.answers;

import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.rows.RowMap;
import java.math.BigInteger;

/** A cursor over derived tables that names the rows they were made from. */
public final class MappedCursor implements Cursor {
    private final Cursor inner;
    private final RowMap map;
    private final int[] innerRows;
    private final int[] rows;

    MappedCursor(Cursor inner, RowMap map) {
        this(inner, map, new int[map.width()]);
    }

    /** @param rows where to write each answer */
    public MappedCursor(Cursor inner, RowMap map, int[] rows) {
        this.inner = inner;
        this.map = map;
        this.innerRows = inner.rows();
        this.rows = rows;
    }

    private boolean moved(boolean found) {
        if (found) {
            map.map(innerRows, rows);
        }
        return found;
    }

    @Override
    public boolean seek(long position) {
        return moved(inner.seek(position));
    }

    @Override
    public boolean seek(BigInteger position) {
        return moved(inner.seek(position));
    }

    @Override
    public boolean next() {
        return moved(inner.next());
    }

    @Override
    public boolean previous() {
        return moved(inner.previous());
    }

    @Override
    public int[] rows() {
        return rows;
    }
}
