package dev.leastwise.driver.format.csv.text;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.SqlState;
import java.util.Arrays;

/**
 * Finds the fields of one row after another. It undoes doubled quotes in place, and writes a line feed after the last
 * byte so that no scan has to check for the end.
 */
public final class Tokenizer {
    private static final long LINE_FEEDS = Swar.repeat('\n');
    private static final long RETURNS = Swar.repeat('\r');
    private static final int MOST_BOUNDS = 2 * (Limits.COLUMNS + 1);

    private final byte[] bytes;
    private final int end;
    private final int delimiter;
    private final int quote;
    private final boolean trim;
    private final long delimiters;

    /** The start and end of each field. Past {@link Limits#COLUMNS}, one field stands for all the rest. */
    private int[] bounds = new int[64];

    private int count;
    private int position;
    private int line;
    private int rowLine;
    private int strayQuoteLine = -1;
    private int quotedFrom;
    private int quotedTo;

    public Tokenizer(byte[] bytes, int end, Dialect dialect) {
        this.bytes = bytes;
        this.end = end;
        this.delimiter = dialect.delimiter();
        this.quote = dialect.quote();
        this.trim = dialect.trim();
        this.delimiters = delimiter == Dialect.NONE ? LINE_FEEDS : Swar.repeat(delimiter);
        bytes[end] = '\n';
    }

    /** Moves to the next row, and returns false if there is none. */
    public boolean next() {
        int at = position;
        if (at >= end) {
            return false;
        }
        byte[] text = bytes;
        rowLine = line;
        int used = 0;
        int stop;
        do {
            int from = trim ? skipSpaces(at) : at;
            int to;
            if (text[from] == quote) {
                at = quoted(from);
                from = quotedFrom;
                to = quotedTo;
            } else {
                at = scan(from, delimiters);
                to = trim ? trimmedEnd(from, at) : at;
            }
            if (used < bounds.length || grow()) {
                bounds[used++] = from;
                bounds[used++] = to;
            } else if (from < to) {
                bounds[used - 2] = from;
                bounds[used - 1] = to;
            }
            stop = text[at++];
        } while (stop == delimiter);
        count = used / 2;
        if (at - position > Limits.CSV_FIELD_BYTES) {
            checkLengths();
        }
        position = stop == '\r' && text[at] == '\n' ? at + 1 : at;
        line++;
        return true;
    }

    public int count() {
        return count;
    }

    public int from(int field) {
        return bounds[2 * field];
    }

    public int to(int field) {
        return bounds[2 * field + 1];
    }

    /** Returns where the next row starts. */
    public int position() {
        return Math.min(position, end);
    }

    /** Returns the line on which the row starts, counting from 0. */
    public int rowLine() {
        return rowLine;
    }

    /** Returns the number of lines passed. */
    public int lines() {
        return line;
    }

    /** Returns whether a field of the row starts with a quoted part and goes on after it. */
    public boolean hasStrayQuote() {
        return strayQuoteLine == rowLine;
    }

    /** Returns the number of fields up to the last that holds more than spaces. */
    public int usedFields() {
        int used = count;
        while (used > 0 && trimmedEnd(from(used - 1), to(used - 1)) == from(used - 1)) {
            used--;
        }
        return used;
    }

    /** Returns the place of the next line end, or of the byte that {@code pattern} repeats. */
    private int scan(int from, long pattern) {
        for (int at = from; ; at += Long.BYTES) {
            long word = Swar.word(bytes, at);
            long borrows =
                    ((word ^ pattern) - Swar.ONES) | ((word ^ LINE_FEEDS) - Swar.ONES) | ((word ^ RETURNS) - Swar.ONES);
            long marks = borrows & ~word & Swar.HIGHS;
            if (marks != 0) {
                return at + Swar.first(marks);
            }
        }
    }

    /** Reads the field whose opening quote is at {@code open}, and returns the place of what ends it. */
    private int quoted(int open) {
        int firstLine = line;
        boolean doubled = false;
        long quotes = Swar.repeat(quote);
        int close = scan(open + 1, quotes);
        while (bytes[close] != quote || bytes[close + 1] == quote) {
            if (close >= end) {
                throw unclosed(firstLine);
            } else if (bytes[close] == quote) {
                doubled = true;
                close++;
            } else if (bytes[close] == '\r' || bytes[close - 1] != '\r') {
                line++;
            }
            close = scan(close + 1, quotes);
        }
        int after = bytes[close + 1] == delimiter ? close + 1 : skipSpaces(close + 1);
        if (bytes[after] == delimiter || Ascii.isLineEnd(bytes[after])) {
            quotedFrom = open + 1;
            quotedTo = doubled ? undouble(open + 1, close) : close;
            return after;
        }
        if (line != firstLine) {
            // What seemed to close the field opens a later one: reading on would swallow the rows between.
            throw unclosed(firstLine);
        }
        strayQuoteLine = rowLine;
        quotedFrom = open;
        quotedTo = scan(after, delimiters);
        return quotedTo;
    }

    private int undouble(int from, int to) {
        int written = from;
        for (int at = from; at < to; at += bytes[at] == quote ? 2 : 1) {
            bytes[written++] = bytes[at];
        }
        return written;
    }

    private int skipSpaces(int from) {
        int at = from;
        while (bytes[at] == ' ') {
            at++;
        }
        return at;
    }

    private int trimmedEnd(int from, int to) {
        int at = to;
        while (at > from && bytes[at - 1] == ' ') {
            at--;
        }
        return at;
    }

    private boolean grow() {
        if (bounds.length == MOST_BOUNDS) {
            return false;
        }
        bounds = Arrays.copyOf(bounds, Math.min(MOST_BOUNDS, 2 * bounds.length));
        return true;
    }

    private void checkLengths() {
        for (int field = 0; field < count; field++) {
            if (to(field) - from(field) > Limits.CSV_FIELD_BYTES) {
                throw overlong(rowLine);
            }
        }
    }

    public static ChunkDamage overlong(int line) {
        return new ChunkDamage(
                SqlState.LIMIT_EXCEEDED,
                line,
                "a field is longer than the limit of 16 MB. Check for a quote that is not closed.");
    }

    private static ChunkDamage unclosed(int line) {
        return new ChunkDamage(
                SqlState.BAD_DATA,
                line,
                "a quote is not closed. Close it, or set quote=none if quotes are plain text in this file.");
    }
}
