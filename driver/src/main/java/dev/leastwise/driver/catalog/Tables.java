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
import org.jspecify.annotations.Nullable;

/** Opens tables, and keeps the latest version of those in recent use, with what it has learnt, for the whole JVM. */
final class Tables {
    private static final LruCache<String, Table> WHOLE = new LruCache<>(1 << 10);

    /** Kept apart, so that one large folder does not push out every other table. */
    private static final LruCache<String, Table> PARTS = new LruCache<>(1 << 14);

    private Tables() {}

    static Table ofFile(Item item, CsvOptions options) {
        DataFile file = item.file();
        // Only a file that the URL names can have some other extension.
        boolean parquet =
                FileNames.isData(item.name()) ? FileNames.isParquet(item.name()) : ParquetTable.recognises(file);
        String location = wholeLocation(item, parquet ? CsvOptions.NONE : options);
        if (WHOLE.get(location) instanceof SingleFile known && known.isVersion(file)) {
            return known;
        }
        return share(new SingleFile(item.path(), file, open(location, file, parquet ? null : options)), WHOLE);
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
                Table table = ofPart(found.item(), file, csv ? options : null);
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
        String location = wholeLocation(folder, anyCsv ? options : CsvOptions.NONE);
        return share(new FolderTable(folder.path(), location, parts, walk.warnings()), WHOLE);
    }

    /** Takes null as the options of a Parquet file. */
    private static Table ofPart(Item item, DataFile file, @Nullable CsvOptions options) {
        String location = location(item, options == null ? CsvOptions.NONE : options);
        return PARTS.get(location) instanceof FileTable known && known.isVersion(file)
                ? known
                : share(open(location, file, options), PARTS);
    }

    private static FileTable open(String location, DataFile file, @Nullable CsvOptions options) {
        return new FileTable(location, file, options == null ? ParquetTable.open(file) : CsvTables.open(file, options));
    }

    /** A table that is reached by another path has other values in its column of file names. */
    private static String wholeLocation(Item item, CsvOptions options) {
        return location(item, options) + '\0' + item.path();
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
