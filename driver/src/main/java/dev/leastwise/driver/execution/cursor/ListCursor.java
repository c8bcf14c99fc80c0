package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.type.SqlType;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A few rows that are already there, as metadata and EXPLAIN have them. */
public final class ListCursor implements RowCursor {
    private final List<SqlType> types;
    private final List<@Nullable Object[]> rows;
    private int position;

    /** Takes values in stored form (see {@link Cell#stored}). */
    public ListCursor(List<SqlType> types, List<@Nullable Object[]> rows) {
        this.types = types;
        this.rows = rows;
    }

    @Override
    public BigInteger count() {
        return BigInteger.valueOf(rows.size());
    }

    @Override
    public boolean seek(long target) {
        position = (int) Math.min(target, rows.size());
        return position < rows.size();
    }

    @Override
    public boolean seek(BigInteger target) {
        return seek(target.min(count()).longValue());
    }

    @Override
    public boolean next() {
        return ++position < rows.size();
    }

    @Override
    public boolean previous() {
        return --position >= 0;
    }

    @Override
    public Cell cell(int column) {
        return new Cell(types.get(column)) {
            @Override
            public boolean evaluate() {
                return set(rows.get(position)[column]);
            }
        };
    }

    @Override
    public void close() {}
}
