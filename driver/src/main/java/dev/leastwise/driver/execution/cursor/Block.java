package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some consecutive answers, of which one is current, with the cells that read them. The rows of an answer lie anywhere
 * in their tables, so a cell fetches its values for the whole block when it is first asked, in one tight loop.
 */
final class Block extends ReadAhead implements ColumnCells {
    /** For each atom, its row in every answer. */
    final int[][] rows;

    int size;

    private final int[] @Nullable [] selections;
    private final Budget budget;
    private final List<BlockCell> cells = new ArrayList<>();

    Block(int[] @Nullable [] selections, int atoms, Budget budget) {
        this.selections = selections;
        this.rows = new int[atoms][1];
        this.budget = budget;
    }

    /** Forgets the answers, and makes room for {@code capacity} others. */
    void clear(int capacity) {
        if (capacity > rows[0].length) {
            Arrays.setAll(rows, atom -> new int[capacity]);
        }
        size = 0;
        index = 0;
        for (int i = 0; i < cells.size(); i++) {
            cells.get(i).forget();
        }
    }

    void add(int[] answer) {
        for (int atom = 0; atom < rows.length; atom++) {
            rows[atom][size] = answer[atom];
        }
        size++;
    }

    /** Returns {@code cell}, which from now on is told when the answers change. */
    Cell register(BlockCell cell) {
        cells.add(cell);
        return cell;
    }

    @Override
    public Cell of(SqlType type, Column column, int slot) {
        int[] selection = selections[slot];
        if (column instanceof Column.Dictionary dictionary) {
            return new DecodedCell(dictionary, codes -> of(codes.type(), codes, slot));
        }
        if (type.storage() != SqlType.Storage.OBJECT) {
            return register(new FetchingCell(type, this, slot, column, selection, budget));
        }
        return new Cell(type) {
            @Override
            public boolean evaluate() {
                int row = rows[slot][index];
                return column.read(selection == null ? row : selection[row], this);
            }
        };
    }
}
