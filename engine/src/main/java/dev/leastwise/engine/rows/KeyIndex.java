package dev.leastwise.engine.rows;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.util.BitSet;

/**
 * Finds the first row with a given key. One column of small values is addressed directly; other keys are hashed, with
 * linear probing. Holds row numbers only, and compares keys in their columns.
 *
 * <p>It takes NULLs, and rows one at a time. The index and the sweep need neither, and number whole columns with
 * {@code KeyGroups} instead.
 */
public final class KeyIndex implements AutoCloseable {
    private static final int FIRST_CAPACITY = 16;
    private static final int MAX_CAPACITY = 1 << 30;
    private static final int DIRECT_SLOTS_PER_ROW = 4;
    private static final int ALWAYS_DIRECT = 1 << 10;

    private final int[][] columns;
    private final Budget budget;
    private final boolean direct;

    /** A row plus one, or 0 for none. */
    private int[] slots;

    private int size;

    private KeyIndex(int[][] columns, int directSlots, Budget budget) {
        this.columns = columns;
        this.budget = budget;
        this.direct = directSlots > 0;
        this.slots = Allocate.ints(budget, direct ? directSlots : FIRST_CAPACITY);
    }

    /** Returns an index for rows yet to be written. The caller may replace the columns with longer copies. */
    static KeyIndex growing(int[][] columns, Budget budget) {
        return new KeyIndex(columns, 0, budget);
    }

    /** Returns an index to which any of {@code size} rows may be added. */
    public static KeyIndex empty(int[][] columns, int size, Budget budget) {
        int max = columns.length == 1 ? Extent.of(columns[0], budget).max() : Atom.MAX_VALUE;
        return new KeyIndex(columns, directSlots(max, size), budget);
    }

    public static KeyIndex of(int[][] columns, BitSet rows, Budget budget) {
        int max = columns.length == 1 ? Atom.NULL : Atom.MAX_VALUE;
        for (int row = rows.nextSetBit(0); row >= 0 && columns.length == 1; row = rows.nextSetBit(row + 1)) {
            max = Math.max(max, columns[0][row]);
        }
        KeyIndex index = new KeyIndex(columns, directSlots(max, rows.cardinality()), budget);
        int step = 0;
        for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
            Checkpoint.check(budget, step++);
            index.add(row);
        }
        return index;
    }

    private static int directSlots(int max, int rows) {
        return max < Math.min(MAX_CAPACITY, ALWAYS_DIRECT + (long) DIRECT_SLOTS_PER_ROW * rows) ? max + 2 : 0;
    }

    /** Returns the first row that was added with this row's key: the row itself, if the key is new. */
    public int add(int row) {
        int slot = direct ? columns[0][row] + 1 : probe(columns, row);
        if (slots[slot] != 0) {
            return slots[slot] - 1;
        }
        slots[slot] = row + 1;
        if (!direct && ++size > slots.length / 2) {
            grow();
        }
        return row;
    }

    /** Returns the first row with the key that stands in {@code row} of {@code keys}, or -1. */
    public int find(int[][] keys, int row) {
        int slot = direct ? keys[0][row] + 1 : probe(keys, row);
        return slot < slots.length ? slots[slot] - 1 : -1;
    }

    private int probe(int[][] keys, int row) {
        long hash = 0;
        for (int[] key : keys) {
            hash = (Long.rotateLeft(hash, 26) + key[row]) * 0x9E3779B97F4A7C15L;
        }
        int mask = slots.length - 1;
        int slot = (int) (hash >>> Long.numberOfLeadingZeros(mask));
        while (slots[slot] != 0 && !sameKey(keys, row, slots[slot] - 1)) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private boolean sameKey(int[][] keys, int row, int stored) {
        for (int i = 0; i < keys.length; i++) {
            if (keys[i][row] != columns[i][stored]) {
                return false;
            }
        }
        return true;
    }

    private void grow() {
        int[] old = slots;
        slots = Allocate.ints(budget, Allocate.checkLength(budget, 2L * old.length, Integer.BYTES));
        for (int i = 0; i < old.length; i++) {
            Checkpoint.check(budget, i);
            if (old[i] != 0) {
                slots[probe(columns, old[i] - 1)] = old[i];
            }
        }
        Allocate.free(budget, old);
    }

    @Override
    public void close() {
        Allocate.free(budget, slots);
    }
}
