package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Lists;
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
    private static final int LONGEST_PREAMBLE = 4 << 20;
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

    /** The dialect is guessed unless it is given. */
    public static CsvLayout sniff(DataFile file, CsvOptions options, @Nullable Dialect given, Work work) {
        try (Reservation scratch = new Reservation(work)) {
            TextEncoding encoding;
            try (CsvSource raw = new CsvSource(file, null)) {
                FileHead head = FileHead.read(raw, HEAD, scratch);
                encoding = TextEncoding.detect(head.bytes(), head.length(), options.encoding());
                refuseOtherFormats(file, head, encoding, raw.isCompressed());
            }
            try (CsvSource source = new CsvSource(file, encoding)) {
                return new LayoutSniffer(file, options, encoding, source, scratch).sniff(given);
            }
        }
    }

    private static void refuseOtherFormats(DataFile file, FileHead head, TextEncoding encoding, boolean unpacked) {
        int controls = 0;
        for (int at = 0; at < Math.min(head.length(), 1024); at++) {
            controls += head.bytes()[at] >= 0 && head.bytes()[at] < '\t' ? 1 : 0;
        }
        String problem = null;
        if (head.startsWith(0xD0, 0xCF, 0x11, 0xE0)) {
            problem = " is a workbook, not CSV. Save it as CSV.";
        } else if (head.startsWith('P', 'A', 'R', '1', 0x15)) {
            problem = unpacked
                    ? " holds Parquet, not CSV. Unpack it."
                    : " is Parquet, not CSV. Rename it to end in .parquet.";
        } else if (head.startsWith('P', 'K', 3, 4)
                || head.startsWith(0x1F, 0x8B)
                || head.startsWith(0x28, 0xB5, 0x2F, 0xFD)) {
            problem = " holds a workbook or another compressed file, not CSV. Unpack it.";
        } else if (head.startsWith(0xFD, '7', 'z', 'X', 'Z')
                || head.startsWith('7', 'z', 0xBC, 0xAF)
                || head.startsWith(4, 0x22, 0x4D, 0x18)) {
            problem = " is compressed with xz, 7-Zip or LZ4. Unpack it, or use gzip, zstd, bzip2 or zip.";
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
    private CsvLayout sniff(@Nullable Dialect given) {
        for (int size = HEAD; ; size *= 4) {
            budget.checkpoint();
            notices.clear();
            FileHead head = FileHead.read(source, size, budget);
            int start = head.startsWith(0xEF, 0xBB, 0xBF) ? 3 : 0;
            Integer declared = declaredDelimiter(head, start);
            int skipped = Math.max(declared == null ? 0 : 1, Objects.requireNonNullElse(options.skipRows(), 0));
            start = head.skipLines(start, skipped);
            DialectSniffer dialects = new DialectSniffer(
                    head,
                    start,
                    encoding,
                    options,
                    options.delimiter() != null ? options.delimiter() : declared,
                    favourite());
            int comments = 0;
            if (options.skipRows() == null && !options.has(CsvOptions.COMMENT)) {
                CommentPreamble preamble = new CommentPreamble(head, start);
                if (preamble.crowdsOutTable() && size < LONGEST_PREAMBLE) {
                    continue;
                }
                comments = preamble.lines(dialects, judge);
            }
            if (comments > 0) {
                notices.add(new Notice(
                        1L + skipped,
                        "skipped " + (comments == 1 ? "a line" : comments + " lines")
                                + " of comments. If the table starts higher, set skipRows."));
                skipped += comments;
                dialects = dialects.from(head.skipLines(start, comments));
            }
            Dialect dialect = given != null ? given : dialects.sniff();
            SampleRow.Run run = dialects.rows(dialect);
            int filled = SampleRow.withoutEmpty(run.rows()).size();
            if (filled >= ENOUGH_ROWS || head.whole() || size >= Limits.CSV_FIELD_BYTES) {
                if (filled == 0) {
                    throw run.damage() != null
                            ? run.damage().in(file.name(), 1L + skipped)
                            : noRows(head, run, skipped);
                }
                List<Dialect> rivals =
                        given != null ? List.of() : dialects.quoting().rivals(dialect, run.rows());
                return layout(run.rows(), dialect, rivals, skipped, comments > 0);
            }
        }
    }

    private int favourite() {
        String name = Names.fold(file.name());
        return name.contains(".tsv") ? '\t' : name.contains(".psv") ? '|' : ',';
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

    private CsvLayout layout(
            List<SampleRow> rows, Dialect dialect, List<Dialect> rivals, int skipped, boolean commented) {
        TableTop top = new TableTop(rows, dialect, options, judge);
        boolean header = top.header() != CsvLayout.Header.ABSENT;
        List<String> written = header ? top.names() : options.hints().names();
        List<SampleRow> body = top.body();
        int fields = Math.max(top.first().size(), sizeOfMost(SampleRow.withoutEmpty(body)));
        int width = header
                ? width(top.leastWidth(), written.size(), top.dataStart(), dialect)
                : width(Math.max(top.leastWidth(), written.size()), fields, top.dataStart(), dialect);
        if (width > Limits.COLUMNS) {
            throw new Failure(
                    SqlState.LIMIT_EXCEEDED,
                    file.name() + " has more than the limit of 10,000 columns. Check its line ends, or split it.");
        }
        for (Notice notice : top.notices()) {
            notices.add(new Notice(1 + skipped + notice.line(), notice.text()));
        }
        for (String remark : List.of(
                source.remark(), options.hints().doubt(), QuotingSniffer.doubt(dialect, top.first(), options))) {
            if (!remark.isEmpty()) {
                notices.add(new Notice(1L + skipped + top.first().line(), remark));
            }
        }
        List<String> names = ColumnNames.of(written, width);
        ColumnShapes shapes = ColumnShapes.of(body, width, judge);
        Comments comments = options.has(CsvOptions.COMMENT)
                ? null
                : Comments.of(
                        Lists.filter(rows, row -> row.start() >= top.dataStart()), shapes, dialect, commented, judge);
        return new CsvLayout(
                file,
                source.isCompressed(),
                encoding,
                dialect,
                rivals,
                options.missing(),
                top.header(),
                names,
                header ? names : ColumnNames.of(top.first().cells(), width),
                Math.max(width, fields),
                top.dataStart(),
                1 + skipped + top.dataLine(),
                skipped + top.first().line(),
                top.units().size(),
                mostlyValues(body, shapes),
                new Intruders(top.repeatableRows(shapes), comments),
                new SwallowedRows(
                        shapes, dialect.delimiter(), options.has(CsvOptions.QUOTE) ? Dialect.NONE : dialect.quote()),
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

    private BitSet mostlyValues(List<SampleRow> body, ColumnShapes shapes) {
        BitSet columns = new BitSet();
        for (int column = 0; column < shapes.width(); column++) {
            columns.set(column, shapes.holdsValues(column) || judge.holdsPercentages(body, column));
        }
        return columns;
    }

    /** Returns the number of columns. Those between {@code least} and {@code most} count if they hold a value. */
    private int width(int least, int most, int start, Dialect dialect) {
        int width = least;
        if (least < most) {
            FileHead head = FileHead.read(source, start + 2 * ReadSizes.DEFAULT.smallFile(), budget);
            Tokenizer tokens =
                    Tokenizer.of(Swar.copy(head.bytes(), start, head.length()), head.length() - start, dialect);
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
