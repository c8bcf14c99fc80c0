package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.format.csv.text.Ascii;
import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.format.csv.text.Swar;
import java.util.ArrayList;
import java.util.List;

/** Chooses the quote and the escape for a delimiter. Double quotes that are doubled hold until the rows refute them. */
final class QuotingSniffer {
    /** What follows a backslash, besides special bytes, in the dumps of databases. */
    private static final String ESCAPED_LETTERS = "NZ0bfnrtv\"'";

    private final FileHead head;
    private final int start;
    private final DialectSniffer sample;
    private final CsvOptions options;
    private final CellShape.Judge judge;

    QuotingSniffer(FileHead head, int start, DialectSniffer sample, CsvOptions options, CellShape.Judge judge) {
        this.head = head;
        this.start = start;
        this.sample = sample;
        this.options = options;
        this.judge = judge;
    }

    Dialect refine(Dialect usual) {
        Dialect doubleQuoted = withEscape(usual);
        if (options.has(CsvOptions.QUOTE) || usual.delimiter() == '\'' || !apostropheStartsField(usual)) {
            return doubleQuoted;
        }
        Dialect singleQuoted = withEscape(usual.withQuote('\''));
        return isSingleQuoted(
                        sample.rows(singleQuoted), sample.rows(doubleQuoted).rows())
                ? singleQuoted
                : doubleQuoted;
    }

    /** Returns the dialects that later rows may yet call for, the likeliest first. */
    List<Dialect> rivals(Dialect chosen, List<SampleRow> rows) {
        List<Dialect> rivals = new ArrayList<>(escapes(chosen));
        if (!options.has(CsvOptions.QUOTE)
                && DialectSniffer.isRareInText(chosen.delimiter())
                && seldomQuotes(rows, chosen)) {
            rivals.add(chosen.withQuote(Dialect.NONE));
        }
        return rivals;
    }

    private List<Dialect> escapes(Dialect chosen) {
        List<Dialect> escapes = new ArrayList<>();
        if (!options.has(CsvOptions.ESCAPE) && chosen.delimiter() != '\\' && chosen.quote() != '\\') {
            if (chosen.escape() == Dialect.NONE && chosen.quote() != Dialect.NONE) {
                escapes.add(chosen.withBackslash(false));
            }
            if (!chosen.escapesEverywhere() && !hasPlainBackslash(chosen)) {
                escapes.add(chosen.withBackslash(true));
            }
        }
        return escapes;
    }

    private Dialect withEscape(Dialect dialect) {
        if (dialect.escape() == '\\' && dialect.quote() != Dialect.NONE && hasPlainBackslash(dialect)) {
            return dialect.withBackslash(false);
        } else if (dialect.mayHoldEscape(head.bytes(), start, head.length()) && stumbles(dialect)) {
            for (Dialect escaped : escapes(dialect)) {
                if (!stumbles(escaped)) {
                    return escaped;
                }
            }
        }
        return dialect;
    }

    /** Returns whether a row that may hold an escape is malformed, or not as wide as the others. */
    private boolean stumbles(Dialect dialect) {
        SampleRow.Run run = sample.rows(dialect);
        List<SampleRow> suspect = new ArrayList<>();
        List<SampleRow> others = new ArrayList<>();
        int end = start;
        for (SampleRow row : SampleRow.withoutEmpty(run.rows())) {
            (dialect.mayHoldEscape(head.bytes(), row.start(), row.end()) ? suspect : others).add(row);
            end = row.end();
        }
        int width = SampleRow.commonestSize(others, 2);
        width = width > 0 ? width : SampleRow.commonestSize(suspect, 1);
        for (SampleRow row : suspect) {
            if (row.strayQuote() || row.size() != width) {
                return true;
            }
        }
        return run.isDamaged() && dialect.mayHoldEscape(head.bytes(), end, head.length());
    }

    /** Returns whether an unquoted cell, such as {@code C:\data}, shows that the writer leaves backslashes alone there. */
    private boolean hasPlainBackslash(Dialect dialect) {
        if (Swar.indexOf(head.bytes(), start, head.length(), '\\') == head.length()) {
            return false;
        }
        for (SampleRow row : sample.rows(dialect.withBackslash(false)).rows()) {
            for (int column = 0; column < row.size(); column++) {
                String cell = row.isQuoted(column) ? "" : row.cells().get(column);
                for (int at = cell.indexOf('\\'); at >= 0 && at + 1 < cell.length(); at = cell.indexOf('\\', at + 2)) {
                    char next = cell.charAt(at + 1);
                    if (Character.isLetterOrDigit(next) && ESCAPED_LETTERS.indexOf(next) < 0) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private static boolean seldomQuotes(List<SampleRow> rows, Dialect dialect) {
        int quoting = 0;
        for (SampleRow row : rows) {
            quoting += row.quoted().isEmpty() ? 0 : 1;
            for (int column = row.quoted().nextSetBit(0);
                    column >= 0;
                    column = row.quoted().nextSetBit(column + 1)) {
                if (row.cell(column).indexOf(dialect.quote()) >= 0) {
                    return false;
                }
            }
        }
        return 2 * quoting <= rows.size();
    }

    private boolean apostropheStartsField(Dialect dialect) {
        byte[] bytes = head.bytes();
        int end = head.length();
        for (int at = Swar.indexOf(bytes, start, end, '\''); at < end; at = Swar.indexOf(bytes, at + 1, end, '\'')) {
            int before = at == start ? '\n' : bytes[at - 1];
            if (Ascii.isLineEnd(before) || dialect.separates(before) || (dialect.trim() && before == ' ')) {
                return true;
            }
        }
        return false;
    }

    /** Apostrophes also start names and years, so they must enclose every name, or every text, or delimiters. */
    private boolean isSingleQuoted(SampleRow.Run single, List<SampleRow> otherwise) {
        List<SampleRow> rows = SampleRow.withoutEmpty(single.rows());
        int width = SampleRow.commonestSize(rows, 1);
        int top = 0;
        while (top < rows.size() && rows.get(top).size() != width) {
            top++;
        }
        if (single.isDamaged() || top == rows.size()) {
            return false;
        } else if (rows.get(top).isAllQuoted() && rows.get(top).filled() > 1) {
            return true;
        }
        int enclosed = 0;
        boolean bareText = false;
        boolean spansLines = false;
        for (SampleRow row : rows.subList(top, rows.size())) {
            if (row.strayQuote() || row.used() > width) {
                return false;
            }
            enclosed += row.quoted().cardinality();
            spansLines |= row.nextLine() - row.line() > 1;
            for (int column = 0;
                    column < row.size() && row.start() > rows.get(top).start();
                    column++) {
                bareText |= !row.isQuoted(column) && judge.of(row.cell(column)) == CellShape.TEXT;
            }
        }
        boolean tooLong = false;
        for (SampleRow row : otherwise) {
            if (!row.quoted().isEmpty()) {
                return false;
            }
            tooLong |= row.used() > width && row.start() >= rows.get(top).start();
        }
        return tooLong || (enclosed > 1 && !bareText && !spansLines);
    }

    /** Returns a warning on a guess that other programs would not make, or nothing. */
    static String doubt(Dialect dialect, SampleRow first, CsvOptions options) {
        if (dialect.escapesEverywhere() && !options.has(CsvOptions.ESCAPE)) {
            return "a backslash before a delimiter or a line end was read as an escape. Set escape to backslash to confirm it, or to none.";
        } else if (dialect.quote() == options.quote()) {
            return "";
        } else if (dialect.quote() == Dialect.NONE) {
            return "quotes were read as plain text, since one is not closed in its row. Set quote=none to confirm it.";
        }
        return first.isAllQuoted()
                ? ""
                : "apostrophes were read as quotes. Set quote to ' to confirm it, or to \" if they are text.";
    }
}
