package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.type.SqlType;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads a dictionary column, given the cell of its codes. It keeps the entries that it decoded lately, so that repeated
 * text costs no allocation and is hashed once.
 */
final class DecodedCell extends Cell {
    private static final int MOST_SLOTS = 1 << 9;

    private final Column.Text entries;
    private final Cell code;
    private final int[] codes;
    private final @Nullable Object[] values;

    DecodedCell(Column.Dictionary column, Function<Column, Cell> cellOfCodes) {
        super(column.type());
        this.entries = column.entries();
        this.code = cellOfCodes.apply(new Column.Ints(SqlType.INTEGER, column.codes(), null));
        this.codes = new int[2 * Integer.highestOneBit(Math.max(1, Math.min(entries.size(), MOST_SLOTS / 2)))];
        this.values = new Object[codes.length];
    }

    @Override
    public boolean evaluate() {
        if (!code.evaluate() || code.whole < 0) {
            return false;
        }
        int entry = (int) code.whole;
        int place = entry & (codes.length - 1);
        Object known = values[place];
        if (known != null && codes[place] == entry) {
            object = known;
            return true;
        }
        entries.read(entry, this);
        codes[place] = entry;
        values[place] = object;
        return true;
    }
}
