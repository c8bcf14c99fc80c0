package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.format.csv.text.Ascii;
import dev.leastwise.driver.format.csv.text.Dialect;
import java.util.ArrayList;
import java.util.List;

/**
 * The lines at the top of a file that start with #. They are found before any field is cut, so that their number,
 * delimiters and quotes do not matter. A header or rows of data may start with # too, and end them.
 */
final class CommentPreamble {
    private final FileHead head;

    /** Where each line starts, empty ones included. */
    private final List<Integer> starts = new ArrayList<>();

    private int end;
    private int lastComment = -1;

    CommentPreamble(FileHead head, int start) {
        this.head = head;
        byte[] bytes = head.bytes();
        for (end = start;
                end < head.length() && (bytes[end] == '#' || Ascii.isLineEnd(bytes[end]));
                end = head.nextLine(end)) {
            lastComment = bytes[end] == '#' ? starts.size() : lastComment;
            starts.add(end);
        }
    }

    /** Returns whether the comments leave too little of the head to judge the table by. */
    boolean crowdsOutTable() {
        return !head.whole()
                && lastComment >= 0
                && 2 * end > head.length()
                && " #".indexOf(head.bytes()[starts.get(0) + 1]) >= 0;
    }

    /** Returns the number of lines that are not part of the table. */
    int lines(DialectSniffer dialects, CellShape.Judge judge) {
        if (lastComment < 0) {
            return 0;
        }
        DialectSniffer below = dialects.from(end);
        Dialect dialect = below.sniff();
        List<SampleRow> rows = Comments.withoutPlainOnes(below.rows(dialect).rows(), dialect);
        if (SampleRow.withoutEmpty(rows).size() < 2) {
            return 0;
        }
        HeaderSniffer headers = new HeaderSniffer(rows, judge);
        int top = headers.firstTableRow();
        boolean hasHeader = headers.verdict(top).isHeader();
        if (WidePreamble.isPlainHeader(rows, top, judge) || (hasHeader && areSetApart(rows, dialects, dialect))) {
            return starts.size();
        }
        int skipped = 0;
        for (int line = 0; line <= lastComment; line++) {
            SampleRow row = dialects.line(starts.get(line), dialect);
            if (row != null && row.isEmpty()) {
                continue;
            } else if (row != null && fitsTable(row, headers.width(), dialect, line == lastComment && !hasHeader)) {
                return skipped;
            }
            skipped = line + 1;
        }
        return starts.size();
    }

    /** Returns whether no row below starts with #, and the last two lines are alike, or the last is a sentence. */
    private boolean areSetApart(List<SampleRow> below, DialectSniffer dialects, Dialect dialect) {
        SampleRow last = dialects.line(starts.get(lastComment), dialect);
        SampleRow before = lastComment == 0 ? null : dialects.line(starts.get(lastComment - 1), dialect);
        if (last == null || below.stream().anyMatch(Comments::startsWithHash)) {
            return false;
        } else if (Comments.isProse(last, dialect)) {
            return last.size() == 1
                    && last.cell(0).split(" +", -1).length > 2
                    && !last.cell(0).startsWith("# of ");
        }
        return before != null
                && !before.isEmpty()
                && !Comments.isProse(before, dialect)
                && before.size() == last.size();
    }

    private static boolean fitsTable(SampleRow row, int width, Dialect dialect, boolean namesAreWanted) {
        boolean spaced = Comments.isSpaced(row, dialect);
        if (!Comments.isProse(row, dialect)) {
            return row.size() >= width && !(spaced && row.used() > width);
        }
        return row.used() == width && (!spaced || (namesAreWanted && !dialect.separates(' ')));
    }
}
