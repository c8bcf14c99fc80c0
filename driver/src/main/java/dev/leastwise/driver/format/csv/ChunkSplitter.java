package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.csv.sniff.CsvLayout;
import dev.leastwise.driver.format.csv.text.Ascii;
import dev.leastwise.driver.format.csv.text.CsvChunk;
import dev.leastwise.driver.format.csv.text.CsvSource;
import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.format.csv.text.Swar;
import dev.leastwise.engine.Budget;

/**
 * Cuts a file into chunks of whole rows. It follows the quotes alone, eight bytes at a time, which is many times faster
 * than parsing; so a cut is never inside a quoted field, and no chunk is parsed on a guess.
 *
 * <p>A cut depends only on where the chunk starts and on the size asked for. The last chunk is the same for all sizes:
 * it starts with the row that holds the first byte of the file's tail. For one thread at a time.
 */
final class ChunkSplitter {
    private static final int LONGEST_ROW = 1 << 29;
    private static final int LIKELY_ROW = 1 << 12;
    private static final byte DOS_END_OF_FILE = 0x1A;

    private final CsvSource source;
    private final CsvLayout layout;
    private final Dialect dialect;
    private final int tail;
    private final Budget budget;

    /** Bytes from {@link #offset} on that have been read but not handed out. */
    private final CsvChunk carry = new CsvChunk();

    private long offset = -1;

    /** Where the quoted field that was still open at the end of the last search starts, or -1. */
    private int openQuote;

    ChunkSplitter(CsvSource source, CsvLayout layout, int tail, Budget budget) {
        this.source = source;
        this.layout = layout;
        this.dialect = layout.dialect();
        this.tail = tail;
        this.budget = budget;
    }

    /** Returns where the next chunk starts. */
    long offset() {
        return offset;
    }

    /** Fills {@code chunk} with about {@code size} bytes from {@code start}, which is the start of a row. */
    void read(long start, int size, CsvChunk chunk) {
        boolean continues = start == offset;
        offset = -1;
        if (!continues) {
            carry.length = 0;
            source.seek(start, budget);
        }
        int filled = carry.length;
        chunk.ensure(filled, budget);
        System.arraycopy(carry.bytes, 0, chunk.bytes, 0, filled);
        int cut = 0;
        chunk.last = false;
        for (int wanted = size + tail; cut == 0 && !chunk.last; wanted = larger(wanted)) {
            int more = source.atMost(Math.max(0, wanted - filled));
            chunk.ensure(filled + more, budget);
            filled += source.read(chunk.bytes, filled, more);
            int limit = Math.max(0, Math.min(filled, wanted) - tail);
            cut = lastRowStart(chunk.bytes, limit);
            chunk.overlong = cut == 0 && endsInOverlongField(chunk.bytes, limit);
            chunk.last = chunk.overlong || (cut == 0 && filled < wanted);
        }
        chunk.length = chunk.last ? filled : cut;
        carry.length = filled - chunk.length;
        carry.ensure(carry.length, budget);
        System.arraycopy(chunk.bytes, chunk.length, carry.bytes, 0, carry.length);
        offset = start + chunk.length;
        chunk.end = offset;
        if (chunk.last && filled > 0 && chunk.bytes[filled - 1] == DOS_END_OF_FILE) {
            chunk.length--;
        }
    }

    private int larger(int wanted) {
        budget.checkpoint();
        if (wanted > LONGEST_ROW) {
            throw new Failure(
                    SqlState.LIMIT_EXCEEDED, layout.file().name() + " has a row of over 512 MB. Check its line ends.");
        }
        return 2 * wanted;
    }

    /** Returns the last place up to {@code limit} where a row starts. The byte at {@code limit} is readable. */
    private int lastRowStart(byte[] bytes, int limit) {
        int cut = lastRowStart(bytes, Math.max(0, limit - LIKELY_ROW), limit);
        return cut > 0 || limit <= LIKELY_ROW ? cut : lastRowStart(bytes, 0, limit);
    }

    private int lastRowStart(byte[] bytes, int earliest, int limit) {
        int cut = 0;
        openQuote = -1;
        for (int outside = 0; outside < limit; ) {
            int open = openingQuote(bytes, outside, limit);
            for (int at = open; at > Math.max(outside, earliest); at--) {
                if ((bytes[at - 1] == '\n' || (bytes[at - 1] == '\r' && bytes[at] != '\n'))
                        && !isPlainText(bytes, at - 1)) {
                    cut = at;
                    break;
                }
            }
            int close = closingQuote(bytes, open + 1, limit);
            if (open < limit && close == limit) {
                openQuote = open;
            }
            outside = close + 1;
        }
        return cut;
    }

    /** A quote opens a field only as its first character. */
    private int openingQuote(byte[] bytes, int from, int limit) {
        if (dialect.quote() == Dialect.NONE) {
            return limit;
        }
        int at = Swar.indexOf(bytes, from, limit, dialect.quote());
        while (at < limit) {
            int start = at;
            while (dialect.trim() && start > 0 && bytes[start - 1] == ' ') {
                start--;
            }
            boolean startsField = start == 0
                    || ((dialect.separates(bytes[start - 1]) || Ascii.isLineEnd(bytes[start - 1]))
                            && !isPlainText(bytes, start - 1));
            if (startsField) {
                if (!isInComment(bytes, from, at)) {
                    break;
                }
                while (at < limit && !Ascii.isLineEnd(bytes[at])) {
                    at++;
                }
            }
            at = Swar.indexOf(bytes, at + 1, limit, dialect.quote());
        }
        return at;
    }

    private int closingQuote(byte[] bytes, int from, int limit) {
        int at = Swar.indexOf(bytes, from, limit, dialect.quote());
        while (at < limit) {
            boolean escaped = dialect.escape() != Dialect.NONE && isEscaped(bytes, at);
            if (!escaped && bytes[at + 1] != dialect.quote()) {
                break;
            }
            at = Swar.indexOf(bytes, at + (escaped ? 1 : 2), limit, dialect.quote());
        }
        return at;
    }

    /** Returns whether a delimiter or a line end outside quotes is escaped. */
    private boolean isPlainText(byte[] bytes, int at) {
        return dialect.escapesEverywhere()
                && isEscaped(bytes, at > 0 && bytes[at] == '\n' && bytes[at - 1] == '\r' ? at - 1 : at);
    }

    private boolean isEscaped(byte[] bytes, int at) {
        int first = at;
        while (first > 0 && bytes[first - 1] == dialect.escape()) {
            first--;
        }
        return (at - first) % 2 == 1;
    }

    /** No quoted field ends after {@code outside}, so a row that starts before it is no comment. */
    private boolean isInComment(byte[] bytes, int outside, int at) {
        if (dialect.comment() == Dialect.NONE) {
            return false;
        }
        for (int start = at; start >= outside; start--) {
            if (start == 0 || Ascii.isLineEnd(bytes[start - 1])) {
                return bytes[start] == dialect.comment() && (start == 0 || !isPlainText(bytes, start - 1));
            }
        }
        return false;
    }

    private boolean endsInOverlongField(byte[] bytes, int limit) {
        int start = openQuote >= 0 ? openQuote : limit;
        while (openQuote < 0 && start > 0 && !dialect.separates(bytes[start - 1])) {
            start--;
        }
        return limit - start > Limits.CSV_FIELD_BYTES + 2;
    }
}
