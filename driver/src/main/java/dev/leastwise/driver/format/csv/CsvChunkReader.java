package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.csv.sniff.CellShape;
import dev.leastwise.driver.format.csv.sniff.CsvLayout;
import dev.leastwise.driver.format.csv.text.Ascii;
import dev.leastwise.driver.format.csv.text.ChunkDamage;
import dev.leastwise.driver.format.csv.text.CsvChunk;
import dev.leastwise.driver.format.csv.text.Notice;
import dev.leastwise.driver.format.csv.text.Swar;
import dev.leastwise.driver.format.csv.text.TextEncoding;
import dev.leastwise.driver.format.csv.text.Tokenizer;
import dev.leastwise.driver.format.csv.value.CellReader;
import dev.leastwise.driver.format.csv.value.ChunkColumn;
import dev.leastwise.driver.format.csv.value.TextParser;
import dev.leastwise.driver.format.csv.value.TypeEvidence;
import dev.leastwise.driver.format.csv.value.ValueParser;
import dev.leastwise.engine.Budget;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads some columns from one chunk after another, reusing its buffers. For one thread. */
final class CsvChunkReader {
    /**
     * What a chunk holds. Lines count from 0 at its start.
     *
     * @param columns the values, or nothing if only evidence is gathered
     * @param strays by column, the cell that made text of what is mostly not
     * @param legacyLine the first line that was guessed to be Windows-1252, or -1
     */
    record Result(
            int rows,
            int lines,
            List<Column> columns,
            List<Notice> notices,
            Map<Integer, Notice> strays,
            int legacyLine) {}

    final CsvChunk chunk = new CsvChunk();

    private final CsvLayout layout;
    private final List<WantedColumn> wanted;
    private final boolean doubting;
    private final Budget budget;
    private final CellGrid grid;
    private final CsvChunk mended = new CsvChunk();
    private final CellReader strictCells;
    private final CellReader lenientCells;
    private final ValueParser values;
    private final List<TypeEvidence> evidence = new ArrayList<>();
    private @Nullable TextParser texts;

    /** Buffers are reserved in {@code budget}. A reader that is {@code doubting} may throw a {@link QuotingDoubt}. */
    CsvChunkReader(CsvLayout layout, List<WantedColumn> wanted, boolean doubting, Budget budget) {
        this.doubting = doubting;
        this.layout = layout;
        this.wanted = wanted;
        this.budget = budget;
        int[] columns = new int[wanted.size()];
        for (int place = 0; place < columns.length; place++) {
            columns[place] = wanted.get(place).column();
            evidence.add(wanted.get(place).known().copy());
        }
        this.grid = new CellGrid(layout, columns, budget);
        this.strictCells = new CellReader(layout.missing(), false);
        this.lenientCells = new CellReader(layout.missing(), true);
        this.values = new ValueParser(layout.missing(), budget);
    }

    /** Returns, for each column, what was known together with what this reader has seen. */
    List<TypeEvidence> evidence() {
        return evidence;
    }

    /** Reads {@link #chunk}. Values are made only if there is an {@code owner} to reserve them in. */
    Result read(@Nullable Budget owner) {
        int legacyLine = findCells();
        List<Column> columns = new ArrayList<>();
        Map<Integer, Notice> strays = new HashMap<>();
        for (int place = 0; place < wanted.size(); place++) {
            WantedColumn column = wanted.get(place);
            TypeEvidence seen = evidence.get(place);
            boolean wasText = seen.provesText();
            if (owner == null || column.reading().isText()) {
                values.survey(grid.cells(place), column.reading(), cellReader(column), seen);
            }
            if (owner != null) {
                columns.add(parse(place, owner));
            }
            if (column.rules().forced() != null && !column.rules().choose(seen).fits()) {
                throw blame(place, cells -> !column.rules().choose(cells).fits(), misfit(column));
            }
            if (!wasText && seen.provesText() && layout.mostlyValues().get(column.column())) {
                strays.put(column.column(), stray(place));
            }
        }
        return new Result(grid.rows(), grid.lines(), columns, grid.notices(), strays, legacyLine);
    }

    private Column parse(int place, Budget owner) {
        WantedColumn column = wanted.get(place);
        if (!column.reading().isText()) {
            return values.parse(grid.cells(place), column.reading(), cellReader(column), evidence.get(place), owner);
        }
        texts = texts != null ? texts : new TextParser(layout.missing());
        return texts.parse(grid.cells(place), owner);
    }

    /** Returns the notice on the cell that proves a column to be text. It is silent on a code, which is meant to be. */
    private Notice stray(int place) {
        int row = firstRow(place, TypeEvidence::provesText);
        String cell = row < grid.rows() ? grid.cells(place).text(row).strip() : "";
        CellShape.Judge judge = new CellShape.Judge(layout.missing());
        String text = describe(place, row)
                + (judge.isPercentage(cell)
                        ? " is a percentage, so the whole column is text, and sorts as text. Set types to DOUBLE to read 5% as 5."
                        : " makes the whole column text. If it should not be, set nullValues or types.");
        return new Notice(line(row), judge.isCode(cell) ? "" : text);
    }

    static String misfit(WantedColumn column) {
        return "does not fit " + column.rules().forced()
                + ", which types gives it. Change types, or list it in nullValues.";
    }

    /** Returns the damage at the first cell of the last chunk that makes the evidence {@code wrong}. */
    ChunkDamage blame(int place, Predicate<TypeEvidence> wrong, String problem) {
        int row = firstRow(place, wrong);
        return new ChunkDamage(SqlState.BAD_CONVERSION, line(row), describe(place, row) + " " + problem);
    }

    /** Returns the number of rows if it takes a cell of an earlier chunk as well, so that no single one is to blame. */
    private int firstRow(int place, Predicate<TypeEvidence> wrong) {
        WantedColumn column = wanted.get(place);
        ChunkColumn cells = grid.cells(place);
        TypeEvidence seen = column.known().copy();
        int row = 0;
        for (; row < cells.rows(); row++) {
            cellReader(column).read(cells.bytes(), cells.from(row), cells.to(row), seen);
            if (wrong.test(seen)) {
                break;
            }
        }
        return row;
    }

    private int line(int row) {
        return row < grid.rows() ? grid.line(row) : 0;
    }

    private String describe(int place, int row) {
        String value = row < grid.rows() ? ChunkDamage.excerpt(grid.cells(place).text(row)) : "a value from here on";
        return value + " in column " + ChunkDamage.excerpt(wanted.get(place).name());
    }

    private CellReader cellReader(WantedColumn column) {
        return column.rules().forced() != null ? lenientCells : strictCells;
    }

    /** Fills the grid, and returns the first line that was guessed to be Windows-1252, or -1. */
    private int findCells() {
        if (chunk.overlong) {
            throw doubting ? new QuotingDoubt(chunk.end) : Tokenizer.overlong(0);
        }
        TextEncoding encoding = layout.encoding();
        int legacy = encoding.nextLegacyByte(chunk.bytes, 0, chunk.length);
        if (legacy == chunk.length) {
            fillGrid(chunk.bytes, chunk.length);
            return -1;
        }
        int line = Ascii.lineEnds(chunk.bytes, 0, legacy);
        if (encoding.declared() && encoding.charset().equals(StandardCharsets.UTF_8)) {
            throw new ChunkDamage(SqlState.BAD_DATA, line, "the text is not UTF-8. Change encoding, or leave it out.");
        }
        mended.ensure((int) Math.min(3L * chunk.length, Limits.LOADED_ROWS - Swar.SLACK), budget);
        fillGrid(mended.bytes, encoding.mend(chunk.bytes, 0, chunk.length, mended.bytes));
        return encoding.declared() ? -1 : line;
    }

    private void fillGrid(byte[] text, int length) {
        try {
            grid.read(text, length, chunk.last);
        } catch (ChunkDamage damage) {
            if (doubting) {
                throw new QuotingDoubt(chunk.end);
            }
            throw layout.encoding().mayHideMarks(chunk.bytes, chunk.length, layout.dialect())
                    ? damage.withAdvice(
                            " The file is not UTF-8, and half of a character may have been taken for a delimiter: set encoding, such as cp932, GBK or Big5.")
                    : damage;
        }
        if (doubting && grid.isMisquoted()) {
            throw new QuotingDoubt(chunk.end);
        }
    }
}
