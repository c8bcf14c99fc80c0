package dev.leastwise.engine.ties;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;

/** Consecutive answers in their final order. Immutable, and shared between cursors. */
interface SortedBlock {
    /** Returns a cursor that counts positions from the start of the block, and writes its answers to {@code rows}. */
    Cursor cursor(int[] rows, Budget budget);
}
