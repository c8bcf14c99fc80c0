package dev.leastwise.engine.ties;

import dev.leastwise.engine.Cursor;
import java.math.BigInteger;

/** A cursor over answers that are stored one after another. */
final class SortedRows implements Cursor {
    private final int[] rows;
    private int[] stored = new int[0];
    private int size;
    private int position;

    SortedRows(int[] rows) {
        this.rows = rows;
    }

    /** Returns a block of all the answers in {@code stored}. */
    static SortedBlock block(int[] stored, int size) {
        return (rows, budget) -> new SortedRows(rows).over(stored, size);
    }

    SortedRows over(int[] answers, int count) {
        stored = answers;
        size = count;
        return this;
    }

    @Override
    public boolean seek(long target) {
        if (target < 0 || target >= size) {
            return false;
        }
        position = (int) target;
        for (int slot = 0; slot < rows.length; slot++) {
            rows[slot] = stored[position * rows.length + slot];
        }
        return true;
    }

    @Override
    public boolean seek(BigInteger target) {
        return target.bitLength() < Long.SIZE && seek(target.longValue());
    }

    @Override
    public boolean next() {
        return seek(position + 1L);
    }

    @Override
    public boolean previous() {
        return seek(position - 1L);
    }

    @Override
    public int[] rows() {
        return rows;
    }
}
