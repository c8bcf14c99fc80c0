package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column of numbers for the answers of a block. Each value takes two cache misses, in the selection and in the
 * column, so once it has fetched as many values as the selection has rows it copies those rows, and halves the misses.
 */
final class FetchingCell extends BlockCell {
    private final int slot;
    private final Budget budget;
    private Column column;
    private int @Nullable [] selection;
    private long fetched;
    private int[] tableRows = {};
    private int[] intBuffer = {};
    private long[] longBuffer = {};
    private double[] doubleBuffer = {};

    /** Whether this block is read a value at a time, as it is if it has NULLs or only one answer. */
    private boolean singly;

    FetchingCell(SqlType type, Block block, int slot, Column column, int @Nullable [] selection, Budget budget) {
        super(type, block);
        this.slot = slot;
        this.column = column;
        this.selection = selection;
        this.budget = budget;
    }

    @Override
    void forget() {
        super.forget();
        singly = false;
    }

    @Override
    public boolean evaluate() {
        if (ints != null) {
            whole = ints[block.index];
        } else if (doubles != null) {
            real = doubles[block.index];
        } else if (longs != null) {
            whole = longs[block.index];
        } else if (singly || block.size == 1) {
            int row = block.rows[slot][block.index];
            return column.read(selection == null ? row : selection[row], this);
        } else {
            fetch(block.size);
            return evaluate();
        }
        return true;
    }

    private void fetch(int size) {
        int[] rows = tableRows(size);
        boolean[] nulls = Columns.nullFlags(column);
        for (int i = 0; nulls != null && i < size && !singly; i++) {
            singly = nulls[rows[i]];
        }
        if (singly) {
            return;
        }
        if (column instanceof Column.Ints source) {
            int[] values = source.values();
            int[] target = intBuffer.length < size ? new int[rows.length] : intBuffer;
            for (int i = 0; i < size; i++) {
                target[i] = values[rows[i]];
            }
            intBuffer = target;
            ints = target;
        } else if (column instanceof Column.Longs source) {
            long[] values = source.values();
            long[] target = longBuffer.length < size ? new long[rows.length] : longBuffer;
            for (int i = 0; i < size; i++) {
                target[i] = values[rows[i]];
            }
            longBuffer = target;
            longs = target;
        } else {
            double[] values = ((Column.Doubles) column).values();
            double[] target = doubleBuffer.length < size ? new double[rows.length] : doubleBuffer;
            for (int i = 0; i < size; i++) {
                target[i] = values[rows[i]];
            }
            doubleBuffer = target;
            doubles = target;
        }
    }

    /** Returns the row of {@link #column} for each answer. */
    private int[] tableRows(int size) {
        int[] rows = block.rows[slot];
        fetched += size;
        if (selection != null && fetched > selection.length) {
            fetched = 0;
            if (budget.available() > 4 * column.bytes()) {
                column = Columns.gather(column, selection, budget);
                selection = null;
            }
        }
        int[] selected = selection;
        if (selected == null) {
            return rows;
        }
        int[] target = tableRows.length < size ? new int[rows.length] : tableRows;
        for (int i = 0; i < size; i++) {
            target[i] = selected[rows[i]];
        }
        tableRows = target;
        return target;
    }
}
