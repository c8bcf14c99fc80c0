package dev.leastwise.driver.csv;

import dev.leastwise.driver.base.Limits;
import dev.leastwise.driver.base.SqlState;
import dev.leastwise.driver.column.Column;
import dev.leastwise.engine.Budget;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads some columns from one chunk after another, reusing its buffers. For one thread. */
final class ChunkReader {
    /**
     * What a chunk holds. Lines count from 0 at its start.
     *
     * @param columns the values, or nothing if only evidence is gathered
     * @param legacyLine the first line that was guessed to be Windows-1252, or -1
     */
    record Result(int rows, int lines, List<Column> columns, List<Notice> notices, int legacyLine) {}

    final Chunk chunk = new Chunk();

    private final Layout layout;
    private final List<Wanted> wanted;
    private final Budget budget;
    private final Grid grid;
    private final Chunk mended = new Chunk();
    private final CellReader strictCells;
    private final CellReader lenientCells;
    private final ValueParser values;
    private final List<Evidence> evidence = new ArrayList<>();
    private @Nullable TextParser texts;

    /** Buffers are reserved in {@code budget}. */
    ChunkReader(Layout layout, List<Wanted> wanted, Budget budget) {
        this.layout = layout;
        this.wanted = wanted;
        this.budget = budget;
        int[] columns = new int[wanted.size()];
        for (int place = 0; place < columns.length; place++) {
            columns[place] = wanted.get(place).column();
            evidence.add(wanted.get(place).known().copy());
        }
        this.grid = new Grid(layout, columns, budget);
        this.strictCells = new CellReader(layout.missing(), false);
        this.lenientCells = new CellReader(layout.missing(), true);
        this.values = new ValueParser(layout.missing(), budget);
    }

    /** Returns, for each column, what was known together with what this reader has seen. */
    List<Evidence> evidence() {
        return evidence;
    }

    /** Reads {@link #chunk}. Values are made only if there is an {@code owner} to reserve them in. */
    Result read(@Nullable Budget owner) {
        int legacyLine = findCells();
        List<Column> columns = new ArrayList<>();
        for (int place = 0; place < wanted.size(); place++) {
            Wanted column = wanted.get(place);
            Cells cells = grid.cells(place);
            Evidence seen = evidence.get(place);
            if (owner == null || column.reading().isText()) {
                values.survey(cells, column.reading(), cellReader(column), seen);
            }
            if (owner != null && column.reading().isText()) {
                texts = texts != null ? texts : new TextParser(layout.missing());
                columns.add(texts.parse(cells, owner));
            } else if (owner != null) {
                columns.add(values.parse(cells, column.reading(), cellReader(column), seen, owner));
            }
            if (column.rules().forced() != null && !column.rules().choose(seen).fits()) {
                throw blame(place, choice -> !choice.fits(), misfit(column));
            }
        }
        return new Result(grid.rows(), grid.lines(), columns, grid.notices(), legacyLine);
    }

    static String misfit(Wanted column) {
        return "does not fit " + column.rules().forced()
                + ", which types gives it. Change types, or list it in nullValues.";
    }

    /** Returns the damage at the first cell of the last chunk that leads to a {@code wrong} choice. */
    Damage blame(int place, Predicate<TypeRules.Choice> wrong, String problem) {
        Wanted column = wanted.get(place);
        Cells cells = grid.cells(place);
        Evidence seen = column.known().copy();
        int row = 0;
        for (; row < cells.rows(); row++) {
            cellReader(column).read(cells.bytes(), cells.from(row), cells.to(row), seen);
            if (wrong.test(column.rules().choose(seen))) {
                break;
            }
        }
        // Where it takes a cell of an earlier chunk as well, no single one is to blame.
        String value = row < cells.rows() ? Damage.excerpt(cells.text(row)) : "a value from here on";
        int line = row < cells.rows() ? grid.line(row) : 0;
        return new Damage(
                SqlState.BAD_CONVERSION, line, value + " in column " + Damage.excerpt(column.name()) + " " + problem);
    }

    private CellReader cellReader(Wanted column) {
        return column.rules().forced() != null ? lenientCells : strictCells;
    }

    /** Fills the grid, and returns the first line that was guessed to be Windows-1252, or -1. */
    private int findCells() {
        TextEncoding encoding = layout.encoding();
        int legacy = encoding.nextLegacyByte(chunk.bytes, 0, chunk.length);
        if (legacy == chunk.length) {
            grid.read(chunk.bytes, chunk.length, chunk.last);
            return -1;
        }
        int line = Ascii.lineEnds(chunk.bytes, 0, legacy);
        if (encoding.declared() && encoding.charset().equals(StandardCharsets.UTF_8)) {
            throw new Damage(SqlState.BAD_DATA, line, "the text is not UTF-8. Change encoding, or leave it out.");
        }
        mended.ensure((int) Math.min(3L * chunk.length, Limits.LOADED_ROWS - Swar.SLACK), budget);
        grid.read(mended.bytes, encoding.mend(chunk.bytes, 0, chunk.length, mended.bytes), chunk.last);
        return encoding.declared() ? -1 : line;
    }
}
