package dev.leastwise.driver.csv;

import dev.leastwise.driver.storage.DataFile;
import dev.leastwise.driver.table.Table;

/** Opens CSV files. */
public final class CsvTables {
    private CsvTables() {}

    /** Returns the table in a CSV or TSV file, gzipped or not. Nothing is read yet. */
    public static Table open(DataFile file, CsvOptions options) {
        return new CsvTable(file, options, ReadSizes.DEFAULT);
    }
}
