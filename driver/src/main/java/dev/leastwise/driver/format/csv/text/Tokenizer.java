package dev.leastwise.driver.format.csv.text;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.SqlState;
import java.util.Arrays;

/**
 * Finds the fields of one row after another. It undoes doubled quotes in place, and writes a line feed after the last
 * byte so that no scan has to check for the end.
 */
public sealed class Tokenizer permits BytewiseTokenizer {
    static final long LINE_FEEDS = Swar.repeat('\n');
    private static final long RETURNS = Swar.repeat('\r');
    private static final int MOST_BOUNDS = 2 * (Limits.COLUMNS + 1);

    final byte[] bytes;
    final int end;
    final Dialect dialect;
    final int delimiter;
    final int quote;
    final boolean trim;
    final long delimiters;

    /** The start and end of each field. Past {@link Limits#COLUMNS}, one field stands for all the rest. */
    private int[] bounds = new int[64];

    private int count;
    int position;
    int line;
    int rowStart;
    int rowLine;
    private int strayQuoteLine = -1;
    private boolean ranOut;
    int fieldFrom;
    int fieldTo;

    public static Tokenizer of(byte[] bytes, int end, Dialect dialect) {
        boolean plain = dialect.escape() == Dialect.NONE
                && dialect.comment() == Dialect.NONE
                && dialect.delimiter() != Dialect.WHITESPACE;
        return plain ? new Tokenizer(bytes, end, dialect) : new BytewiseTokenizer(bytes, end, dialect);
    }

    Tokenizer(byte[] bytes, int end, Dialect dialect) {
        this.dialect = dialect;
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
        rowStart = at;
        rowLine = line;
        int used = 0;
        int stop;
        do {
            int from = trim ? skipSpaces(at) : at;
            int to;
            if (text[from] == quote) {
                at = quoted(from);
                from = fieldFrom;
                to = fieldTo;
            } else {
                at = scan(from, delimiters);
                to = trim ? trimmedEnd(from, at) : at;
            }
            used = store(used, from, to);
            stop = text[at++];
        } while (stop == delimiter);
        endRow(used, at);
        return true;
    }

    /** Adds a field to the {@code used} bounds of the row, and returns how many there are then. */
    final int store(int used, int from, int to) {
        if (used < bounds.length || grow()) {
            bounds[used] = from;
            bounds[used + 1] = to;
            return used + 2;
        } else if (from < to) {
            bounds[used - 2] = from;
            bounds[used - 1] = to;
        }
        return used;
    }

    /** Ends the row, whose line break starts just before {@code after}. */
    final void endRow(int used, int after) {
        count = used / 2;
        if (after - position > Limits.CSV_FIELD_BYTES) {
            checkLengths();
        }
        endLine(after);
    }

    final void endLine(int after) {
        position = bytes[after - 1] == '\r' && bytes[after] == '\n' ? after + 1 : after;
        line++;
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

    public boolean isQuoted(int field) {
        return from(field) > rowStart && bytes[from(field) - 1] == quote;
    }

    public int rowStart() {
        return rowStart;
    }

    public boolean spansLines() {
        return line - rowLine > 1;
    }

    /** Returns whether the row was written with a backslash that is, or could be, an escape. */
    public boolean mayHoldEscape() {
        return dialect.mayHoldEscape(bytes, rowStart, position());
    }

    /** Returns whether a quote that was not closed is open at the end of the bytes, so that more of them may close it. */
    public boolean ranOut() {
        return ranOut;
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
    final int scan(int from, long pattern) {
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
                throw unclosed(firstLine, true);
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
            fieldFrom = open + 1;
            fieldTo = doubled ? undouble(open + 1, close) : close;
            return after;
        }
        markStrayQuote(firstLine);
        fieldFrom = open;
        fieldTo = scan(after, delimiters);
        return fieldTo;
    }

    final void markStrayQuote(int firstLine) {
        if (line != firstLine) {
            // What seemed to close the field opens a later one: reading on would swallow the rows between.
            throw unclosed(firstLine, false);
        }
        strayQuoteLine = rowLine;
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

    final int trimmedEnd(int from, int to) {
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

    final ChunkDamage unclosed(int firstLine, boolean atEnd) {
        ranOut = atEnd;
        boolean backslash =
                dialect.escape() == Dialect.NONE && dialect.mayHoldEscape(bytes, rowStart, scan(rowStart, LINE_FEEDS));
        return new ChunkDamage(
                SqlState.BAD_DATA,
                firstLine,
                "a quote is not closed. Close it, or set quote=none if quotes are plain text in this file."
                        + (backslash ? ChunkDamage.BACKSLASH_ADVICE : "")
                        + (bytes[rowStart] == '#' ? " If the line is a comment, set comment=#." : ""));
    }
}
