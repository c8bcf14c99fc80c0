package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.filesystem.Item;
import dev.leastwise.driver.filesystem.Storage;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The tables at one location, as its files are at the time of each call. Safe to share between threads. */
public final class Catalog {
    /** The key that makes every data file of a table count, whatever its log says. */
    public static final String RAW_FILES = "rawFiles";

    private static final int MOST_NAMES_SHOWN = 10;

    private final Storage storage;
    private final CsvOptions urlOptions;
    private final @Nullable Boolean urlRawFiles;
    private volatile @Nullable Directory directory;
    private volatile FolderOptions folderOptions = FolderOptions.NONE;

    private Catalog(Storage storage, CsvOptions urlOptions, @Nullable Boolean urlRawFiles) {
        this.storage = storage;
        this.urlOptions = urlOptions;
        this.urlRawFiles = urlRawFiles;
    }

    /** Opens a folder, a file or a Hadoop URI, and fails if it is not there. */
    public static Catalog open(String location, CsvOptions options) {
        return open(location, options, null);
    }

    /** Also takes what the URL says of {@link #RAW_FILES}, if anything. */
    public static Catalog open(String location, CsvOptions options, @Nullable Boolean rawFiles) {
        Catalog catalog = new Catalog(Storage.open(location, FolderOptions.FILE_NAME), options, rawFiles);
        catalog.folderOptions(catalog.directory(false));
        return catalog;
    }

    /** Returns the names of the tables, sorted. Reads no data. */
    public List<String> tableNames() {
        return directory(true).tableNames();
    }

    /**
     * Finds a table by its name in any letter case, or fails with the nearest name. While its files are unchanged,
     * every connection in the JVM gets the same {@link Table}, with what it has learnt.
     */
    public Entry table(String name) {
        try {
            return table(name, directory(false));
        } catch (Failure e) {
            if (e.state() != SqlState.UNKNOWN_TABLE && e.state() != SqlState.FILE_CHANGED) {
                throw e;
            }
            // Some mounts do not change a folder's time when its entries change.
            return table(name, directory(true));
        }
    }

    /** Lets go of what was remembered of the folder. No file is open between calls. */
    public void close() {
        directory = null;
        folderOptions = FolderOptions.NONE;
    }

    private Entry table(String name, Directory names) {
        Directory.Candidate found = names.find(name);
        if (found == null) {
            throw unknown(name, names.tableNames());
        }
        CsvOptions options = folderOptions(names).resolve(found, names, urlOptions);
        return new Entry(
                found.name(),
                found.isFolder() ? Tables.ofFolder(found.item(), options) : Tables.ofFile(found.item(), options));
    }

    private Directory directory(boolean afresh) {
        Storage.Listing listing = storage.list(afresh);
        Directory known = directory;
        if (known == null || !known.describes(listing)) {
            known = new Directory(listing);
            directory = known;
        }
        return known;
    }

    private FolderOptions folderOptions(Directory names) {
        Item file = names.properties();
        FolderOptions current = file == null ? FolderOptions.NONE : folderOptions.refresh(file.file());
        folderOptions = current;
        return current;
    }

    private static Failure unknown(String name, List<String> tables) {
        String hint = Names.suggestion(FileNames.stem(name), tables);
        if (name.indexOf('/') >= 0 || name.indexOf('\\') >= 0) {
            hint = " SQL names only the files and folders that are directly in the connection's folder.";
        } else if (tables.isEmpty()) {
            hint = " The folder has no " + FileNames.KINDS + " file.";
        } else if (hint.isEmpty()) {
            hint = " The tables are " + String.join(", ", tables.subList(0, Math.min(tables.size(), MOST_NAMES_SHOWN)))
                    + (tables.size() > MOST_NAMES_SHOWN ? " and more." : ".");
        }
        return new Failure(SqlState.UNKNOWN_TABLE, "There is no table " + name + "." + hint);
    }

    /** A table, with its name as the folder spells it. */
    public record Entry(String name, Table table) {}
}
