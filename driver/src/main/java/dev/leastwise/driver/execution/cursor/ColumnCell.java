package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.type.SqlType;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column at the row that a cursor names. There is a class for each common layout, so that a getter makes one
 * virtual call and not two.
 */
abstract class ColumnCell extends Cell {
    private final int @Nullable [] selection;
    private final int[] current;
    private final int slot;

    private ColumnCell(SqlType type, int @Nullable [] selection, int[] current, int slot) {
        super(type);
        this.selection = selection;
        this.current = current;
        this.slot = slot;
    }

    static Cell of(SqlType type, Column column, int @Nullable [] selection, int[] current, int slot) {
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
            return new DecodedCell(dictionary, codes -> of(codes.type(), codes, selection, current, slot));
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
}
