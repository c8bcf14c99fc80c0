package dev.leastwise.driver.expr.batch;

import dev.leastwise.driver.column.Column;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A LIKE pattern of short literals and percent signs. UTF-8 matches it byte for byte, so no string need be made. */
final class ByteLike {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;

    /** A search takes time in proportion to the pattern too, and this one cannot be cancelled. */
    private static final int LONGEST = 64;

    /** The pieces between the percent signs, of which there are at least two. */
    private final byte[][] pieces;

    private ByteLike(String pattern) {
        pieces = Arrays.stream(pattern.split("%", -1))
                .map(piece -> piece.getBytes(StandardCharsets.UTF_8))
                .toArray(byte[][]::new);
    }

    /** Returns null for any other pattern. U+FFFD would match whatever is not UTF-8. */
    static @Nullable ByteLike of(String pattern) {
        boolean plain = pattern.length() <= LONGEST
                && pattern.codePoints()
                        .noneMatch(c -> c == '_' || c == 0xFFFD || Character.getType(c) == Character.SURROGATE);
        return plain && pattern.contains("%") ? new ByteLike(pattern) : null;
    }

    /** Takes a value that is not NULL. */
    boolean matches(Column.Text text, int row) {
        byte[] page = text.page(row);
        byte[] tail = pieces[pieces.length - 1];
        int start = text.offset(row);
        int end = start + text.lengths()[row] - tail.length;
        int at = start + pieces[0].length;
        if (at > end || !isAt(page, start, pieces[0]) || !isAt(page, end, tail)) {
            return false;
        }
        for (int i = 1; i < pieces.length - 1 && at >= 0; i++) {
            at = pieces[i].length == 0 ? at : find(page, at, end, pieces[i]);
        }
        return at >= 0;
    }

    /** Returns where the first match ends, or -1. It tries eight places at once, by their first and last bytes. */
    private static int find(byte[] page, int from, int to, byte[] piece) {
        int last = piece.length - 1;
        long firsts = (piece[0] & 0xFF) * ONES;
        long lasts = (piece[last] & 0xFF) * ONES;
        for (int at = from; at + last < to; at += Long.BYTES) {
            long differs = at + last > page.length - Long.BYTES
                    ? 0
                    : ((long) WORDS.get(page, at) ^ firsts) | ((long) WORDS.get(page, at + last) ^ lasts);
            for (long likely = (differs - ONES) & ~differs & (ONES << 7); likely != 0; likely &= likely - 1) {
                int start = at + Long.numberOfTrailingZeros(likely) / Byte.SIZE;
                if (start + last < to && isAt(page, start, piece)) {
                    return start + piece.length;
                }
            }
        }
        return -1;
    }

    private static boolean isAt(byte[] page, int start, byte[] piece) {
        int same = 0;
        while (same < piece.length && page[start + same] == piece[same]) {
            same++;
        }
        return same == piece.length;
    }
}
