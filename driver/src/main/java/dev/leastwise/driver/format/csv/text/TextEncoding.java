package dev.leastwise.driver.format.csv.text;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * How a file's bytes become UTF-8. UTF-8 and Windows-1252 keep their delimiters in place, so they are mended chunk by
 * chunk in parallel; any other charset is transcoded as it is read.
 *
 * @param declared whether the user named the charset, so that nothing else may be tried
 */
public record TextEncoding(Charset charset, boolean declared) {
    /** What every chunk is in by the time that it is cut into fields. */
    public static final TextEncoding UTF_8 = new TextEncoding(StandardCharsets.UTF_8, true);

    private static final int ESCAPE = 0x1B;
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    /** Bytes 0x80 to 0x9F. The five that Windows-1252 leaves out keep their value, as in browsers. */
    private static final String WINDOWS_EXTRAS = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

    /** Tells the encoding from the start of a file. A byte-order mark outranks the override. */
    public static TextEncoding detect(byte[] head, int length, @Nullable Charset override) {
        Charset marked = marked(head, length);
        if (marked != null) {
            return new TextEncoding(marked, false);
        }
        if (override != null && !override.equals(StandardCharsets.UTF_16)) {
            return new TextEncoding(override, true);
        }
        int[] zeros = new int[2];
        int looked = Math.min(length, 4096);
        for (int at = 0; at < looked; at++) {
            zeros[at & 1] += head[at] == 0 ? 1 : 0;
        }
        int most = Math.max(zeros[0], zeros[1]);
        if (override != null || (most > 1 + looked / 64 && most > 4 * Math.min(zeros[0], zeros[1]))) {
            return new TextEncoding(zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE, false);
        }
        return new TextEncoding(isMostlyUtf8(head, length) ? StandardCharsets.UTF_8 : WINDOWS_1252, false);
    }

    private static @Nullable Charset marked(byte[] head, int length) {
        if (startsWith(head, length, 0xEF, 0xBB, 0xBF)) {
            return StandardCharsets.UTF_8;
        } else if (startsWith(head, length, 0xFF, 0xFE, 0, 0)) {
            return Charset.forName("UTF-32LE");
        } else if (startsWith(head, length, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32BE");
        } else if (startsWith(head, length, 0xFF, 0xFE)) {
            return StandardCharsets.UTF_16LE;
        }
        return startsWith(head, length, 0xFE, 0xFF) ? StandardCharsets.UTF_16BE : null;
    }

    public static boolean startsWith(byte[] head, int length, int... magic) {
        for (int at = 0; at < magic.length; at++) {
            if (at >= length || head[at] != (byte) magic[at]) {
                return false;
            }
        }
        return true;
    }

    private static boolean isMostlyUtf8(byte[] head, int length) {
        int balance = 0;
        int at = Swar.skipAscii(head, 0, length);
        while (at < length) {
            int size = sequenceLength(head, at, length);
            // The end of the head may cut a character short.
            balance += size > 0 ? 1 : at + 3 < length ? -1 : 0;
            at = Swar.skipAscii(head, at + Math.max(1, size), length);
        }
        return balance >= 0;
    }

    public boolean needsTranscoding() {
        return !charset.equals(StandardCharsets.UTF_8) && !charset.equals(WINDOWS_1252);
    }

    /** Returns the first place in a range whose byte stands for a Windows-1252 character, or {@code to}. */
    public int nextLegacyByte(byte[] bytes, int from, int to) {
        int at = Swar.skipAscii(bytes, from, to);
        if (charset.equals(WINDOWS_1252)) {
            return at;
        }
        while (at < to) {
            int size = sequenceLength(bytes, at, to);
            if (size == 0) {
                break;
            }
            at = Swar.skipAscii(bytes, at + size, to);
        }
        return at;
    }

    /**
     * Returns whether text whose charset was guessed may be in one where half of a character can pass for a delimiter or
     * a backslash. In Shift_JIS, GBK and Big5 a second byte is 0x40 or more, and in ISO-2022 it can be anything.
     */
    public boolean mayHideMarks(byte[] bytes, int length, Dialect dialect) {
        if (declared || needsTranscoding()) {
            return false;
        }
        for (int at = nextLegacyByte(bytes, 0, length); at + 1 < length; at = nextLegacyByte(bytes, at + 1, length)) {
            if (bytes[at + 1] >= 0x40 && dialect.isSpecial(bytes[at + 1])) {
                return true;
            }
        }
        int shift = Swar.indexOf(bytes, 0, length, ESCAPE);
        return shift + 1 < length && bytes[shift + 1] == '$';
    }

    /** Writes a range as UTF-8 into {@code target}, which has room for three times as much, and returns its length. */
    public int mend(byte[] bytes, int from, int to, byte[] target) {
        int length = 0;
        for (int at = from; at < to; at++) {
            int legacy = nextLegacyByte(bytes, at, to);
            System.arraycopy(bytes, at, target, length, legacy - at);
            length += legacy - at;
            at = legacy;
            if (at < to) {
                int b = bytes[at] & 0xFF;
                int c = b < 0xA0 ? WINDOWS_EXTRAS.charAt(b - 0x80) : b;
                if (c >= 0x800) {
                    target[length++] = (byte) (0xE0 | c >> 12);
                }
                target[length++] = (byte) (c >= 0x800 ? 0x80 | (c >> 6 & 0x3F) : 0xC0 | c >> 6);
                target[length++] = (byte) (0x80 | (c & 0x3F));
            }
        }
        return length;
    }

    public String decode(byte[] bytes, int from, int to) {
        if (nextLegacyByte(bytes, from, to) == to) {
            return new String(bytes, from, to - from, StandardCharsets.UTF_8);
        }
        byte[] mended = new byte[3 * (to - from)];
        return new String(mended, 0, mend(bytes, from, to, mended), StandardCharsets.UTF_8);
    }

    /** Returns the length of the well-formed UTF-8 sequence that starts with a non-ASCII byte, or 0. */
    private static int sequenceLength(byte[] bytes, int at, int to) {
        int lead = bytes[at] & 0xFF;
        int size = lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
        if (size == 0 || at + size > to) {
            return 0;
        }
        int second = bytes[at + 1] & 0xFF;
        int lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
        int highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
        if (second < lowest || second > highest) {
            return 0;
        }
        for (int i = 2; i < size; i++) {
            if ((bytes[at + i] & 0xC0) != 0x80) {
                return 0;
            }
        }
        return size;
    }
}
