package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.filesystem.Item;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.CsvTables;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.parquet.ParquetTable;
import dev.leastwise.engine.memory.LruCache;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Opens tables, and keeps the latest version of those in recent use, with what it has learnt, for the whole JVM. */
final class Tables {
    private static final LruCache<String, Table> WHOLE = new LruCache<>(1 << 10);

    /** Kept apart, so that one large folder does not push out every other table. */
    private static final LruCache<String, Table> PARTS = new LruCache<>(1 << 14);

    private Tables() {}

    static Table ofFile(Item item, CsvOptions options) {
        return ofFile(item, item.file(), options, WHOLE);
    }

    static Table ofFolder(Item folder, CsvOptions options) {
        FolderWalk walk = FolderWalk.of(folder);
        List<Part> parts = new ArrayList<>();
        boolean anyCsv = false;
        for (FolderWalk.Found found : walk.found()) {
            DataFile file = found.item().file();
            boolean csv = !FileNames.isParquet(found.item().name());
            // Spark and Hive write a CSV file of no bytes for a task that had no rows.
            if (!csv || file.size() > 0) {
                anyCsv |= csv;
                Table table = ofFile(found.item(), file, options, PARTS);
                parts.add(
                        new Part(found.item().path(), file, found.partitions(), table, csv ? options : null, Map.of()));
            }
        }
        if (parts.isEmpty()) {
            throw new Failure(
                    SqlState.UNKNOWN_TABLE,
                    "The folder " + folder.path() + " is not a table, since it has no " + FileNames.KINDS
                            + " file with anything in it.");
        }
        String location = location(folder, anyCsv ? options : CsvOptions.NONE);
        return share(new FolderTable(folder.path(), location, parts, walk.warnings()), WHOLE);
    }

    private static Table ofFile(Item item, DataFile file, CsvOptions options, LruCache<String, Table> recent) {
        // Only a file that the URL names can have some other extension.
        boolean parquet =
                FileNames.isData(item.name()) ? FileNames.isParquet(item.name()) : ParquetTable.recognises(file);
        String location = location(item, parquet ? CsvOptions.NONE : options);
        if (recent.get(location) instanceof FileTable known && known.isVersion(file)) {
            return known;
        }
        Table table = parquet ? ParquetTable.open(file) : CsvTables.open(file, options);
        return share(new FileTable(location, file, table), recent);
    }

    /** The same file under other overrides is another table, and not a later version of this one. */
    private static String location(Item item, CsvOptions options) {
        return options.values().isEmpty() ? item.location() : item.location() + '\0' + new TreeMap<>(options.values());
    }

    /** Returns the table of the same identity that is already known, or else keeps and returns this one. */
    private static synchronized Table share(Table table, LruCache<String, Table> recent) {
        Table known = recent.get(table.location());
        if (known != null && known.identity().equals(table.identity())) {
            return known;
        }
        recent.put(table.location(), table, 1);
        return table;
    }
}
