package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.format.csv.sniff.CsvLayout;
import dev.leastwise.driver.format.csv.value.CellForm;
import java.util.Map;

/**
 * What a file has shown by itself, which the other files of its folder may lack.
 *
 * @param provenMarks by folded name, the columns that only one decimal mark fits
 * @param openMarks by folded name, the columns that either mark fits, unless the file proves one elsewhere
 */
public record CsvFacts(CsvLayout layout, Map<String, CellForm> provenMarks, Map<String, OpenMark> openMarks) {
    /** The mark that was guessed for a column, and whether a warning says so. */
    public record OpenMark(CellForm guess, boolean doubted) {}
}
