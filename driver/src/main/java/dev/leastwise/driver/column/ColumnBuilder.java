package dev.leastwise.driver.column;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.type.Bytes;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the values of a column one at a time, asking the budget as it grows. For one thread. */
public final class ColumnBuilder {
    private static final int LARGEST_PAGE = 1 << 18;

    private final SqlType type;
    private final Budget budget;
    private final boolean text;
    private final List<byte[]> pages = new ArrayList<>();
    private byte[] page = new byte[64];
    private int pageUsed;
    private int size;
    private int capacity;
    private boolean anyNull;
    private boolean[] nulls = {};

    /** The values that are stored as longs, or the addresses of text. */
    private long[] longs = {};

    private int[] lengths = {};
    private double[] doubles = {};
    private @Nullable BigDecimal[] decimals = {};

    public ColumnBuilder(SqlType type, int expectedSize, Budget budget) {
        this.type = type;
        this.budget = budget;
        this.text = type.storage() == SqlType.Storage.OBJECT && type.kind() != SqlType.Kind.DECIMAL;
        pages.add(page);
        resize(expectedSize);
    }

    public int size() {
        return size;
    }

    public void addNull() {
        int row = nextRow();
        anyNull = true;
        nulls[row] = true;
        if (text) {
            lengths[row] = -1;
        }
    }

    public void addLong(long value) {
        int row = nextRow();
        longs[row] = value;
    }

    public void addDouble(double value) {
        int row = nextRow();
        doubles[row] = value;
    }

    public void addBytes(byte[] source, int offset, int length) {
        int row = nextRow();
        if (length > page.length - pageUsed) {
            page = Allocate.bytes(budget, Math.max(length, 2 * Math.min(page.length, LARGEST_PAGE / 2)));
            pages.add(page);
            pageUsed = 0;
        }
        System.arraycopy(source, offset, page, pageUsed, length);
        longs[row] = Column.Text.address(pages.size() - 1, pageUsed);
        lengths[row] = length;
        pageUsed += length;
    }

    /** Adds a value in the form that {@link Cell#stored} gives. */
    public void addStored(@Nullable Object value) {
        if (value == null) {
            addNull();
        } else if (value instanceof Long whole) {
            addLong(whole);
        } else if (value instanceof Double real) {
            addDouble(real);
        } else if (value instanceof BigDecimal decimal) {
            int row = nextRow();
            decimals[row] = decimal;
        } else {
            byte[] bytes =
                    value instanceof Bytes binary ? binary.array() : ((String) value).getBytes(StandardCharsets.UTF_8);
            addBytes(bytes, 0, bytes.length);
        }
    }

    /** Evaluates {@code cell} and adds its value. */
    public void add(Cell cell) {
        if (!cell.evaluate()) {
            addNull();
            return;
        }
        switch (cell.storage) {
            case LONG -> addLong(cell.whole);
            case DOUBLE -> addDouble(cell.real);
            case OBJECT -> addStored(cell.object);
        }
    }

    /** Returns the column. The builder must not be used again. */
    public Column build() {
        resize(size);
        return switch (type.storage()) {
            case LONG -> new Column.Longs(type, longs, anyNull ? nulls : null);
            case DOUBLE -> new Column.Doubles(type, doubles, anyNull ? nulls : null);
            case OBJECT ->
                text
                        ? new Column.Text(type, pages.toArray(byte[][]::new), longs, lengths)
                        : new Column.Decimals(type, decimals);
        };
    }

    private int nextRow() {
        if (size == capacity) {
            Limits.checkRows(size + 1L, "A computed table");
            resize((int) Math.min(Limits.LOADED_ROWS, size + Math.max(16L, size / 2)));
        }
        return size++;
    }

    private void resize(int newCapacity) {
        if (newCapacity == capacity) {
            return;
        }
        boolean wide = type.storage() == SqlType.Storage.OBJECT && !text;
        long bytesPerRow = 1L + (wide ? Column.Decimals.BYTES_PER_VALUE : Long.BYTES) + (text ? Integer.BYTES : 0);
        budget.reserve(bytesPerRow * newCapacity);
        nulls = Arrays.copyOf(nulls, newCapacity);
        if (wide) {
            decimals = Arrays.copyOf(decimals, newCapacity);
        } else if (type.storage() == SqlType.Storage.DOUBLE) {
            doubles = Arrays.copyOf(doubles, newCapacity);
        } else {
            longs = Arrays.copyOf(longs, newCapacity);
        }
        if (text) {
            lengths = Arrays.copyOf(lengths, newCapacity);
        }
        budget.release(bytesPerRow * capacity);
        capacity = newCapacity;
    }
}
