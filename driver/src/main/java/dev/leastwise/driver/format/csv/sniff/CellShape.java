package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.format.csv.text.Ascii;
import dev.leastwise.driver.format.csv.value.MissingValues;
import dev.leastwise.driver.format.csv.value.NumberReader;
import dev.leastwise.driver.format.csv.value.TimeReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
                // Percentages are as often names, as in min, 25%, 50%.
                return isPercentage(cell) ? TEXT : NUMBER;
            } else if (time.parse(bytes, 0, to)) {
                return TEMPORAL;
            }
            return Ascii.spells(bytes, 0, to, "true") || Ascii.spells(bytes, 0, to, "false") ? BOOLEAN : TEXT;
        }

        boolean hasValue(SampleRow row) {
            for (int column = 0; column < row.size(); column++) {
                if (of(row.cell(column)).isValue()) {
                    return true;
                }
            }
            return false;
        }

        /** Returns the number in a cell, or NaN. */
        double number(String cell) {
            NumberReader number = reader(cell);
            return number == null ? Double.NaN : number.toDouble();
        }

        public boolean isPercentage(String cell) {
            NumberReader number = cell.indexOf('%') < 0 ? null : reader(cell);
            return number != null && number.isPercentage;
        }

        private @Nullable NumberReader reader(String cell) {
            byte[] bytes = cell.getBytes(StandardCharsets.UTF_8);
            if (bytes.length == 0) {
                return null;
            }
            return point.parse(bytes, 0, bytes.length) ? point : comma.parse(bytes, 0, bytes.length) ? comma : null;
        }

        /** Returns whether a column has percentages, and three in four of its values are those or numbers. */
        boolean holdsPercentages(List<SampleRow> rows, int column) {
            int percentages = 0;
            for (SampleRow row : rows) {
                percentages += isPercentage(row.cell(column)) ? 1 : 0;
            }
            int values = 0;
            int numbers = percentages;
            for (int i = 0; percentages > 0 && i < rows.size(); i++) {
                CellShape shape = of(rows.get(i).cell(column));
                values += shape == MISSING ? 0 : 1;
                numbers += shape == NUMBER ? 1 : 0;
            }
            return percentages > 0 && 4 * numbers >= 3 * values;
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
