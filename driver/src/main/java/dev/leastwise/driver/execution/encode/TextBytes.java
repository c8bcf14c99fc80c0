package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.column.Column;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Reads text values eight bytes at a time. */
public final class TextBytes {
    /** The bytes of a value that one {@link #sortKey} covers. */
    static final int KEY_BYTES = Long.BYTES - 1;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final long ODD_1 = 0x9E3779B97F4A7C15L;
    private static final long ODD_2 = 0xBF58476D1CE4E5B9L;

    /** A family of hash functions. */
    @FunctionalInterface
    interface Hash {
        long of(Column.Text text, int row, int seed);
    }

    private TextBytes() {}

    static long hash(Column.Text text, int row, int seed) {
        byte[] page = text.page(row);
        int offset = text.offset(row);
        int length = text.lengths()[row];
        long hash = mix(((long) seed << Integer.SIZE) + length + 1);
        for (int done = 0; done < length; done += Long.BYTES) {
            hash = mix(hash ^ word(page, offset + done, length - done));
        }
        return hash;
    }

    static boolean equal(Column.Text left, int leftRow, Column.Text right, int rightRow) {
        int leftAt = left.offset(leftRow);
        int rightAt = right.offset(rightRow);
        return Arrays.equals(
                left.page(leftRow),
                leftAt,
                leftAt + left.lengths()[leftRow],
                right.page(rightRow),
                rightAt,
                rightAt + right.lengths()[rightRow]);
    }

    /**
     * Returns a key that orders values which agree in their first {@code depth} bytes: the next seven bytes, and then
     * how many are left, up to eight. So two different values with the same key both go on past it.
     */
    public static long sortKey(Column.Text text, int row, int depth) {
        int left = Math.max(0, text.lengths()[row] - depth);
        long word = word(text.page(row), text.offset(row) + depth, left);
        return ((word & ~0xFFL) | Math.min(left, Long.BYTES)) ^ Long.MIN_VALUE;
    }

    /** Returns whether the values with some {@link #sortKey} have bytes past it. */
    static boolean goesOn(long sortKey) {
        return (sortKey & 0xFF) == Long.BYTES;
    }

    /** Returns the first eight of {@code length} bytes, most significant first, with zeros for any that are missing. */
    private static long word(byte[] page, int offset, int length) {
        if (length >= Long.BYTES) {
            return (long) WORDS.get(page, offset);
        } else if (offset <= page.length - Long.BYTES) {
            return (long) WORDS.get(page, offset) & ~(-1L >>> (Byte.SIZE * length));
        }
        long word = 0;
        for (int i = 0; i < length; i++) {
            word |= (page[offset + i] & 0xFFL) << (Byte.SIZE * (KEY_BYTES - i));
        }
        return word;
    }

    /** A bijection in which every bit of the input reaches every bit of the output. */
    private static long mix(long value) {
        long mixed = (value ^ (value >>> 32)) * ODD_1;
        mixed = (mixed ^ (mixed >>> 29)) * ODD_2;
        return mixed ^ (mixed >>> 32);
    }
}
