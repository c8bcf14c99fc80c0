package dev.leastwise.driver.format.csv.sniff;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The shape of each column in some rows of data, against which another row can be held. */
record ColumnShapes(List<CellShape> shapes) {
    /** The most rows of units and the like between a header and its data. */
    static final int MOST_SUBHEADERS = 4;

    private static final int JUDGED_ROWS = 60;

    static ColumnShapes of(List<SampleRow> rows, int width, CellShape.Judge judge) {
        List<CellShape> shapes = new ArrayList<>();
        for (int column = 0; column < width; column++) {
            shapes.add(judge.of(rows, column));
        }
        return new ColumnShapes(shapes);
    }

    /** Judges the rows below one, from the first that has a value and without comments or copies of the header. If that first is not
     * near, no column holds values. */
    static ColumnShapes below(List<SampleRow> rows, int index, int width, CellShape.Judge judge) {
        List<SampleRow> below = SampleRow.withoutEmpty(rows.subList(index + 1, rows.size()));
        below.removeIf(row -> row.cell(0).startsWith("# "));
        for (SampleRow above : rows.subList(Math.max(0, index - MOST_SUBHEADERS), index + 1)) {
            below.removeIf(row -> row.repeats(above) && !judge.hasValue(row));
        }
        for (int first = 0; first < Math.min(below.size(), MOST_SUBHEADERS + 1); first++) {
            if (judge.hasValue(below.get(first))) {
                return of(below.subList(first, Math.min(below.size(), first + JUDGED_ROWS)), width, judge);
            }
        }
        return new ColumnShapes(Collections.nCopies(width, CellShape.TEXT));
    }

    int width() {
        return shapes.size();
    }

    boolean holdsValues(int column) {
        return shapes.get(column).isValue();
    }

    int valueColumns() {
        int count = 0;
        for (CellShape shape : shapes) {
            count += shape.isValue() ? 1 : 0;
        }
        return count;
    }

    /** Returns whether some value of a row has the very shape of its column. */
    boolean matchOne(SampleRow row, CellShape.Judge judge) {
        for (int column = 0; column < width(); column++) {
            if (holdsValues(column) && judge.of(row.cell(column)) == shapes.get(column)) {
                return true;
            }
        }
        return false;
    }

    /** Returns how many cells, from a column on, are values in columns of values; or -1 if one there is text. */
    int fit(List<String> cells, int from, CellShape.Judge judge) {
        int values = 0;
        for (int column = from; column < Math.min(cells.size(), width()); column++) {
            CellShape own = holdsValues(column) ? judge.of(cells.get(column).strip()) : CellShape.MISSING;
            if (own == CellShape.TEXT) {
                return -1;
            }
            values += own.isValue() ? 1 : 0;
        }
        return values;
    }
}
