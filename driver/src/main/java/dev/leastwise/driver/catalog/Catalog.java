package dev.leastwise.driver.catalog;

import dev.leastwise.driver.catalog.Directory.Candidate;
import dev.leastwise.driver.catalog.log.Surroundings;
import dev.leastwise.driver.catalog.log.TableLog;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.Item;
import dev.leastwise.driver.filesystem.Storage;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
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
    private volatile @Nullable Surroundings surroundings;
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

    /** Returns the names of the tables, sorted. It looks into a file only if its name does not tell what it is. */
    public List<String> tableNames() {
        return tableNames(directory(true));
    }

    private List<String> tableNames(Directory names) {
        List<Candidate> tables = names.tables(candidate -> isTable(candidate, names));
        Enclosed enclosed = enclosed(names);
        if (enclosed == null || readsRawFiles(enclosed.whole(), names)) {
            return Lists.map(tables, Candidate::name);
        }
        Set<String> listed = new TreeSet<>(Directory.NAME_ORDER);
        for (Candidate table : tables) {
            listed.add((isParquet(table, names) ? enclosed.whole() : table).name());
        }
        if (enclosed.log().isWhole()) {
            listed.add(enclosed.whole().name());
        }
        return List.copyOf(listed);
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
        surroundings = null;
        folderOptions = FolderOptions.NONE;
    }

    private Entry table(String name, Directory names) {
        Candidate found = names.find(name, candidate -> isTable(candidate, names));
        boolean csv = found != null
                && !found.isFolder()
                && FileNames.claim(found.item().name()) == FileNames.Claim.TEXT;
        Enclosed enclosed = csv ? null : enclosed(names);
        if (enclosed != null && (found == null || isParquet(found, names))) {
            Candidate whole = enclosed.whole();
            boolean raw = readsRawFiles(whole, names);
            if (enclosed.isCalled(name) && !(raw && found != null)) {
                return new Entry(
                        whole.name(), raw ? open(whole, names) : Tables.ofLogged(whole.item(), enclosed.log()));
            }
            if (found != null && !raw && !readsRawFiles(found, names)) {
                return new Entry(
                        found.name(),
                        Tables.ofLogged(
                                found.item(), enclosed.log().below(found.item().name())));
            }
        }
        if (found == null) {
            throw unknown(name, tableNames(names));
        }
        return new Entry(found.name(), open(found, names));
    }

    private Table open(Candidate table, Directory names) {
        CsvOptions options = options(table, names);
        Item item = table.item();
        if (table.isFolder()) {
            return Tables.ofFolder(item, FolderWalk.of(item, readsRawFiles(table, names)), options);
        }
        FileContent content =
                names.isOneFile() ? FileContent.ofAny(item) : FileContent.of(item, options, Work.UNLIMITED);
        if (content == null) {
            throw new Failure(
                    SqlState.UNKNOWN_TABLE,
                    "The file " + item.path() + " does not look like a table. If it is one, set its delimiter in "
                            + FolderOptions.FILE_NAME + ", or name the file in the URL.");
        }
        return Tables.ofFile(item, content.reading(options));
    }

    private boolean isTable(Candidate candidate, Directory names) {
        try {
            return candidate.isFolder()
                    ? FolderWalk.holdsTable(candidate.item(), () -> options(candidate, names))
                    : FileContent.isTable(candidate.item(), options(candidate, names));
        } catch (Failure badOptions) {
            return false;
        }
    }

    /** Returns whether an entry has files that a log around it would speak for. */
    private boolean isParquet(Candidate entry, Directory names) {
        return entry.isFolder()
                ? FolderWalk.holdsLooseParquet(entry.item())
                : FileContent.ofPart(entry.item(), options(entry, names), Work.UNLIMITED) == FileContent.PARQUET;
    }

    /** The connection's own folder as a table, where it has a log or lies in a table that has one. */
    private record Enclosed(Candidate whole, TableLog log) {
        boolean isCalled(String name) {
            return Stream.of(whole.stem(), whole.item().name())
                    .map(FileNames::fold)
                    .anyMatch(FileNames.fold(name)::equals);
        }
    }

    private @Nullable Enclosed enclosed(Directory names) {
        String address = names.address();
        if (address == null) {
            return null;
        }
        Surroundings known = surroundings;
        if (known == null || !known.folder().location().equals(address)) {
            known = new Surroundings(storage, address);
            surroundings = known;
        }
        TableLog log = known.log(names.possibleLogs());
        String stem = FileNames.stem(known.folder().name());
        return log == null ? null : new Enclosed(new Candidate(stem, stem, known.folder(), true), log);
    }

    private CsvOptions options(Candidate table, Directory names) {
        return folderOptions(names).resolve(table, names, urlOptions);
    }

    private boolean readsRawFiles(Candidate table, Directory names) {
        return folderOptions(names).readsRawFiles(table, urlRawFiles);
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
