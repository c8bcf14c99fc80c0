package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.format.csv.text.Ascii;
import dev.leastwise.driver.format.csv.text.CsvChunk;
import dev.leastwise.driver.format.csv.text.CsvSource;
import dev.leastwise.driver.format.csv.text.TextEncoding;
import dev.leastwise.engine.Budget;

/**
 * The first bytes of a file, uncompressed and transcoded.
 *
 * @param whole whether they are all that the file holds
 */
record FileHead(byte[] bytes, int length, boolean whole) {
    static FileHead read(CsvSource source, int size, Budget budget) {
        CsvChunk chunk = new CsvChunk();
        source.seek(0, budget);
        int wanted = 0;
        while (chunk.length == wanted && wanted < size) {
            wanted = (int) Math.min(size, Math.max(1 << 13, 4L * wanted));
            chunk.ensure(wanted, budget);
            chunk.length += source.read(chunk.bytes, chunk.length, wanted - chunk.length);
        }
        source.checkUnchanged();
        return new FileHead(chunk.bytes, chunk.length, chunk.length < size);
    }

    boolean startsWith(int... magic) {
        return TextEncoding.startsWith(bytes, length, magic);
    }

    /** Returns where the line that holds {@code from} ends, before its line break. */
    int lineEnd(int from) {
        int at = from;
        while (at < length && !Ascii.isLineEnd(bytes[at])) {
            at++;
        }
        return at;
    }

    int nextLine(int from) {
        int at = lineEnd(from);
        return Math.min(length, at + (at + 1 < length && bytes[at] == '\r' && bytes[at + 1] == '\n' ? 2 : 1));
    }

    int skipLines(int from, int lines) {
        int at = from;
        for (int line = 0; line < lines && at < length; line++) {
            at = nextLine(at);
        }
        return at;
    }
}
