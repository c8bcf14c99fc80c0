package dev.leastwise.driver.column;

import dev.leastwise.driver.type.Bytes;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The values of one column, in arrays that never change. Where {@code nulls} is null, no value is NULL; otherwise the
 * value under a NULL means nothing.
 */
public sealed interface Column {
    SqlType type();

    int size();

    boolean isNull(int row);

    /** Returns the memory held. */
    long bytes();

    /** Puts the value of {@code row} in {@code cell}, and returns false if it is NULL. */
    boolean read(int row, Cell cell);

    /** Returns a cell that reads row {@code rows[slot]}, whatever that is when it is evaluated. */
    default Cell cell(int[] rows, int slot) {
        return new Cell(type()) {
            @Override
            public boolean evaluate() {
                return read(rows[slot], this);
            }
        };
    }

    private static long bytesOf(boolean @Nullable [] nulls) {
        return nulls == null ? 0 : nulls.length;
    }

    /** Any type that is stored as a long, where every value fits in an int. */
    record Ints(SqlType type, int[] values, boolean @Nullable [] nulls) implements Column {
        @Override
        public int size() {
            return values.length;
        }

        @Override
        public boolean isNull(int row) {
            return nulls != null && nulls[row];
        }

        @Override
        public long bytes() {
            return (long) Integer.BYTES * values.length + bytesOf(nulls);
        }

        @Override
        public boolean read(int row, Cell cell) {
            cell.whole = values[row];
            return !isNull(row);
        }
    }

    /** Any type that is stored as a long. */
    record Longs(SqlType type, long[] values, boolean @Nullable [] nulls) implements Column {
        @Override
        public int size() {
            return values.length;
        }

        @Override
        public boolean isNull(int row) {
            return nulls != null && nulls[row];
        }

        @Override
        public long bytes() {
            return (long) Long.BYTES * values.length + bytesOf(nulls);
        }

        @Override
        public boolean read(int row, Cell cell) {
            cell.whole = values[row];
            return !isNull(row);
        }
    }

    /** REAL or DOUBLE. */
    record Doubles(SqlType type, double[] values, boolean @Nullable [] nulls) implements Column {
        @Override
        public int size() {
            return values.length;
        }

        @Override
        public boolean isNull(int row) {
            return nulls != null && nulls[row];
        }

        @Override
        public long bytes() {
            return (long) Double.BYTES * values.length + bytesOf(nulls);
        }

        @Override
        public boolean read(int row, Cell cell) {
            cell.real = values[row];
            return !isNull(row);
        }
    }

    /** A DECIMAL too wide for a long. */
    record Decimals(SqlType type, @Nullable BigDecimal[] values) implements Column {
        /** A BigDecimal, its BigInteger and the digits. */
        public static final int BYTES_PER_VALUE = 112;

        @Override
        public int size() {
            return values.length;
        }

        @Override
        public boolean isNull(int row) {
            return values[row] == null;
        }

        @Override
        public long bytes() {
            return (long) BYTES_PER_VALUE * values.length;
        }

        @Override
        public boolean read(int row, Cell cell) {
            return cell.set(values[row]);
        }
    }

    /** The same where every value's digits happen to fit a long, as those of most sums do. */
    record Unscaled(SqlType type, long[] values, boolean @Nullable [] nulls) implements Column {
        @Override
        public int size() {
            return values.length;
        }

        @Override
        public boolean isNull(int row) {
            return nulls != null && nulls[row];
        }

        @Override
        public long bytes() {
            return (long) Long.BYTES * values.length + bytesOf(nulls);
        }

        @Override
        public boolean read(int row, Cell cell) {
            return cell.set(Columns.decimalAt(this, row));
        }
    }

    /**
     * VARCHAR as UTF-8, or VARBINARY. Pages let threads fill one column together, and let it pass 2 GiB.
     *
     * @param addresses for each row, {@link #address} of its first byte; a value lies within one page
     * @param lengths for each row, its number of bytes, or -1 for NULL
     */
    record Text(SqlType type, byte[][] pages, long[] addresses, int[] lengths) implements Column {
        public static long address(int page, int offset) {
            return (long) page << Integer.SIZE | offset;
        }

        public byte[] page(int row) {
            return pages[(int) (addresses[row] >>> Integer.SIZE)];
        }

        public int offset(int row) {
            return (int) addresses[row];
        }

        @Override
        public int size() {
            return lengths.length;
        }

        @Override
        public boolean isNull(int row) {
            return lengths[row] < 0;
        }

        @Override
        public long bytes() {
            long total = (long) (Long.BYTES + Integer.BYTES) * lengths.length;
            for (byte[] page : pages) {
                total += page.length;
            }
            return total;
        }

        @Override
        public boolean read(int row, Cell cell) {
            int length = lengths[row];
            if (length < 0) {
                return false;
            }
            cell.object = type.kind() == SqlType.Kind.VARCHAR
                    ? new String(page(row), offset(row), length, StandardCharsets.UTF_8)
                    : new Bytes(Arrays.copyOfRange(page(row), offset(row), offset(row) + length));
            return true;
        }
    }

    /**
     * Text with few distinct values.
     *
     * @param codes for each row, its entry, or -1 for NULL
     * @param entries none is NULL; some may be equal or unused
     */
    record Dictionary(int[] codes, Text entries) implements Column {
        @Override
        public SqlType type() {
            return entries.type();
        }

        @Override
        public int size() {
            return codes.length;
        }

        @Override
        public boolean isNull(int row) {
            return codes[row] < 0;
        }

        @Override
        public long bytes() {
            return (long) Integer.BYTES * codes.length + entries.bytes();
        }

        @Override
        public boolean read(int row, Cell cell) {
            return codes[row] >= 0 && entries.read(codes[row], cell);
        }
    }
}
