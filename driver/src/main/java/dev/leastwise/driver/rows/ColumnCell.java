package dev.leastwise.driver.rows;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.SqlType;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column at the row that a cursor names. There is a class for each common layout, so that a getter makes one
 * virtual call and not two.
 */
public abstract class ColumnCell extends Cell {
    private final int @Nullable [] selection;
    private final int[] current;
    private final int slot;

    private ColumnCell(SqlType type, int @Nullable [] selection, int[] current, int slot) {
        super(type);
        this.selection = selection;
        this.current = current;
        this.slot = slot;
    }

    /**
     * Returns a cell for row {@code selection[current[slot]]}, or {@code current[slot]} if there is no selection.
     *
     * @param type has the same storage as the column's
     */
    public static Cell of(SqlType type, Column column, int @Nullable [] selection, int[] current, int slot) {
        if (column instanceof Column.Ints ints) {
            return new ColumnCell(type, selection, current, slot) {
                @Override
                public boolean evaluate() {
                    return ints.read(row(), this);
                }
            };
        }
        if (column instanceof Column.Doubles doubles) {
            return new ColumnCell(type, selection, current, slot) {
                @Override
                public boolean evaluate() {
                    return doubles.read(row(), this);
                }
            };
        }
        if (column instanceof Column.Dictionary dictionary) {
            return new Decoded(dictionary, selection, current, slot);
        }
        return new ColumnCell(type, selection, current, slot) {
            @Override
            public boolean evaluate() {
                return column.read(row(), this);
            }
        };
    }

    final int row() {
        return selection == null ? current[slot] : selection[current[slot]];
    }

    /** Keeps the entries that it decoded lately, so that repeated text costs no allocation and is hashed once. */
    private static final class Decoded extends ColumnCell {
        private static final int SLOTS = 1 << 9;

        private final Column.Dictionary column;
        private final int[] codes = new int[SLOTS];
        private final @Nullable Object[] values = new Object[SLOTS];

        Decoded(Column.Dictionary column, int @Nullable [] selection, int[] current, int slot) {
            super(column.type(), selection, current, slot);
            this.column = column;
        }

        @Override
        public boolean evaluate() {
            int code = column.codes()[row()];
            if (code < 0) {
                return false;
            }
            int place = code & (SLOTS - 1);
            Object known = values[place];
            if (known != null && codes[place] == code) {
                object = known;
                return true;
            }
            column.entries().read(code, this);
            codes[place] = code;
            values[place] = object;
            return true;
        }
    }
}
