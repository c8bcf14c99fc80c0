package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.common.Names;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row of names below the row that was first taken for the header. What is above it may be a preamble as wide as the
 * table; or it may itself be data, with words for its numbers.
 *
 * @param header the place of the lower names among the rows
 * @param certain whether anything besides those names shows a preamble
 */
record WidePreamble(int header, boolean certain) {
    private static final int MOST_ROWS = 60;

    /** What a first column of numbers or dates is called. */
    private static final String KEY_NAME =
            "(?is)(.*[^a-z])?(date|time|datetime|(time)?stamp|day|month|year|id|index|datum|zeit|fecha)([^a-z].*)?";

    /** Returns null if there are no such names below {@code top}. */
    static @Nullable WidePreamble find(List<SampleRow> rows, int top, CellShape.Judge judge) {
        SampleRow first = rows.get(top);
        WidePreamble found = null;
        for (int i = top + 1; i < Math.min(rows.size() - 1, top + MOST_ROWS); i++) {
            SampleRow row = rows.get(i);
            if (row.filled() < 2 || !isNames(row, judge) || row.repeats(first) || !headsEnough(rows, top, i)) {
                continue;
            }
            ColumnShapes shapes = ColumnShapes.below(rows, i, row.used(), judge);
            if (shapes.valueColumns() == 0 || UnitRows.spellsUnits(row)) {
                continue;
            } else if (holdData(rows.subList(top, i), row.size(), shapes, judge)) {
                break;
            } else if (shapes.holdsValues(0)
                    && row.cell(0).matches(KEY_NAME)
                    && !first.cell(0).matches(KEY_NAME)) {
                return new WidePreamble(i, true);
            }
            boolean labelled = judge.hasValue(first) || first.cell(0).endsWith(":");
            boolean setApart = first.used() != row.used()
                    || (rows.get(i - 1).isEmpty() && !rows.get(i + 1).isEmpty());
            boolean strong = shapes.valueColumns() > 1;
            if (strong || labelled) {
                found = new WidePreamble(i, strong ? labelled || setApart : row.used() > 2);
            } else if (i == top + 1 && differsInCase(row, rows.subList(i + 1, rows.size()))) {
                found = new WidePreamble(i, false);
            }
        }
        return found;
    }

    /** Returns whether a row is hardly anything but a header. */
    static boolean isPlainHeader(List<SampleRow> rows, int index, CellShape.Judge judge) {
        SampleRow row = rows.get(index);
        if (!isNames(row, judge)) {
            return false;
        }
        ColumnShapes shapes = ColumnShapes.below(rows, index, row.used(), judge);
        return (shapes.holdsValues(0) || shapes.valueColumns() > 1) && !UnitRows.spellsUnits(row);
    }

    /** Names differ, and only the first may be blank. A cell such as {@code <0.1} is a measurement. */
    private static boolean isNames(SampleRow row, CellShape.Judge judge) {
        for (int column = row.cell(0).isEmpty() ? 1 : 0; column < row.used(); column++) {
            String cell = row.cell(column);
            if (judge.of(cell) != CellShape.TEXT || cell.startsWith("<") || cell.startsWith(">")) {
                return false;
            }
        }
        return row.distinct() == row.filled() && !Comments.startsWithHash(row) && !UnitRows.isRule(row);
    }

    /** Returns whether a row is in lower case, above a first column of capitalised words. */
    private static boolean differsInCase(SampleRow row, List<SampleRow> below) {
        return row.cells().stream().allMatch(cell -> cell.equals(Names.fold(cell)))
                && SampleRow.withoutEmpty(below).stream()
                        .allMatch(other -> !other.cell(0).equals(Names.fold(other.cell(0))));
    }

    /** A small table at the end of a file does not make a preamble of the one above it. */
    private static boolean headsEnough(List<SampleRow> rows, int top, int index) {
        int size = rows.get(index).size();
        int below = 0;
        for (SampleRow row : rows.subList(index + 1, rows.size())) {
            below += row.size() == size ? 1 : 0;
        }
        return below > 0 && (size >= rows.get(top).size() || below >= index - top);
    }

    private static boolean holdData(List<SampleRow> rows, int size, ColumnShapes shapes, CellShape.Judge judge) {
        for (SampleRow row : rows) {
            if (row.size() == size && shapes.fit(row.cells(), 0, judge) > 0 && shapes.matchOne(row, judge)) {
                return true;
            }
        }
        return false;
    }
}
