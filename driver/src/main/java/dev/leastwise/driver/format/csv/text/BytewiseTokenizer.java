package dev.leastwise.driver.format.csv.text;

/** Reads the dialects that have escapes, comments or runs of white space, so that the others need not pay for them. */
final class BytewiseTokenizer extends Tokenizer {
    private final int escape;
    private final boolean everywhere;
    private final boolean runs;
    private boolean unescaped;

    BytewiseTokenizer(byte[] bytes, int end, Dialect dialect) {
        super(bytes, end, dialect);
        this.escape = dialect.escape();
        this.everywhere = dialect.escapesEverywhere();
        this.runs = delimiter == Dialect.WHITESPACE;
    }

    @Override
    public boolean next() {
        while (position < end && bytes[position] == dialect.comment()) {
            endLine(scan(position, LINE_FEEDS) + 1);
        }
        if (position >= end) {
            return false;
        }
        rowStart = position;
        rowLine = line;
        unescaped = false;
        int used = 0;
        int at = position;
        while (true) {
            int from = runs || trim ? skipPadding(at) : at;
            at = bytes[from] == quote ? quotedField(from) : bareField(from);
            used = store(used, fieldFrom, fieldTo);
            at = runs ? skipPadding(at) : at;
            if (Ascii.isLineEnd(bytes[at])) {
                endRow(used, at + 1);
                return true;
            }
            at += runs ? 0 : 1;
        }
    }

    @Override
    public boolean mayHoldEscape() {
        return unescaped || super.mayHoldEscape();
    }

    /** Reads a field, and returns the place of what ends it. */
    private int bareField(int from) {
        int stop = bareEnd(from);
        fieldFrom = from;
        fieldTo = everywhere ? unescape(from, stop, Dialect.NONE) : stop;
        fieldTo = trim ? trimmedEnd(from, fieldTo) : fieldTo;
        return stop;
    }

    private int bareEnd(int from) {
        if (!everywhere && !runs) {
            return scan(from, delimiters);
        }
        int at = from;
        for (; !dialect.separates(bytes[at]) && !Ascii.isLineEnd(bytes[at]); at++) {
            if (everywhere && isEscape(at)) {
                at += bytes[at + 1] == '\r' && bytes[at + 2] == '\n' && at + 2 < end ? 2 : 1;
                line += Ascii.isLineEnd(bytes[at]) ? 1 : 0;
            }
        }
        return at;
    }

    private int quotedField(int open) {
        int firstLine = line;
        int close = open + 1;
        for (; bytes[close] != quote || bytes[close + 1] == quote; close++) {
            if (close >= end) {
                throw unclosed(firstLine, true);
            } else if (bytes[close] == quote || isEscape(close)) {
                close++;
            }
            line += bytes[close] == '\r' || (bytes[close] == '\n' && bytes[close - 1] != '\r') ? 1 : 0;
        }
        int after = dialect.separates(bytes[close + 1]) ? close + 1 : skipPadding(close + 1);
        if (dialect.separates(bytes[after]) || Ascii.isLineEnd(bytes[after])) {
            fieldFrom = open + 1;
            fieldTo = unescape(open + 1, close, quote);
            return after;
        }
        markStrayQuote(firstLine);
        fieldFrom = open;
        fieldTo = bareEnd(after);
        return fieldTo;
    }

    /** Before anything else, as in {@code \N} and {@code C:\data}, an escape is plain text. */
    private boolean isEscape(int at) {
        if (bytes[at] != escape || at + 1 >= end) {
            return false;
        }
        return everywhere ? dialect.isSpecial(bytes[at + 1]) : bytes[at + 1] == quote || bytes[at + 1] == escape;
    }

    /** Drops each escape, and the first of each two {@code doubled}, in place. Returns the new end. */
    private int unescape(int from, int to, int doubled) {
        int written = from;
        for (int at = from; at < to; at++) {
            if (isEscape(at)) {
                unescaped = true;
                at++;
            } else if (bytes[at] == doubled) {
                at++;
            }
            bytes[written++] = bytes[at];
        }
        return written;
    }

    private int skipPadding(int from) {
        int at = from;
        while (bytes[at] == ' ' || (runs && bytes[at] == '\t')) {
            at++;
        }
        return at;
    }
}
