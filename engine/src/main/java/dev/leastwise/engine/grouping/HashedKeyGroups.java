package dev.leastwise.engine.grouping;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.Arrays;
import java.util.List;

/** Keys are numbered in the order of their first rows, in an open-addressed table that is at most half full. */
final class HashedKeyGroups extends KeyGroups {
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
    private static final int FIRST_CAPACITY = 32;
    private static final long HASH_BITS = -1L << Integer.SIZE;

    private final int[][] ownColumns;
    private final int[] ownGroups;
    private int[] firstRows;
    /** A hash above a group plus one, or 0. The hash of a single value is a bijection, so it identifies the key. */
    private long[] table;

    private int size;

    HashedKeyGroups(Atom atom, List<String> variables, Reservation memory) {
        super(variables);
        ownColumns = columns(atom);
        ownGroups = Allocate.ints(memory, atom.rowCount());
        table = Allocate.longs(memory, FIRST_CAPACITY);
        firstRows = Allocate.ints(memory, FIRST_CAPACITY / 2);
        new RangeParts(ownGroups.length, 1).forEach(memory, (part, from, to) -> number(from, to, memory));
    }

    private void number(int from, int to, Reservation memory) {
        for (int row = from; row < to; row++) {
            if (size == firstRows.length) {
                grow(memory);
            }
            int hash = hash(ownColumns, row);
            int slot = find(hash, ownColumns, row);
            if (table[slot] == 0) {
                firstRows[size++] = row;
                table[slot] = ((long) hash << Integer.SIZE) | size;
            }
            ownGroups[row] = (int) table[slot] - 1;
        }
    }

    private void grow(Reservation memory) {
        long[] oldTable = table;
        int[] oldRows = firstRows;
        table = Allocate.longs(memory, 2L * oldTable.length);
        firstRows = Allocate.ints(memory, oldTable.length);
        System.arraycopy(oldRows, 0, firstRows, 0, size);
        insertAll(oldTable);
        memory.free(oldTable);
        memory.free(oldRows);
    }

    private void insertAll(long[] entries) {
        for (long entry : entries) {
            if (entry != 0) {
                int slot = home((int) (entry >>> Integer.SIZE));
                while (table[slot] != 0) {
                    slot = (slot + 1) & (table.length - 1);
                }
                table[slot] = entry;
            }
        }
    }

    private static int hash(int[][] columns, int row) {
        if (columns.length == 1) {
            int hash = columns[0][row] * (int) GOLDEN_RATIO;
            return (hash ^ (hash >>> 15)) * (int) ((GOLDEN_RATIO >>> Integer.SIZE) | 1);
        }
        long hash = 0;
        for (int[] column : columns) {
            hash = (hash ^ (hash >>> 29) ^ column[row]) * GOLDEN_RATIO;
        }
        return (int) (hash >>> Integer.SIZE);
    }

    private int home(int hash) {
        return hash >>> Integer.numberOfLeadingZeros(table.length - 1);
    }

    /** Returns the slot that holds the row's key, or the empty one where it belongs. */
    private int find(int hash, int[][] columns, int row) {
        int slot = home(hash);
        for (long entry = table[slot]; entry != 0; entry = table[slot]) {
            if ((entry & HASH_BITS) == (long) hash << Integer.SIZE
                    && (columns.length == 1 || sameKey(firstRows[(int) entry - 1], columns, row))) {
                break;
            }
            slot = (slot + 1) & (table.length - 1);
        }
        return slot;
    }

    private boolean sameKey(int ownRow, int[][] columns, int row) {
        for (int i = 0; i < columns.length; i++) {
            if (ownColumns[i][ownRow] != columns[i][row]) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public int[] ownGroups(Reservation memory) {
        return ownGroups;
    }

    @Override
    public int[] groupsOf(Atom atom, Reservation memory) {
        int[][] columns = columns(atom);
        int[] groups = Allocate.ints(memory, atom.rowCount());
        Parallel.forRanges(memory, groups.length, (from, to) -> {
            for (int row = from; row < to; row++) {
                groups[row] = (int) table[find(hash(columns, row), columns, row)] - 1;
            }
        });
        return groups;
    }

    @Override
    public Atom keys(Reservation memory) {
        return keys(index -> {
            int[] values = Allocate.ints(memory, size);
            Arrays.setAll(values, group -> ownColumns[index][firstRows[group]]);
            return values;
        });
    }

    @Override
    public void free(Reservation memory) {
        memory.free(table);
        memory.free(firstRows);
    }
}
