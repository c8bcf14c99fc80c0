package dev.leastwise.driver.catalog;

import dev.leastwise.driver.catalog.log.TableLog;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.filesystem.Item;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.CsvTables;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.parquet.ParquetTable;
import dev.leastwise.engine.memory.LruCache;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Opens tables, and keeps the latest version of those in recent use, with what it has learnt, for the whole JVM. */
final class Tables {
    private static final LruCache<String, Table> WHOLE = new LruCache<>(1 << 10);

    /** Kept apart, so that one large folder does not push out every other table. */
    private static final LruCache<String, Table> PARTS = new LruCache<>(1 << 14);

    private Tables() {}

    /** Takes null as the options of a Parquet file. */
    static Table ofFile(Item item, @Nullable CsvOptions options) {
        DataFile file = item.file();
        String location = wholeLocation(item, options == null ? CsvOptions.NONE : options);
        if (WHOLE.get(location) instanceof SingleFile known && known.isVersion(file)) {
            return known;
        }
        return share(new SingleFile(item.path(), file, open(location, file, options)), WHOLE);
    }

    static Table ofFolder(Item folder, FolderWalk walk, CsvOptions options) {
        walk.refuseTransactions(folder);
        Function<Work, Table> finder =
                work -> share(new FolderParts(options, work).add(walk).table(folder), WHOLE);
        return walk.needsReading() ? new DeferredTable(finder) : finder.apply(Work.UNLIMITED);
    }

    /** Returns the live rows in a file or folder that a log bears on. */
    static Table ofLogged(Item item, TableLog log) {
        FolderWalk.Found found = new FolderWalk.Found(item, List.of(), log);
        return new DeferredTable(
                work -> share(new FolderParts(CsvOptions.NONE, work).add(found).table(item), WHOLE));
    }

    /** Takes null as the options of a Parquet file. */
    static Table ofPart(Item item, DataFile file, @Nullable CsvOptions options) {
        String location = location(item, options == null ? CsvOptions.NONE : options);
        return PARTS.get(location) instanceof FileTable known && known.isVersion(file)
                ? known
                : share(open(location, file, options), PARTS);
    }

    private static FileTable open(String location, DataFile file, @Nullable CsvOptions options) {
        return new FileTable(location, file, options == null ? ParquetTable.open(file) : CsvTables.open(file, options));
    }

    /** A table that is reached by another path has other values in its column of file names. */
    static String wholeLocation(Item item, CsvOptions options) {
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
