package dev.leastwise.driver.catalog;

import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.type.SqlType;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One file of a folder's table.
 *
 * @param partitions the {@code key=value} folders that it is in, outermost first
 * @param options the user's and those that the files agreed on, or null for Parquet
 * @param agreed the types that {@code table} reads columns with for the sake of the other files, by name
 */
record Part(
        String path,
        DataFile file,
        List<String> partitions,
        Table table,
        @Nullable CsvOptions options,
        Map<String, SqlType> agreed) {}
