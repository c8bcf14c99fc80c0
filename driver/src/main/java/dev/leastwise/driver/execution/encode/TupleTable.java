package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the distinct tuples that it is shown, from 0 in order of appearance. NULL equals NULL. A tuple is kept as one
 * word for each value, after words of NULL flags, so numbers are never boxed. One thread fills it; afterwards any
 * number may look tuples up, each through a probe of its own.
 */
public final class TupleTable {
    private static final int BYTES_PER_ENTRY = 48;

    private final int flagWords;
    private final int width;
    private final Map<Object, Long> objectIds = new HashMap<>();
    private long objectBytes;
    private long[] tuples = {};

    /** Open addressing, at most half full: a tuple's number plus one, or 0. */
    private int[] slots = new int[16];

    private int size;

    /** While this holds, the tuples have come in ascending order, so only the last can match and there are no slots. */
    private boolean ascending;

    /** Returns a table that is only added to. It is quicker for tuples that come sorted, but cannot find any. */
    public static TupleTable forNumbering(int arity) {
        TupleTable table = new TupleTable(arity);
        table.ascending = true;
        return table;
    }

    public TupleTable(int arity) {
        this.flagWords = (arity + Long.SIZE - 1) / Long.SIZE;
        this.width = flagWords + arity;
    }

    public int size() {
        return size;
    }

    public long bytes() {
        return (long) Long.BYTES * tuples.length + (long) Integer.BYTES * slots.length + objectBytes;
    }

    /** Returns a probe whose tuple is the current values of {@code cells}. */
    public Probe probe(List<Cell> cells) {
        return new Probe(cells.toArray(Cell[]::new));
    }

    /** Looks up the values of some cells. */
    public final class Probe {
        private final Cell[] cells;
        private final long[] words = new long[width];

        private Probe(Cell[] cells) {
            this.cells = cells;
        }

        /** Returns the number of the tuple, which is {@code size() - 1} if it is new. */
        public int add(Budget budget) {
            encode(budget);
            if (ascending) {
                int order = size == 0 ? 1 : Arrays.compare(words, 0, width, tuples, (size - 1) * width, size * width);
                if (order >= 0) {
                    return order == 0 ? size - 1 : append(words, budget);
                }
                ascending = false;
                rehash(budget);
            }
            int slot = slotOf(words, 0);
            return slots[slot] != 0 ? slots[slot] - 1 : insert(slot, words, budget);
        }

        /** Returns the number of the tuple, or -1 if it has none. */
        public int find() {
            encode(null);
            return slots[slotOf(words, 0)] - 1;
        }

        /** Takes a budget only if new objects should be given ids. */
        private void encode(@Nullable Budget budget) {
            for (int i = 0; i < flagWords; i++) {
                words[i] = 0;
            }
            for (int i = 0; i < cells.length; i++) {
                Cell cell = cells[i];
                if (cell.evaluate()) {
                    words[flagWords + i] = switch (cell.storage) {
                        case LONG -> cell.whole;
                        // Adding zero turns -0.0 into 0.0.
                        case DOUBLE -> Double.doubleToLongBits(cell.real + 0.0);
                        case OBJECT -> objectId(cell.object, budget);
                    };
                } else {
                    words[i / Long.SIZE] |= 1L << i;
                    words[flagWords + i] = 0;
                }
            }
        }
    }

    private long objectId(Object value, @Nullable Budget budget) {
        Long known = objectIds.get(value);
        if (known != null || budget == null) {
            return known != null ? known : -1;
        }
        long bytes = BYTES_PER_ENTRY + Values.bytesOf(value);
        budget.reserve(bytes);
        objectBytes += bytes;
        long id = objectIds.size();
        objectIds.put(value, id);
        return id;
    }

    /** Returns the slot that holds the tuple at {@code start}, or the empty one where it belongs. */
    private int slotOf(long[] words, int start) {
        long hash = 0;
        for (int i = 0; i < width; i++) {
            hash = (hash ^ words[start + i]) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 29;
        }
        int mask = slots.length - 1;
        int slot = (int) ((hash * 0xBF58476D1CE4E5B9L) >>> Integer.SIZE) & mask;
        while (slots[slot] != 0 && !matches(slots[slot] - 1, words, start)) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private boolean matches(int tuple, long[] words, int start) {
        for (int i = 0; i < width; i++) {
            if (tuples[tuple * width + i] != words[start + i]) {
                return false;
            }
        }
        return true;
    }

    private int insert(int slot, long[] words, Budget budget) {
        slots[slot] = append(words, budget) + 1;
        if (size > slots.length / 2) {
            rehash(budget);
        }
        return size - 1;
    }

    private int append(long[] words, Budget budget) {
        if ((size + 1L) * width > tuples.length) {
            int length = Limits.checkRows(2 * (size + 8L) * width, "A table of groups");
            long[] grown = Allocate.longs(budget, length);
            System.arraycopy(tuples, 0, grown, 0, size * width);
            Allocate.free(budget, tuples);
            tuples = grown;
        }
        System.arraycopy(words, 0, tuples, size * width, width);
        return size++;
    }

    private void rehash(Budget budget) {
        int[] old = slots;
        slots = Allocate.ints(
                budget, Limits.checkRows(4L * Integer.highestOneBit(Math.max(size, 8)), "A table of groups"));
        Allocate.free(budget, old);
        for (int tuple = 0; tuple < size; tuple++) {
            slots[slotOf(tuples, tuple * width)] = tuple + 1;
        }
    }
}
