package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.csv.text.ReadSizes;

/** Opens CSV files. */
public final class CsvTables {
    private CsvTables() {}

    /** Returns the table in a CSV or TSV file, gzipped or not. Nothing is read yet. */
    public static Table open(DataFile file, CsvOptions options) {
        return new CsvTable(file, options, ReadSizes.DEFAULT);
    }
}
