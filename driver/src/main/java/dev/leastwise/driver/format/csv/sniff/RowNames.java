package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.format.csv.text.Dialect;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** R writes a name before each row, and nothing above those names, so its header is one field short. */
final class RowNames {
    private RowNames() {}

    /** Returns whether the first column of the body is one that the header leaves out. */
    static boolean precede(SampleRow header, List<SampleRow> body, Dialect dialect, CellShape.Judge judge) {
        Set<String> keys = new HashSet<>();
        boolean reachesEnd = false;
        for (SampleRow row : body) {
            if (row.size() != header.size() + 1 || row.cell(0).isEmpty() || !keys.add(row.cell(0))) {
                return false;
            }
            reachesEnd |= row.used() == row.size();
        }
        if (!reachesEnd || header.filled() < header.size()) {
            return false;
        }
        return areQuoted(header, body)
                || (body.size() > 1 && !judge.hasValue(header) && !hasSplitValues(body, dialect));
    }

    /** Returns whether the names of columns and rows are all in quotes, as R writes them by default. */
    static boolean areQuoted(SampleRow header, List<SampleRow> body) {
        return header.isAllQuoted() && body.stream().allMatch(row -> row.isQuoted(0));
    }

    /** Rows are also a field too long if each has an unquoted delimiter, as in {@code Doe, J} or {@code 1,5}. */
    private static boolean hasSplitValues(List<SampleRow> body, Dialect dialect) {
        for (int column = 1; column < body.get(0).size(); column++) {
            boolean spaced = true;
            boolean digits = dialect.delimiter() == ',';
            for (SampleRow row : body) {
                spaced &= row.cells().get(column).startsWith(" ");
                digits &= row.cell(column - 1).matches(".?[\\d.]+")
                        && row.cell(column).matches("(\\d+|\\d{3}\\.\\d+) ?\\D?");
            }
            if (spaced || digits) {
                return true;
            }
        }
        return false;
    }
}
