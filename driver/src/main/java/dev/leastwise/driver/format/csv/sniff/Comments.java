package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.format.csv.text.Dialect;
import java.util.ArrayList;
import java.util.List;

/**
 * Tells comments within a table from rows that merely start with #, as colours, tags and issue numbers do.
 *
 * @param proven whether the first lines of the file hold a comment
 * @param hashKeys whether its first rows of data hold one that starts with #
 */
record Comments(ColumnShapes shapes, Dialect dialect, boolean proven, boolean hashKeys) {
    /** The rows that start with # are judged by the others, if there are any. */
    static Comments of(
            List<SampleRow> body, ColumnShapes ofAll, Dialect dialect, boolean above, CellShape.Judge judge) {
        List<SampleRow> others = Lists.filter(body, row -> !startsWithHash(row));
        ColumnShapes shapes = others.size() == body.size() || others.size() < 2
                ? ofAll
                : ColumnShapes.of(others, ofAll.width(), judge);
        Comments unproven = new Comments(shapes, dialect, false, false);
        boolean proven = above;
        boolean hashKeys = false;
        for (SampleRow row : body) {
            if (startsWithHash(row)) {
                boolean comment = unproven.include(row, judge);
                proven |= comment && (isProse(row, dialect) || shapes.holdsValues(0));
                hashKeys |= !comment && !shapes.holdsValues(0);
            }
        }
        return new Comments(shapes, dialect, proven, hashKeys);
    }

    /** Leaves out the plainest comments below the first row, so that they do not sway what is guessed from the rest. */
    static List<SampleRow> withoutPlainOnes(List<SampleRow> rows, Dialect dialect) {
        List<SampleRow> others = new ArrayList<>();
        for (SampleRow row : SampleRow.withoutEmpty(rows)) {
            if (!startsWithHash(row)) {
                others.add(row);
            }
        }
        int size = SampleRow.commonestSize(others, 1);
        List<SampleRow> kept = new ArrayList<>();
        for (SampleRow row : rows) {
            boolean plain = others.size() > 1
                    && row.start() > others.get(0).start()
                    && startsWithHash(row)
                    && (isProse(row, dialect)
                            ? row.size() != size || isSpaced(row, dialect)
                            : row.size() == 1 && size > 1);
            if (!plain) {
                kept.add(row);
            }
        }
        return kept;
    }

    boolean include(SampleRow row, CellShape.Judge judge) {
        if (!startsWithHash(row) || isSpreadsheetError(row)) {
            return false;
        }
        int fit = shapes.fit(row.cells(), 1, judge);
        boolean keyedByValue = shapes.holdsValues(0);
        boolean prose = isProse(row, dialect);
        if (!keyedByValue && fit > 0 && row.used() <= shapes.width()) {
            return false;
        } else if (row.size() < shapes.width() || row.used() > shapes.width()) {
            return prose || (!hashKeys && (row.size() == 1 || fit < 0));
        } else if (keyedByValue) {
            return prose || proven || (fit < 0 && isSpaced(row, dialect));
        }
        return prose && !hashKeys && shapes.width() > 1 && (proven || isSpaced(row, dialect));
    }

    static boolean startsWithHash(SampleRow row) {
        return row.cells().get(0).startsWith("#") && !row.isQuoted(0);
    }

    /** Returns whether the # stands apart from what follows. */
    static boolean isProse(SampleRow row, Dialect dialect) {
        String first = row.cell(0);
        return first.length() == 1
                ? row.used() == 1 || dialect.separates(' ')
                : first.charAt(1) == '#' || Character.isWhitespace(first.charAt(1));
    }

    /** Returns whether the delimiters of a row are the commas and spaces of a sentence. */
    static boolean isSpaced(SampleRow row, Dialect dialect) {
        return dialect.separates(' ') || (row.size() > 1 && row.cells().get(1).startsWith(" "));
    }

    /** Such as #N/A, #DIV/0!, #NAME?, and the #### of a column that was too narrow. */
    private static boolean isSpreadsheetError(SampleRow row) {
        String first = row.cell(0);
        return first.matches("(?i)#(N/?A|NAME\\?|[A-Z/0]+!)") || (row.used() > 1 && first.matches("#{4,}"));
    }
}
