package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.format.csv.text.Ascii;
import java.util.ArrayList;
import java.util.List;

/** Finds where the table starts among the first rows of a file, and whether it starts with names. */
final class HeaderSniffer {
    private static final int MOST_TITLE_ROWS = 60;
    private static final int JUDGED_ROWS = 60;

    /** What a row is, judged against those below it. */
    enum Verdict {
        /** Text above numbers or dates. */
        NAMES,
        /** Names, although some of them look like the values below. */
        DOUBTFUL_NAMES,
        /** Text above text, which is a header by convention. */
        TEXT,
        /** Text that is like the text below. */
        DOUBTFUL_DATA,
        DATA;

        boolean isHeader() {
            return this == NAMES || this == DOUBTFUL_NAMES || this == TEXT;
        }
    }

    private final List<SampleRow> rows;
    private final CellShape.Judge judge;

    /** The usual number of fields, without those that are always empty. */
    private final int width;

    /** At least one of the rows is not empty. */
    HeaderSniffer(List<SampleRow> rows, CellShape.Judge judge) {
        this.rows = rows;
        this.judge = judge;
        List<SampleRow> filled = SampleRow.withoutEmpty(rows);
        int size = Math.max(1, SampleRow.commonestSize(filled, 2));
        int used = 1;
        for (SampleRow row : filled) {
            used = row.size() == size ? Math.max(used, row.used()) : used;
        }
        this.width = used;
    }

    int width() {
        return width;
    }

    int firstFilledRow() {
        int first = 0;
        while (rows.get(first).isEmpty()) {
            first++;
        }
        return first;
    }

    /** Returns the first row of the table, which is below any titles. */
    int firstTableRow() {
        int top = belowTitles();
        return top + 1 < rows.size() && groupsNames(top) ? top + 1 : top;
    }

    /** Returns whether a row labels groups of columns, which the next row names one by one. */
    private boolean groupsNames(int index) {
        return rows.get(index + 1).distinct() > rows.get(index).distinct()
                && rows.get(index).size() >= width
                && isFull(rows.get(index + 1))
                && verdict(index + 1) == Verdict.NAMES;
    }

    private int belowTitles() {
        int first = firstFilledRow();
        int limit = Math.min(rows.size(), first + MOST_TITLE_ROWS);
        int full = first;
        while (full < limit && !isFull(rows.get(full))) {
            full++;
        }
        int afterGap = namesAfterGap(first, full);
        if (afterGap >= 0) {
            return afterGap;
        }
        if (full == first || full == limit) {
            return first;
        }
        Verdict verdict = verdict(full);
        if (verdict == Verdict.NAMES && !areNames(rows.get(first), full)) {
            return full;
        }
        boolean setApart = verdict.isHeader()
                && rows.get(full - 1).isEmpty()
                && rows.get(first).size() != width;
        int start = first;
        while (start < full && (setApart || isTitle(rows.get(start), verdict.isHeader() || followedByNames(start)))) {
            start++;
        }
        return start;
    }

    /** A header whose last names are blank is not a title, even above a row of units. */
    private boolean areNames(SampleRow row, int full) {
        return row.size() >= width
                && 3 * row.filled() > 2 * width
                && !rows.get(full - 1).isEmpty();
    }

    /** In a narrow table a title can fill a row. It shows by the empty row, and the names, that follow it. */
    private int namesAfterGap(int first, int full) {
        for (int i = full + 2; width <= 2 && i < Math.min(rows.size(), first + 6); i++) {
            if (rows.get(i - 1).isEmpty() && isFull(rows.get(i))) {
                return verdict(i) == Verdict.NAMES && judge.of(rows.get(i - 2).cell(0)) == CellShape.TEXT ? i : -1;
            }
        }
        return -1;
    }

    private boolean followedByNames(int index) {
        int next = index + 1;
        while (next < rows.size() && rows.get(next).filled() <= 1) {
            next++;
        }
        return next < rows.size() && verdict(next) == Verdict.NAMES;
    }

    private boolean isFull(SampleRow row) {
        return row.used() >= width && 2 * row.filled() > width && !(isComment(row) && row.size() != width);
    }

    private static boolean isComment(SampleRow row) {
        return row.cell(0).startsWith("#");
    }

    private boolean isTitle(SampleRow row, boolean aboveHeader) {
        if (row.isEmpty() || (row.size() < width && isComment(row))) {
            return true;
        }
        boolean lone = row.filled() == 1 && judge.of(row.cell(row.used() - 1)) != CellShape.NUMBER;
        if (row.size() < width) {
            return lone || (aboveHeader && 2 * row.filled() <= width);
        }
        return aboveHeader && lone && (row.used() == 1 || width > 2);
    }

    Verdict verdict(int index) {
        SampleRow row = rows.get(index);
        List<SampleRow> body = new ArrayList<>();
        for (SampleRow below : rows.subList(index + 1, Math.min(rows.size(), index + 1 + JUDGED_ROWS))) {
            boolean note = width > 1 && below.used() == 1 && judge.of(below.cell(0)) == CellShape.TEXT;
            if (!below.isEmpty() && !note && !below.repeats(row)) {
                body.add(below);
            }
        }
        int names = 0;
        int values = 0;
        for (int column = 0; column < row.size(); column++) {
            CellShape own = judge.of(row.cell(column));
            CellShape below = own == CellShape.MISSING ? own : judge.of(body, column);
            if (below.isValue() && own != below) {
                names++;
            } else if (own.isValue() && (below != CellShape.TEXT || hasShape(body, column, own))) {
                values++;
            }
        }
        if (values > 0) {
            Verdict numbered = new NumberedHeader(row, body, judge).verdict(names > 0);
            if (numbered != null) {
                return numbered;
            }
            return names >= values ? Verdict.DOUBTFUL_NAMES : names > 0 ? Verdict.DOUBTFUL_DATA : Verdict.DATA;
        }
        return names > 0
                ? Verdict.NAMES
                : resembles(row, body) || hasLonePercentage(row, body) ? Verdict.DOUBTFUL_DATA : Verdict.TEXT;
    }

    /** Several percentages may be names, but one above its like is a value. */
    private boolean hasLonePercentage(SampleRow row, List<SampleRow> body) {
        int count = 0;
        for (int column = 0; column < row.size(); column++) {
            count += judge.isPercentage(row.cell(column)) && judge.holdsPercentages(body, column) ? 1 : 0;
        }
        return count == 1;
    }

    private boolean hasShape(List<SampleRow> body, int column, CellShape shape) {
        return body.stream().anyMatch(row -> judge.of(row.cell(column)) == shape);
    }

    /** Returns whether a row of text recurs in its columns, or has the pattern of their codes or addresses. */
    private static boolean resembles(SampleRow row, List<SampleRow> body) {
        int recurrences = 0;
        for (int column = 0; column < row.size(); column++) {
            String cell = row.cell(column);
            String pattern = pattern(cell);
            boolean coded = body.size() > 1 && (pattern.contains("99") || pattern.contains("a@a"));
            for (SampleRow below : body) {
                recurrences += !cell.isEmpty() && cell.equals(below.cell(column)) ? 1 : 0;
                coded = coded && pattern.equals(pattern(below.cell(column)));
            }
            if (coded) {
                return true;
            }
        }
        return recurrences > 1;
    }

    /** Returns a cell with 9 for each digit, and one "a" for each run of letters. */
    private static String pattern(String cell) {
        StringBuilder pattern = new StringBuilder();
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (!Character.isLetter(c)) {
                pattern.append(Ascii.isDigit(c) ? '9' : c);
            } else if (i == 0 || !Character.isLetter(cell.charAt(i - 1))) {
                pattern.append('a');
            }
        }
        return pattern.toString();
    }
}
