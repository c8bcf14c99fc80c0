package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.format.csv.text.Swar;
import dev.leastwise.driver.format.csv.text.TextEncoding;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the delimiter that cuts the first rows of a file into the most regular table. */
final class DialectSniffer {
    private static final int ROWS = 120;
    private static final String DELIMITERS = ",;\t|";

    private final FileHead head;
    private final int start;
    private final TextEncoding encoding;
    private final CsvOptions options;
    private final CellShape.Judge judge;
    private final @Nullable Integer known;
    private final int favourite;

    /** The delimiter is guessed unless it is {@code known}; {@code favourite} wins a tie. */
    DialectSniffer(
            FileHead head,
            int start,
            TextEncoding encoding,
            CsvOptions options,
            @Nullable Integer known,
            int favourite) {
        this.head = head;
        this.start = start;
        this.encoding = encoding;
        this.options = options;
        this.judge = new CellShape.Judge(options.missing());
        this.known = known;
        this.favourite = favourite;
    }

    /** Returns whether values seldom hold a delimiter, so that its writers often do without quotes. */
    static boolean isRareInText(int delimiter) {
        return delimiter == '\t' || delimiter == '|';
    }

    /** Returns a sniffer for the rows from another place in the head on. */
    DialectSniffer from(int place) {
        return new DialectSniffer(head, place, encoding, options, known, favourite);
    }

    Dialect sniff() {
        if (known != null) {
            return dialect(known);
        } else if (isQuotedWords()) {
            return dialect(' ');
        }
        Dialect best = null;
        double bestScore = 0;
        for (int i = 0; i < DELIMITERS.length(); i++) {
            char delimiter = DELIMITERS.charAt(i);
            if (delimiter != options.quote()
                    && Swar.indexOf(head.bytes(), start, head.length(), delimiter) < head.length()) {
                Dialect dialect = dialect(delimiter);
                double score = score(dialect) * (delimiter == favourite ? 1.01 : 1);
                if (score > bestScore) {
                    best = dialect;
                    bestScore = score;
                }
            }
        }
        return best == null || (best.delimiter() == ',' && isColumnOfNumbers())
                ? quoting()
                        .refine(options.dialect(
                                Dialect.NONE, best != null ? best.trim() : Boolean.TRUE.equals(options.trim())))
                : best;
    }

    QuotingSniffer quoting() {
        return new QuotingSniffer(head, start, this, options, judge);
    }

    /** Returns the one line at a place as a row, or null if it has a quote that is not closed. */
    @Nullable
    SampleRow line(int place, Dialect dialect) {
        List<SampleRow> rows = SampleRow.read(head.bytes(), place, head.nextLine(place), true, 1, dialect, encoding)
                .rows();
        return rows.isEmpty() ? null : rows.get(0);
    }

    SampleRow.Run rows(Dialect dialect) {
        return SampleRow.read(head.bytes(), start, head.length(), head.whole(), ROWS, dialect, encoding);
    }

    private Dialect dialect(int delimiter) {
        Boolean trim = options.trim();
        boolean bySpaces = delimiter == ' ' || delimiter == Dialect.WHITESPACE;
        return quoting().refine(options.dialect(delimiter, !bySpaces && (trim != null ? trim : isSpaced(delimiter))));
    }

    /** Returns whether the file starts with quoted names that spaces separate, as R writes by default. */
    private boolean isQuotedWords() {
        SampleRow names = head.bytes()[start] == options.quote() ? line(start, options.dialect(' ', false)) : null;
        return names != null && names.filled() > 1 && names.quoted().cardinality() == names.size();
    }

    /** Returns whether nearly every delimiter has a space beside it. */
    private boolean isSpaced(int delimiter) {
        int spaced = 0;
        int tight = 0;
        for (SampleRow row :
                rows(options.dialect(delimiter, false).withQuote(Dialect.NONE)).rows()) {
            boolean quoted = false;
            for (int i = 1; i < row.size(); i++) {
                String before = row.cells().get(i - 1);
                String after = row.cells().get(i);
                for (int at = before.indexOf(options.quote()); at >= 0; at = before.indexOf(options.quote(), at + 1)) {
                    quoted = !quoted;
                }
                if (!quoted && (before.endsWith(" ") || after.startsWith(" "))) {
                    spaced++;
                } else if (!quoted && !after.isEmpty()) {
                    tight++;
                }
            }
            if (tight > 2 * ROWS + spaced) {
                break;
            }
        }
        return spaced > 9 * tight;
    }

    /** Returns 0 if the dialect gives no table. */
    private double score(Dialect dialect) {
        SampleRow.Run run = rows(dialect);
        List<SampleRow> rows = SampleRow.withoutEmpty(run.rows());
        int width = SampleRow.commonestSize(rows, 2);
        if (width == 0) {
            // A quote left open in the first row must be reported, not hidden by reading each line as one field.
            return rows.isEmpty() && run.damage() != null ? Double.MIN_NORMAL : 0;
        }
        int regular = 0;
        List<SampleRow> split = new ArrayList<>();
        for (SampleRow row : rows) {
            regular += row.size() == width && !row.strayQuote() ? 1 : 0;
            if (row.size() > 1) {
                split.add(row);
            }
        }
        SampleRow first = rows.get(0);
        if (first.size() == 1 && !formBlock(split, regular, rows)) {
            return 0;
        }
        // A space after the delimiter suggests a title's punctuation.
        double opening = first.size() >= width && !first.cells().get(1).startsWith(" ") ? 0.25 : 0;
        return (double) regular / rows.size() + opening + cleanShare(split) / 2;
    }

    /** Below a title, a table is a block of split rows. Scattered delimiters are the text of a single column. */
    private static boolean formBlock(List<SampleRow> split, int regular, List<SampleRow> rows) {
        int block = 0;
        int below = 0;
        for (SampleRow row : rows) {
            if (row.start() > split.get(split.size() - 1).start()) {
                below++;
            } else if (row.start() >= split.get(0).start()) {
                block++;
            }
        }
        if (block == 1) {
            return rows.size() == 2 && split.get(0).size() > 2;
        }
        return block > below && (3 * regular >= 2 * block || 10 * split.size() >= 9 * block);
    }

    /** Returns the share of cells that are values, or that hold none of the other delimiters. */
    private double cleanShare(List<SampleRow> rows) {
        int cells = 0;
        int clean = 0;
        for (SampleRow row : rows) {
            for (String cell : row.cells()) {
                boolean plain = true;
                for (int i = 0; i < DELIMITERS.length(); i++) {
                    plain &= cell.indexOf(DELIMITERS.charAt(i)) < 0;
                }
                cells++;
                clean += plain || judge.of(cell.strip()).isValue() ? 1 : 0;
            }
        }
        return (double) clean / cells;
    }

    /** Returns whether the file is one name above numbers, whose commas are then not delimiters. */
    private boolean isColumnOfNumbers() {
        List<SampleRow> lines = SampleRow.withoutEmpty(
                rows(options.dialect(Dialect.NONE, false)).rows());
        return lines.size() > 1
                && lines.get(0).cell(0).indexOf(',') < 0
                && judge.of(lines.subList(1, lines.size()), 0) == CellShape.NUMBER;
    }
}
