package dev.leastwise.driver.format.csv.text;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Looks at eight bytes at a time. Every buffer has {@link #SLACK} bytes past its content, so no loop needs a tail. */
public final class Swar {
    public static final int SLACK = 16;
    static final long ONES = 0x0101010101010101L;
    public static final long HIGHS = 0x8080808080808080L;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Swar() {}

    public static long word(byte[] bytes, int at) {
        return (long) WORDS.get(bytes, at);
    }

    public static long repeat(int ascii) {
        return ONES * ascii;
    }

    /** Returns the place of the lowest byte whose high bit is set in {@code marks}. */
    static int first(long marks) {
        return Long.numberOfTrailingZeros(marks) >>> 3;
    }

    /** Returns the first place of an ASCII byte in a range, or {@code to}. */
    public static int indexOf(byte[] bytes, int from, int to, int ascii) {
        long pattern = repeat(ascii);
        for (int at = from; at < to; at += Long.BYTES) {
            long word = word(bytes, at);
            long marks = ((word ^ pattern) - ONES) & ~word & HIGHS;
            if (marks != 0) {
                return Math.min(to, at + first(marks));
            }
        }
        return to;
    }

    /** Returns the first place in a range that is not ASCII, or {@code to}. */
    public static int skipAscii(byte[] bytes, int from, int to) {
        for (int at = from; at < to; at += Long.BYTES) {
            long marks = word(bytes, at) & HIGHS;
            if (marks != 0) {
                return Math.min(to, at + first(marks));
            }
        }
        return to;
    }

    /** Returns a copy of a range, with slack. */
    public static byte[] copy(byte[] bytes, int from, int to) {
        byte[] copy = new byte[to - from + SLACK];
        System.arraycopy(bytes, from, copy, 0, to - from);
        return copy;
    }
}
