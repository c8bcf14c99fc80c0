package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.format.csv.text.Ascii;
import dev.leastwise.driver.format.csv.value.MissingValues;
import dev.leastwise.driver.format.csv.value.NumberReader;
import dev.leastwise.driver.format.csv.value.TimeReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The broad kind of one cell, for telling headers, titles and footnotes from data. */
public enum CellShape {
    MISSING,
    BOOLEAN,
    /** Also codes of digits, and amounts of money. */
    NUMBER,
    TEMPORAL,
    TEXT;

    boolean isValue() {
        return this != MISSING && this != TEXT;
    }

    /** Tells the shapes of cells. For one thread. */
    public static final class Judge {
        private final MissingValues missing;
        private final NumberReader point = new NumberReader('.', true);
        private final NumberReader comma = new NumberReader(',', true);
        private final TimeReader time = new TimeReader();

        public Judge(MissingValues missing) {
            this.missing = missing;
        }

        CellShape of(String cell) {
            byte[] bytes = cell.getBytes(StandardCharsets.UTF_8);
            int to = bytes.length;
            if (missing.isNull(bytes, 0, to) || missing.isMarker(bytes, 0, to)) {
                return MISSING;
            } else if (point.parse(bytes, 0, to) || comma.parse(bytes, 0, to)) {
                return NUMBER;
            } else if (time.parse(bytes, 0, to)) {
                return TEMPORAL;
            }
            return Ascii.spells(bytes, 0, to, "true") || Ascii.spells(bytes, 0, to, "false") ? BOOLEAN : TEXT;
        }

        /** Returns whether a cell is digits that are text by design, such as 007. */
        public boolean isCode(String cell) {
            byte[] bytes = cell.getBytes(StandardCharsets.UTF_8);
            return bytes.length > 0 && point.parse(bytes, 0, bytes.length) && !point.isAmount;
        }

        /** Returns the shape of three in four of a column's values, or TEXT if they are mixed. */
        CellShape of(List<SampleRow> rows, int column) {
            List<CellShape> shapes = new ArrayList<>();
            for (SampleRow row : rows) {
                shapes.add(of(row.cell(column)));
            }
            int values = rows.size() - Collections.frequency(shapes, MISSING);
            for (CellShape shape : List.of(BOOLEAN, NUMBER, TEMPORAL)) {
                if (values > 0 && 4 * Collections.frequency(shapes, shape) >= 3 * values) {
                    return shape;
                }
            }
            return values == 0 ? MISSING : TEXT;
        }
    }
}
