package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.format.csv.text.CsvSource;
import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.format.csv.text.Notice;
import dev.leastwise.driver.format.csv.text.TextEncoding;
import dev.leastwise.driver.format.csv.value.MissingValues;
import java.util.BitSet;
import java.util.List;

/**
 * Where a file's table is, and how it is written.
 *
 * @param fields the most fields that a row is expected to have, counting empty ones at its end
 * @param start where the first row of data starts, in gunzipped and transcoded bytes
 * @param firstLine the line of that row, counting from 1
 * @param skippedLines the lines above the table
 * @param mostlyValues the columns whose first rows are mostly numbers, dates or truth values
 * @param notices what was skipped or doubted above the data
 */
public record CsvLayout(
        DataFile file,
        boolean gzipped,
        TextEncoding encoding,
        Dialect dialect,
        MissingValues missing,
        boolean header,
        List<String> names,
        int fields,
        long start,
        int firstLine,
        int skippedLines,
        BitSet mostlyValues,
        Footnotes footnotes,
        List<Notice> notices) {

    public CsvSource open() {
        return new CsvSource(file, encoding);
    }
}
