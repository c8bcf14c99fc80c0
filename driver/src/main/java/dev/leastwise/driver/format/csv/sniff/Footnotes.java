package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.common.Names;
import java.util.List;

/**
 * Tells the footnotes at the end of a file from last rows that merely have empty cells, by how they differ from the
 * first rows of the table.
 *
 * @param keyedByValue whether the first column holds numbers or dates
 * @param longestKey the longest cell of the first column, or -1 if rows often fill that cell alone
 * @param hasGaps whether there are empty rows within the table, so that one sets nothing apart
 */
public record Footnotes(int width, boolean keyedByValue, int longestKey, boolean hasGaps) {
    private static final int MOST_NOTES = 40;
    private static final List<String> TOTALS = List.of("total", "totals", "grand total", "sum", "summe", "gesamt");
    private static final List<String> LABELS =
            List.of("source", "sources", "note", "notes", "footnote", "footnotes", "quelle", "fuente", "fonte", "nota");

    static Footnotes of(List<SampleRow> firstRows, int width, CellShape.Judge judge) {
        int end = firstRows.size();
        if (width > 1) {
            end = firstCandidate(firstRows, width, judge);
        } else {
            while (end > 0
                    && (firstRows.get(end - 1).isEmpty()
                            || judge.of(firstRows.get(end - 1).cell(0)) == CellShape.TEXT)) {
                end--;
            }
        }
        List<SampleRow> body = SampleRow.withoutEmpty(firstRows.subList(0, end));
        int longest = 0;
        boolean sparse = body.isEmpty();
        for (SampleRow row : body) {
            longest = Math.max(longest, row.cell(0).length());
            sparse |= row.used() == 1;
        }
        return new Footnotes(width, judge.of(body, 0).isValue(), sparse ? -1 : longest, end - body.size() > 1);
    }

    /** Returns the first of the last rows that is not part of the table, or their number if all are. */
    public int start(List<SampleRow> lastRows, CellShape.Judge judge) {
        int start = lastRows.size();
        boolean setApart = false;
        for (int i = firstCandidate(lastRows, width, judge); i < start; i++) {
            SampleRow row = lastRows.get(i);
            if (row.isEmpty()) {
                setApart = !hasGaps;
            } else if (isNote(row, setApart)) {
                start = i;
            }
        }
        while (start > 0 && isFiller(lastRows.get(start - 1))) {
            start--;
        }
        return start;
    }

    /** Returns whether a last row seems to sum up the others. It is still data, since only its label says so. */
    public static boolean isTotal(SampleRow row) {
        return row.filled() > 1 && TOTALS.contains(Names.fold(row.cell(0)).replace(":", ""));
    }

    /** In a single column, a pair of quotes is how a missing value is written. */
    private boolean isFiller(SampleRow row) {
        return row.isEmpty() && (width > 1 || row.end() - row.start() <= "\r\n".length());
    }

    /** Returns where the closing run of empty rows and lone texts starts. */
    private static int firstCandidate(List<SampleRow> rows, int width, CellShape.Judge judge) {
        int first = rows.size();
        for (int notes = 0; first > 0 && notes < MOST_NOTES; first--) {
            SampleRow row = rows.get(first - 1);
            if (!row.isEmpty() && !(isOneText(row, width) && judge.of(row.cell(0)) == CellShape.TEXT)) {
                break;
            }
            notes += row.isEmpty() ? 0 : 1;
        }
        return first;
    }

    /** Returns whether a row is one cell, or seems to be one sentence that its commas have split. */
    private static boolean isOneText(SampleRow row, int width) {
        if (row.used() == 1) {
            return true;
        }
        boolean spaced = row.cells().get(1).startsWith(" ");
        return isLabelled(row.cell(0)) ? spaced || row.size() != width : spaced && row.size() != width;
    }

    private boolean isNote(SampleRow row, boolean setApart) {
        String text = row.cell(0);
        int words = text.split(" +", -1).length;
        if (width == 1) {
            return setApart && (isLabelled(text) || (keyedByValue && words > 1));
        }
        boolean marked = words > 1 && "*#(©†".indexOf(text.charAt(0)) >= 0;
        boolean rule = row.size() == 1 && text.length() > 2 && text.codePoints().noneMatch(Character::isLetterOrDigit);
        return setApart
                || rule
                || isLabelled(text)
                || (keyedByValue && (words > 1 || row.size() == 1))
                || (longestKey >= 0 && (marked || (words > 3 && text.length() > 2 * longestKey)));
    }

    private static boolean isLabelled(String text) {
        int colon = text.indexOf(':');
        return colon > 0 && LABELS.contains(Names.fold(text.substring(0, colon).strip()));
    }
}
