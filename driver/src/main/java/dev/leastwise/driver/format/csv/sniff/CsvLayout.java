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
 * @param rivals the dialects that the first rows do not rule out
 * @param firstRow the names that the first row would give as a header
 * @param fields the most fields that a row is expected to have, counting empty ones at its end
 * @param start where the first row of data starts, in uncompressed and transcoded bytes
 * @param firstLine the line of that row, counting from 1
 * @param skippedLines the lines above the table
 * @param unitRows the rows between the header and the data
 * @param mostlyValues the columns whose first rows are mostly numbers, percentages, dates or truth values
 * @param notices what was skipped or doubted above the data
 */
public record CsvLayout(
        DataFile file,
        boolean compressed,
        TextEncoding encoding,
        Dialect dialect,
        List<Dialect> rivals,
        MissingValues missing,
        Header header,
        List<String> names,
        List<String> firstRow,
        int fields,
        long start,
        int firstLine,
        int skippedLines,
        int unitRows,
        BitSet mostlyValues,
        Intruders intruders,
        SwallowedRows swallowed,
        Footnotes footnotes,
        List<Notice> notices) {

    /** Whether the table starts with names. */
    public enum Header {
        ABSENT,
        /** The first row could be data as well. */
        ASSUMED,
        CERTAIN
    }

    public boolean hasHeader() {
        return header != Header.ABSENT;
    }

    public CsvSource open() {
        return new CsvSource(file, encoding);
    }
}
