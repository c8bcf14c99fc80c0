package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.format.csv.text.Ascii;
import dev.leastwise.driver.format.csv.text.ChunkDamage;
import dev.leastwise.driver.format.csv.text.CsvSource;
import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.format.csv.text.Notice;
import dev.leastwise.driver.format.csv.text.ReadSizes;
import dev.leastwise.driver.format.csv.text.Swar;
import dev.leastwise.driver.format.csv.text.TextEncoding;
import dev.leastwise.driver.format.csv.text.Tokenizer;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Works out a file's {@link CsvLayout} from its first bytes, and from the overrides. */
public final class LayoutSniffer {
    private static final int HEAD = 64 << 10;
    private static final int ENOUGH_ROWS = 4;

    private final DataFile file;
    private final CsvOptions options;
    private final TextEncoding encoding;
    private final CsvSource source;
    private final Budget budget;
    private final CellShape.Judge judge;
    private final List<Notice> notices = new ArrayList<>();

    private LayoutSniffer(DataFile file, CsvOptions options, TextEncoding encoding, CsvSource source, Budget budget) {
        this.file = file;
        this.options = options;
        this.encoding = encoding;
        this.source = source;
        this.budget = budget;
        this.judge = new CellShape.Judge(options.missing());
    }

    public static CsvLayout sniff(DataFile file, CsvOptions options, Work work) {
        try (Reservation scratch = new Reservation(work)) {
            TextEncoding encoding;
            try (CsvSource raw = new CsvSource(file, null)) {
                FileHead head = FileHead.read(raw, HEAD, scratch);
                encoding = TextEncoding.detect(head.bytes(), head.length(), options.encoding());
                refuseOtherFormats(file, head, encoding);
            }
            try (CsvSource source = new CsvSource(file, encoding)) {
                return new LayoutSniffer(file, options, encoding, source, scratch).sniff();
            }
        }
    }

    private static void refuseOtherFormats(DataFile file, FileHead head, TextEncoding encoding) {
        int controls = 0;
        for (int at = 0; at < Math.min(head.length(), 1024); at++) {
            controls += head.bytes()[at] >= 0 && head.bytes()[at] < '\t' ? 1 : 0;
        }
        String problem = null;
        if (head.startsWith('P', 'K', 3, 4) || head.startsWith(0xD0, 0xCF, 0x11, 0xE0)) {
            problem = " is a workbook or a zip archive, not CSV. Save or unpack it as CSV.";
        } else if (head.startsWith('P', 'A', 'R', '1', 0x15)) {
            problem = " is Parquet, not CSV. Rename it to end in .parquet.";
        } else if (controls > 16 && !encoding.needsTranscoding() && !encoding.declared() && !hasTextLine(head)) {
            problem = " does not hold text. If it is CSV, set encoding to the one that it was saved in.";
        }
        if (problem != null) {
            throw new Failure(SqlState.UNREADABLE_FILE, file.name() + problem);
        }
    }

    private static boolean hasTextLine(FileHead head) {
        int end = head.lineEnd(0);
        return end < head.length()
                && Swar.indexOf(head.bytes(), 0, end, 0) == end
                && Swar.skipAscii(head.bytes(), 0, end) > end / 2;
    }

    /** Reads a longer head for as long as it holds too few rows to judge. */
    private CsvLayout sniff() {
        for (int size = HEAD; ; size *= 4) {
            budget.checkpoint();
            FileHead head = FileHead.read(source, size, budget);
            int start = head.startsWith(0xEF, 0xBB, 0xBF) ? 3 : 0;
            Integer declared = declaredDelimiter(head, start);
            int skipped = Math.max(declared == null ? 0 : 1, Objects.requireNonNullElse(options.skipRows(), 0));
            for (int line = 0; line < skipped && start < head.length(); line++) {
                start = head.nextLine(start);
            }
            DialectSniffer dialects = new DialectSniffer(head, start, encoding, options);
            Dialect dialect = dialects.sniff(
                    options.delimiter() != null ? options.delimiter() : declared,
                    Names.fold(file.name()).contains(".tsv") ? '\t' : ',');
            SampleRow.Run run = dialects.rows(dialect);
            int filled = SampleRow.withoutEmpty(run.rows()).size();
            if (filled >= ENOUGH_ROWS || head.whole() || size >= Limits.CSV_FIELD_BYTES) {
                if (filled == 0) {
                    throw run.damage() != null
                            ? run.damage().in(file.name(), 1L + skipped)
                            : noRows(head, run, skipped);
                }
                return layout(run.rows(), dialect, skipped);
            }
        }
    }

    private Failure noRows(FileHead head, SampleRow.Run run, int skipped) {
        if (!head.whole() && run.rows().isEmpty() && options.skipRows() == null) {
            return new Failure(
                    SqlState.LIMIT_EXCEEDED,
                    ChunkDamage.place(file.name(), 1L + skipped)
                            + "the first row passes the limit of 16 MB. Check its line ends.");
        }
        int reached =
                run.rows().isEmpty() ? 0 : run.rows().get(run.rows().size() - 1).end();
        String problem = reached > 0 && reached < head.length()
                ? " starts with " + run.rows().size()
                        + " empty rows or more. Set skipRows to the lines above its table."
                : options.skipRows() != null
                        ? " has no rows after skipRows=" + skipped + ". Lower that setting."
                        : " is empty. A table needs at least a row of column names.";
        return new Failure(SqlState.UNREADABLE_FILE, file.name() + problem);
    }

    /** Returns the delimiter of a first line such as {@code sep=;}, which spreadsheets write, sometimes in quotes. */
    private static @Nullable Integer declaredDelimiter(FileHead head, int start) {
        byte[] bytes = head.bytes();
        int from = bytes[start] == '"' ? start + 1 : start;
        int end = head.lineEnd(start);
        int at = from + "sep=".length();
        if (at >= end || !Ascii.spells(bytes, from, at, "sep=") || !CsvOptions.canSeparate(bytes[at])) {
            return null;
        }
        for (int rest = at + 1; rest < end; rest++) {
            if (bytes[rest] != bytes[at] && bytes[rest] != '"' && bytes[rest] != ' ') {
                return null;
            }
        }
        return bytes[at] == '"' ? null : Integer.valueOf(bytes[at]);
    }

    private CsvLayout layout(List<SampleRow> rows, Dialect dialect, int skipped) {
        HeaderSniffer headers = new HeaderSniffer(rows, judge);
        int top = options.skipRows() != null ? headers.firstFilledRow() : headers.firstTableRow();
        for (SampleRow title : rows.subList(0, top)) {
            notices.add(title.skipped("a title", ". If it is part of the table, set skipRows."));
        }
        SampleRow first = rows.get(top);
        boolean header = options.header() != null ? options.header() : isHeader(first, headers.verdict(top));
        List<SampleRow> body = rows.subList(header ? top + 1 : top, rows.size());
        int usual = sizeOfMost(SampleRow.withoutEmpty(body));
        int start = header ? first.end() : first.start();
        int width = header
                ? width(first.used(), first.size(), start, dialect)
                : width(Math.max(first.used(), headers.width()), Math.max(first.size(), usual), start, dialect);
        if (width > Limits.COLUMNS) {
            throw new Failure(
                    SqlState.LIMIT_EXCEEDED,
                    file.name() + " has more than the limit of 10,000 columns. Check its line ends, or split it.");
        }
        notices.replaceAll(notice -> new Notice(1 + skipped + notice.line(), notice.text()));
        return new CsvLayout(
                file,
                source.isGzipped(),
                encoding,
                dialect,
                options.missing(),
                header,
                ColumnNames.of(header ? first.cells() : List.of(), width),
                Math.max(width, Math.max(first.size(), usual)),
                start,
                1 + skipped + (header ? first.nextLine() : first.line()),
                skipped + first.line(),
                mostlyValues(body, width),
                Footnotes.of(body, width, judge),
                notices);
    }

    /** Returns the number of fields that over half of the rows have, or 0. */
    private static int sizeOfMost(List<SampleRow> rows) {
        int size = SampleRow.commonestSize(rows, 1);
        int count = 0;
        for (SampleRow row : rows) {
            count += row.size() == size ? 1 : 0;
        }
        return 2 * count > rows.size() ? size : 0;
    }

    private BitSet mostlyValues(List<SampleRow> body, int width) {
        BitSet columns = new BitSet();
        for (int column = 0; column < width; column++) {
            columns.set(column, judge.of(body, column).isValue());
        }
        return columns;
    }

    private boolean isHeader(SampleRow first, HeaderSniffer.Verdict verdict) {
        if (verdict == HeaderSniffer.Verdict.DOUBTFUL_NAMES) {
            notices.add(new Notice(
                    first.line(), "read as column names, though some are values. If it is data, set header=false."));
        } else if (verdict == HeaderSniffer.Verdict.DOUBTFUL_DATA) {
            notices.add(new Notice(
                    first.line(), "read as data, as it is like the rows below. If it holds names, set header=true."));
        }
        return verdict.isHeader();
    }

    /** Returns the number of columns. Those between {@code least} and {@code most} count if they hold a value. */
    private int width(int least, int most, int start, Dialect dialect) {
        int width = least;
        if (least < most) {
            FileHead head = FileHead.read(source, start + 2 * ReadSizes.DEFAULT.smallFile(), budget);
            Tokenizer tokens =
                    new Tokenizer(Swar.copy(head.bytes(), start, head.length()), head.length() - start, dialect);
            try {
                while (width < most && tokens.next()) {
                    width = Math.max(width, Math.min(most, tokens.usedFields()));
                }
            } catch (ChunkDamage cutOrDamaged) {
                // The head may end inside a quoted field. True damage is reported when the rows are read.
                return width;
            }
        }
        return width;
    }
}
