package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.LeafType;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Text and binary values. A writer may give up its dictionary at any page, so the form of the column is known only at
 * the end: it is a {@link Column.Dictionary} if every page was coded, and a {@link Column.Text} otherwise.
 */
final class TextVector extends ColumnVector {
    /** For each row, -1 if it is NULL, else its id if its block is coded, else its length. */
    private final int[] slots;

    /** The dictionary of each block by its first row, or null if it is plain. A block ends where the next starts. */
    private final TreeMap<Integer, Column.@Nullable Text> blocks = new TreeMap<>();

    private final Set<Column> dictionaries = Collections.newSetFromMap(new IdentityHashMap<>());
    private final List<byte[]> pages = new ArrayList<>();
    private long @Nullable [] addresses;
    private long @Nullable [] spareAddresses;

    TextVector(LeafType type, int size, @Nullable Column spare, Budget budget) {
        super(type, size, budget);
        if (spare instanceof Column.Text text) {
            slots = text.lengths();
            spareAddresses = text.addresses();
            Arrays.fill(spareAddresses, 0);
        } else {
            slots = spare instanceof Column.Dictionary coded ? coded.codes() : Allocate.ints(budget, size);
        }
    }

    /** Keeps the block's bytes in one copy, with the lengths that lie between the values. */
    @Override
    void readPlain(ByteBuffer in, int at, int count) {
        if (type.form() != LeafType.Form.NATURAL) {
            readFormatted(in, at, count);
            return;
        }
        long[] places = startPlainBlock(at);
        int start = in.position();
        in.position(findValues(PageBuffer.array(in), start, in.limit(), places, at, count));
        budget.reserve(in.position() - start);
        addPage(Arrays.copyOfRange(PageBuffer.array(in), start, in.position()), places, at, count);
    }

    /** Notes the length of each value and its offset from the first, and returns where they end. */
    private int findValues(byte[] bytes, int start, int limit, long[] places, int at, int count) {
        int width = type.width();
        int next = start;
        for (int i = at; i < at + count; i++) {
            // A page is followed by more spare bytes than a length has.
            int length = width > 0 ? width : LittleEndian.intAt(bytes, next);
            next += width > 0 ? 0 : Integer.BYTES;
            CorruptData.unless(length >= 0 && length <= limit - next, "a value reaches past the end of its page");
            slots[i] = length;
            places[i] = (long) next - start;
            next += length;
        }
        return next;
    }

    private void readFormatted(ByteBuffer in, int at, int count) {
        long[] places = startPlainBlock(at);
        StringBuilder ascii = new StringBuilder();
        for (int i = at; i < at + count; i++) {
            int start = ascii.length();
            ascii.append(type.form() == LeafType.Form.UUID ? readUuid(in) : readInterval(in));
            places[i] = start;
            slots[i] = ascii.length() - start;
        }
        budget.reserve(ascii.length());
        addPage(ascii.toString().getBytes(StandardCharsets.US_ASCII), places, at, count);
    }

    private static String readUuid(ByteBuffer in) {
        return new UUID(Long.reverseBytes(in.getLong()), Long.reverseBytes(in.getLong())).toString();
    }

    /** Returns months, days and milliseconds as ISO 8601 writes them. */
    private static String readInterval(ByteBuffer in) {
        long months = Integer.toUnsignedLong(in.getInt());
        long days = Integer.toUnsignedLong(in.getInt());
        BigDecimal seconds = BigDecimal.valueOf(Integer.toUnsignedLong(in.getInt()), 3);
        return "P" + months + "M" + days + "DT" + seconds.stripTrailingZeros().toPlainString() + "S";
    }

    private synchronized long[] startPlainBlock(int at) {
        blocks.put(at, null);
        if (addresses == null) {
            addresses = spareAddresses != null ? spareAddresses : Allocate.longs(budget, slots.length);
        }
        return addresses;
    }

    /** Turns the offsets of a block into addresses. */
    private void addPage(byte[] page, long[] places, int at, int count) {
        long base;
        synchronized (this) {
            base = Column.Text.address(pages.size(), 0);
            pages.add(page);
        }
        for (int i = at; i < at + count; i++) {
            places[i] += base;
        }
    }

    @Override
    void lookUp(Column dictionary, int[] ids, int at, int count) {
        System.arraycopy(ids, 0, slots, at, count);
        synchronized (this) {
            blocks.put(at, (Column.Text) dictionary);
            if (dictionaries.add(dictionary)) {
                budget.reserve(dictionary.bytes());
            }
        }
    }

    @Override
    void spread(int at, int present, int[] levels, int rows, int defined) {
        IntVector.spread(slots, -1, at, present, levels, rows, defined);
        long[] places = addresses();
        if (places != null) {
            LongVector.spread(places, at, present, levels, rows, defined);
        }
    }

    private synchronized long @Nullable [] addresses() {
        return addresses;
    }

    @Override
    Column build() {
        long[] places = addresses();
        if (places == null && !dictionaries.isEmpty()) {
            return buildDictionary();
        }
        if (places == null) {
            places = Allocate.longs(budget, slots.length);
        }
        IdentityHashMap<Column.Text, Long> bases = new IdentityHashMap<>();
        for (Map.Entry<Integer, Column.@Nullable Text> block : blocks.entrySet()) {
            Column.Text dictionary = block.getValue();
            if (dictionary != null) {
                budget.checkpoint();
                resolve(block.getKey(), dictionary, adoptPages(dictionary, bases), places);
            }
        }
        if (pages.isEmpty()) {
            pages.add(new byte[0]);
        }
        return new Column.Text(type.sql(), pages.toArray(new byte[0][]), places, slots);
    }

    /** Returns what to add to a dictionary's addresses, now that its pages are among ours. */
    private long adoptPages(Column.Text dictionary, IdentityHashMap<Column.Text, Long> bases) {
        Long base = bases.get(dictionary);
        if (base == null) {
            base = Column.Text.address(pages.size(), 0);
            bases.put(dictionary, base);
            pages.addAll(Arrays.asList(dictionary.pages()));
        }
        return base;
    }

    private void resolve(int from, Column.Text dictionary, long base, long[] places) {
        for (int i = from, end = blockEnd(from); i < end; i++) {
            int id = slots[i];
            if (id >= 0) {
                places[i] = base + dictionary.addresses()[id];
                slots[i] = dictionary.lengths()[id];
            }
        }
    }

    /** Puts the dictionaries end to end in the order of the rows, so that no code depends on the threads. */
    private Column buildDictionary() {
        List<Column.Text> inOrder = new ArrayList<>();
        Column.Text last = null;
        long entryCount = 0;
        for (Map.Entry<Integer, Column.@Nullable Text> block : blocks.entrySet()) {
            Column.Text dictionary = Objects.requireNonNull(block.getValue());
            if (last == null || last.lengths() != dictionary.lengths()) {
                last = dictionary;
                inOrder.add(dictionary);
                entryCount = Limits.checkRows(entryCount + dictionary.size(), "The dictionary of a column");
            }
            shiftIds(block.getKey(), (int) entryCount - dictionary.size());
        }
        return new Column.Dictionary(slots, inOrder.size() == 1 ? inOrder.get(0) : join(inOrder, (int) entryCount));
    }

    private void shiftIds(int from, int shift) {
        if (shift > 0) {
            budget.checkpoint();
            for (int i = from, end = blockEnd(from); i < end; i++) {
                slots[i] += shift & ~(slots[i] >> 31);
            }
        }
    }

    private Column.Text join(List<Column.Text> parts, int entryCount) {
        long[] places = Allocate.longs(budget, entryCount);
        int[] lengths = Allocate.ints(budget, entryCount);
        int at = 0;
        for (Column.Text part : parts) {
            long base = Column.Text.address(pages.size(), 0);
            pages.addAll(Arrays.asList(part.pages()));
            System.arraycopy(part.lengths(), 0, lengths, at, part.size());
            for (long address : part.addresses()) {
                places[at++] = base + address;
            }
        }
        return new Column.Text(type.sql(), pages.toArray(new byte[0][]), places, lengths);
    }

    private int blockEnd(int from) {
        Integer next = blocks.higherKey(from);
        return next == null ? slots.length : next;
    }
}
