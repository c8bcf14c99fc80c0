package dev.leastwise.driver.format.csv.value;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.format.csv.text.Swar;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.util.Arrays;

/** Turns cells into a column of text, as a dictionary if they have few distinct values. For one thread. */
public final class TextParser {
    private static final int MOST_ENTRIES = 1 << 12;
    private static final int FEW_ENTRIES = 256;
    private static final int SLOT_BITS = 14;
    private static final long GOLDEN = 0x9E3779B97F4A7C15L;

    private final MissingValues missing;

    /** An open-addressing table of entry numbers plus one, never over a quarter full. */
    private final short[] slots = new short[1 << SLOT_BITS];

    /** Each entry's first and last eight bytes, which with its length identify a value of up to 16. */
    private final long[] heads = new long[MOST_ENTRIES];

    private final long[] tails = new long[MOST_ENTRIES];
    private final int[] entryBounds = new int[2 * MOST_ENTRIES];
    private final int[] entrySlots = new int[MOST_ENTRIES];
    private int entries;

    public TextParser(MissingValues missing) {
        this.missing = missing;
    }

    /** Returns the column, with its memory reserved in {@code owner}. */
    public Column parse(ChunkColumn cells, Budget owner) {
        int[] codes = Allocate.ints(owner, cells.rows());
        boolean few = encode(cells, codes, Math.min(MOST_ENTRIES, Math.max(FEW_ENTRIES, cells.rows() / 4)));
        for (int entry = 0; entry < entries; entry++) {
            slots[entrySlots[entry]] = 0;
        }
        return few
                ? new Column.Dictionary(
                        codes,
                        copy(
                                new ChunkColumn(cells.bytes(), entryBounds, entries),
                                Allocate.ints(owner, entries),
                                owner))
                : copy(cells, codes, owner);
    }

    /** Returns false as soon as there are over {@code most} distinct values. */
    private boolean encode(ChunkColumn cells, int[] codes, int most) {
        byte[] bytes = cells.bytes();
        int[] bounds = cells.bounds();
        entries = 0;
        for (int row = 0; row < codes.length; row++) {
            int from = bounds[2 * row];
            int to = bounds[2 * row + 1];
            int code = from == to ? -1 : find(bytes, from, to, most);
            if (code == most) {
                return false;
            }
            codes[row] = code;
        }
        return true;
    }

    /** Returns the entry for a value, adding it if need be; -1 for NULL; or {@code most} if there is no room. */
    private int find(byte[] bytes, int from, int to, int most) {
        int length = to - from;
        long head = Swar.word(bytes, from) & (-1L >>> (Long.SIZE - Byte.SIZE * Math.min(length, Long.BYTES)));
        long tail = length > Long.BYTES ? Swar.word(bytes, to - Long.BYTES) : 0;
        long hash = head * GOLDEN + tail;
        for (int at = from + Long.BYTES; at < to - Long.BYTES; at += Long.BYTES) {
            hash = Long.rotateLeft(hash * GOLDEN, 29) + Swar.word(bytes, at);
        }
        int slot = (int) (((hash ^ (hash >>> 32)) * GOLDEN) >>> (Long.SIZE - SLOT_BITS));
        for (int entry = slots[slot] - 1; entry >= 0; entry = slots[slot] - 1) {
            int start = entryBounds[2 * entry];
            if (heads[entry] == head
                    && tails[entry] == tail
                    && entryBounds[2 * entry + 1] - start == length
                    && (length <= 2 * Long.BYTES || Arrays.equals(bytes, from, to, bytes, start, start + length))) {
                return entry;
            }
            slot = (slot + 1) & (slots.length - 1);
        }
        if (missing.isNull(bytes, from, to)) {
            return -1;
        } else if (entries == most) {
            return most;
        }
        heads[entries] = head;
        tails[entries] = tail;
        entryBounds[2 * entries] = from;
        entryBounds[2 * entries + 1] = to;
        entrySlots[entries] = slot;
        slots[slot] = (short) (entries + 1);
        return entries++;
    }

    /** Copies the cells into one page. {@code lengths} has their number, and is overwritten. */
    private Column.Text copy(ChunkColumn cells, int[] lengths, Budget owner) {
        byte[] bytes = cells.bytes();
        int total = 0;
        for (int row = 0; row < lengths.length; row++) {
            lengths[row] = missing.isNull(bytes, cells.from(row), cells.to(row)) ? -1 : cells.to(row) - cells.from(row);
            total += Math.max(0, lengths[row]);
        }
        byte[] page = Allocate.bytes(owner, total);
        long[] addresses = Allocate.longs(owner, lengths.length);
        int used = 0;
        for (int row = 0; row < lengths.length; row++) {
            if (lengths[row] > 0) {
                System.arraycopy(bytes, cells.from(row), page, used, lengths[row]);
                addresses[row] = Column.Text.address(0, used);
                used += lengths[row];
            }
        }
        return new Column.Text(SqlType.VARCHAR, new byte[][] {page}, addresses, lengths);
    }
}
