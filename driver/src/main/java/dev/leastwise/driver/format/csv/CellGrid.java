package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.csv.sniff.CellShape;
import dev.leastwise.driver.format.csv.sniff.CsvLayout;
import dev.leastwise.driver.format.csv.sniff.Footnotes;
import dev.leastwise.driver.format.csv.sniff.Intruders;
import dev.leastwise.driver.format.csv.sniff.SampleRow;
import dev.leastwise.driver.format.csv.text.ChunkDamage;
import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.format.csv.text.Notice;
import dev.leastwise.driver.format.csv.text.Swar;
import dev.leastwise.driver.format.csv.text.TextEncoding;
import dev.leastwise.driver.format.csv.text.Tokenizer;
import dev.leastwise.driver.format.csv.value.ChunkColumn;
import dev.leastwise.engine.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Where the cells of some columns lie in a chunk. It applies the rules for odd rows. Reused, by one thread. */
final class CellGrid {
    private final CsvLayout layout;
    private final int width;
    private final int[] columns;
    private final Budget budget;
    private final int[][] bounds;
    private final Intruders intruders;
    private final CellShape.Judge judge;
    private int[] rowLines = {};
    private byte[] bytes = {};
    private List<Notice> notices = new ArrayList<>();
    private int rows;
    private int lines;
    private boolean misquoted;

    CellGrid(CsvLayout layout, int[] columns, Budget budget) {
        this.layout = layout;
        this.width = layout.names().size();
        this.columns = columns;
        this.budget = budget;
        this.intruders = layout.intruders();
        this.judge = new CellShape.Judge(layout.missing());
        this.bounds = new int[columns.length][0];
    }

    /** Finds the cells in some whole rows of UTF-8, which it may rewrite. */
    void read(byte[] text, int length, boolean endsFile) {
        bytes = text;
        rows = 0;
        misquoted = false;
        notices = new ArrayList<>();
        List<SampleRow> last = endsFile ? lastRows(length) : List.of();
        int kept = last.isEmpty() ? 0 : layout.footnotes().start(last, judge);
        Tokenizer tokens =
                Tokenizer.of(text, kept < last.size() ? last.get(kept).start() : length, layout.dialect());
        while (tokens.next()) {
            boolean regular = tokens.count() == width
                    && !tokens.hasStrayQuote()
                    && !tokens.spansLines()
                    && !intruders.suspect(text, tokens.from(0), tokens.to(0));
            if (regular || admit(tokens)) {
                add(tokens);
            }
        }
        lines = tokens.lines();
        if (kept > 0 && Footnotes.isTotal(last.get(kept - 1))) {
            notice(new Notice(last.get(kept - 1).line(), "the last row looks like a total, but was kept as data."));
        }
        for (SampleRow row : last.subList(kept, last.size())) {
            notice(row.skipped("a footnote", "."));
        }
    }

    int rows() {
        return rows;
    }

    int lines() {
        return lines;
    }

    int line(int row) {
        return rowLines[row];
    }

    /** Returns whether a row was odd in a way that another quote or escape might mend. */
    boolean isMisquoted() {
        return misquoted;
    }

    List<Notice> notices() {
        return notices;
    }

    /** Returns the cells of the column at a place in the list that was asked for. */
    ChunkColumn cells(int place) {
        return new ChunkColumn(bytes, bounds[place], rows);
    }

    /** Returns no rows if they are damaged, which reading them will then report. */
    private List<SampleRow> lastRows(int length) {

        SampleRow.Run run =
                SampleRow.read(bytes, 0, length, true, Integer.MAX_VALUE, layout.dialect(), TextEncoding.UTF_8);
        return run.damage() != null ? List.of() : run.rows();
    }

    private void add(Tokenizer tokens) {
        if (rows == rowLines.length) {
            grow();
        }
        int count = tokens.count();
        for (int place = 0; place < columns.length; place++) {
            int column = columns[place];
            int[] cells = bounds[place];
            cells[2 * rows] = column < count ? tokens.from(column) : 0;
            cells[2 * rows + 1] = column < count ? tokens.to(column) : 0;
        }
        rowLines[rows++] = tokens.rowLine();
    }

    private void grow() {
        int capacity = Math.max(16, 2 * rows);
        budget.checkpoint();
        budget.reserve((long) Integer.BYTES * (2L * columns.length + 1) * (capacity - rows));
        for (int place = 0; place < bounds.length; place++) {
            bounds[place] = Arrays.copyOf(bounds[place], 2 * capacity);
        }
        rowLines = Arrays.copyOf(rowLines, capacity);
    }

    /** Returns whether a row that may be odd belongs to the table. */
    private boolean admit(Tokenizer tokens) {
        Notice intruder = intruders.skip(tokens, bytes, judge);
        if (intruder != null) {
            notice(intruder);
            return false;
        }
        int used = tokens.usedFields();
        int count = tokens.count();
        int line = tokens.rowLine();
        boolean swallows = tokens.spansLines() && layout.swallowed().areIn(tokens, bytes, judge);
        if (used > width) {
            throw tooLong(tokens);
        }
        misquoted = misquoted || swallows || ((count < width || tokens.hasStrayQuote()) && mayBeMisquoted(tokens));
        boolean skipped = used == 0 && width > 1;
        if (notices.size() > Notices.SHOWN) {
            return !skipped;
        } else if (skipped) {
            notice(new Notice(line, Notice.EMPTY_ROW));
        } else if (swallows) {
            notice(new Notice(
                    line,
                    "a quoted field holds " + (tokens.lines() - line)
                            + " lines that look like rows. If quotes are plain text in this file, set quote=none."));
        } else if (count < width) {
            notice(new Notice(line, "the row has " + count + " of " + width + " fields, and was padded with NULL."));
        } else if (count > layout.fields()) {
            notice(new Notice(line, "skipped empty fields past the last column. Check for a delimiter in a value."));
        } else if (tokens.hasStrayQuote()) {
            notice(new Notice(
                    line, "a field goes on after its closing quote, and was kept as written." + escapeAdvice(tokens)));
        }
        return !skipped;
    }

    private boolean mayBeMisquoted(Tokenizer tokens) {
        int end = tokens.position();
        return tokens.mayHoldEscape()
                || (layout.dialect().quote() == Dialect.NONE && Swar.indexOf(bytes, tokens.rowStart(), end, '"') < end);
    }

    private ChunkDamage tooLong(Tokenizer tokens) {
        int used = tokens.usedFields();
        return new ChunkDamage(
                SqlState.BAD_DATA,
                tokens.rowLine(),
                "the row has " + (used > Limits.COLUMNS ? "over " + Limits.COLUMNS : used)
                        + " fields, but the table has " + width + (width == 1 ? " column" : " columns")
                        + ". Quote values that hold the delimiter, name every column, or set delimiter, quote or skipRows."
                        + escapeAdvice(tokens));
    }

    private String escapeAdvice(Tokenizer tokens) {
        return layout.dialect().escape() == Dialect.NONE && tokens.mayHoldEscape() ? ChunkDamage.BACKSLASH_ADVICE : "";
    }

    private void notice(Notice notice) {
        if (notices.size() <= Notices.SHOWN) {
            notices.add(notice);
        }
    }
}
