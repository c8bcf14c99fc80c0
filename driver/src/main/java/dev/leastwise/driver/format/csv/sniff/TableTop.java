package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.format.csv.text.Notice;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Divides the first rows of a file into titles, a header, rows of units and data, and says what it skips or doubts. */
final class TableTop {
    private final List<SampleRow> rows;
    private final Dialect dialect;
    private final CsvOptions options;
    private final CellShape.Judge judge;
    private final HeaderSniffer headers;
    private final List<Notice> notices = new ArrayList<>();

    /** Names further down, which were not taken for the header. */
    private @Nullable SampleRow rivalNames;

    private final int top;
    private final boolean rowNames;
    private final CsvLayout.Header header;
    private final List<SampleRow> units;

    /** At least one row of the sample is not empty. */
    TableTop(List<SampleRow> sample, Dialect dialect, CsvOptions options, CellShape.Judge judge) {
        this.rows = options.has(CsvOptions.COMMENT) ? sample : Comments.withoutPlainOnes(sample, dialect);
        this.dialect = dialect;
        this.options = options;
        this.judge = judge;
        this.headers = new HeaderSniffer(rows, judge);
        this.top = options.skipRows() != null ? headers.firstFilledRow() : belowTitles();
        for (int i = 0; sample.get(i).start() < first().start(); i++) {
            notices.add(sample.get(i).skipped("a title", ". If it is part of the table, set skipRows."));
        }
        this.rowNames = mayHaveHeader() && RowNames.precede(first(), filledBelow(top), dialect, judge);
        this.header = findHeader();
        this.units = header == CsvLayout.Header.ABSENT ? List.of() : findUnits();
        if (rivalNames != null && rivalNames.start() >= dataStart() && options.unitRows() == null) {
            notices.add(new Notice(
                    rivalNames.line(),
                    "read as data, though it looks like names. If it is the header, set"
                            + " skipRows to the lines above it. If it describes the columns, set unitRows."));
        }
    }

    /** Returns the header, or else the first row of data. */
    SampleRow first() {
        return rows.get(top);
    }

    CsvLayout.Header header() {
        return header;
    }

    /** Returns the names as they are written, if there are any. */
    List<String> names() {
        if (header == CsvLayout.Header.ABSENT) {
            return List.of();
        }
        return rowNames ? Lists.concat(List.of(""), first().cells()) : first().cells();
    }

    /** Returns the number of columns that surely exist. */
    int leastWidth() {
        return header == CsvLayout.Header.ABSENT
                ? Math.max(first().used(), headers.width())
                : first().used() + (rowNames ? 1 : 0);
    }

    List<SampleRow> units() {
        return units;
    }

    /** Returns the rows of the header, unless data may well equal it: if it is doubtful numbers, or one word above words. */
    List<SampleRow> repeatableRows(ColumnShapes shapes) {
        boolean telling = false;
        for (String name : names()) {
            telling |= judge.of(name.strip()) == CellShape.TEXT && (shapes.width() > 1 || shapes.holdsValues(0));
        }
        return telling && (header == CsvLayout.Header.CERTAIN || !judge.hasValue(first())) ? headerRows() : List.of();
    }

    private List<SampleRow> headerRows() {
        return header == CsvLayout.Header.ABSENT ? List.of() : Lists.concat(List.of(first()), units);
    }

    int dataStart() {
        return header == CsvLayout.Header.ABSENT
                ? first().start()
                : lastHeaderRow().end();
    }

    int dataLine() {
        return header == CsvLayout.Header.ABSENT
                ? first().line()
                : lastHeaderRow().nextLine();
    }

    /** Returns the rows that are surely data, and the empty ones among them. */
    List<SampleRow> body() {
        List<SampleRow> body = new ArrayList<>();
        List<SampleRow> above = headerRows();
        for (SampleRow row : rows) {
            boolean data =
                    row.start() >= dataStart() && !(Comments.startsWithHash(row) && Comments.isProse(row, dialect));
            for (SampleRow headerRow : above) {
                data &= !row.repeats(headerRow);
            }
            if (data) {
                body.add(row);
            }
        }
        return body;
    }

    List<Notice> notices() {
        return notices;
    }

    private SampleRow lastHeaderRow() {
        return units.isEmpty() ? first() : units.get(units.size() - 1);
    }

    private boolean mayHaveHeader() {
        return !Boolean.FALSE.equals(options.header());
    }

    private List<SampleRow> filledBelow(int index) {
        return SampleRow.withoutEmpty(rows.subList(index + 1, rows.size()));
    }

    private int belowTitles() {
        int usual = headers.firstTableRow();
        if (!mayHaveHeader()) {
            return usual;
        } else if (usual > 0 && isLoneName(usual - 1)) {
            return usual - 1;
        }
        WidePreamble preamble = WidePreamble.find(rows, usual, judge);
        if (preamble != null && !preamble.certain()) {
            rivalNames = rows.get(preamble.header());
        }
        return preamble != null && preamble.certain() ? preamble.header() : usual;
    }

    /** R's header of one column would pass for a title. */
    private boolean isLoneName(int index) {
        SampleRow row = rows.get(index);
        return row.size() == 1
                && RowNames.areQuoted(row, filledBelow(index))
                && RowNames.precede(row, filledBelow(index), dialect, judge)
                && headers.verdict(index + 1) == HeaderSniffer.Verdict.DATA;
    }

    private CsvLayout.Header findHeader() {
        if (rowNames) {
            if (first().size() == 1 || !RowNames.areQuoted(first(), filledBelow(top))) {
                doubt("the header is one name short, so the first column was taken for the names of rows, as R writes"
                        + " them. If it is not, set skipRows to pass this line, and header=false.");
            }
            return CsvLayout.Header.CERTAIN;
        } else if (options.header() != null) {
            return mayHaveHeader() ? CsvLayout.Header.CERTAIN : CsvLayout.Header.ABSENT;
        }
        HeaderSniffer.Verdict verdict = headers.verdict(top);
        if (verdict == HeaderSniffer.Verdict.DOUBTFUL_NAMES) {
            doubt("read as column names, though some are values. If it is data, set header=false.");
        } else if (verdict == HeaderSniffer.Verdict.DOUBTFUL_DATA) {
            doubt("read as data, as it is like the rows below. If it holds names, set header=true.");
        }
        return verdict == HeaderSniffer.Verdict.NAMES
                ? CsvLayout.Header.CERTAIN
                : verdict.isHeader() ? CsvLayout.Header.ASSUMED : CsvLayout.Header.ABSENT;
    }

    private void doubt(String text) {
        notices.add(new Notice(first().line(), text));
    }

    private List<SampleRow> findUnits() {
        Integer given = options.unitRows();
        if (given != null) {
            List<SampleRow> below = filledBelow(top);
            return below.subList(0, Math.min(given, below.size()));
        }
        List<SampleRow> found = UnitRows.below(rows, top, names().size(), judge);
        for (SampleRow row : found) {
            notices.add(row.skipped(
                    UnitRows.isRule(row) || row.cell(0).equals("--") ? "a rule" : "a row of units",
                    ". If it is data, set unitRows=0; if it is the header, set skipRows."));
        }
        return found;
    }
}
