package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.csv.text.ReadSizes;

/** Opens CSV files. */
public final class CsvTables {
    private CsvTables() {}

    /** Returns the table in a CSV or TSV file, compressed or not. Nothing is read yet. */
    public static Table open(DataFile file, CsvOptions options) {
        return new CsvTable(file, options, ReadSizes.DEFAULT);
    }

    /** Returns what is known of a table that {@link #open} returned. */
    public static CsvFacts facts(Table table, Work work) {
        return ((CsvTable) table).facts(work);
    }
}
