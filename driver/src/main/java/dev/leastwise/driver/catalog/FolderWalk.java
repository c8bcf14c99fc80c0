package dev.leastwise.driver.catalog;

import dev.leastwise.driver.catalog.log.TableLog;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.filesystem.FileFailures;
import dev.leastwise.driver.filesystem.Item;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the files under a folder, depth first and in the order of their names.  */
final class FolderWalk {
    /** A listing gives up on a folder in which so many files prove to be something else. */
    private static final int MOST_OPENED = 32;

    /** The folders of Hive's transactions, only some of which count. */
    private static final Pattern TRANSACTION = Pattern.compile("(?:base|(?:delete_)?delta_\\d+)_\\d+(?:_\\w+)?");

    /**
     * A file, or a folder with a log.
     *
     * @param partitions the {@code key=value} folders that it is in, outermost first
     */
    record Found(
            Item item, List<String> partitions, @Nullable TableLog log) {}

    private final List<Found> found = new ArrayList<>();
    private final List<Found> others = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final Map<String, String> visited = new HashMap<>();
    private final boolean rawFiles;
    private final boolean firstOnly;
    private boolean transactional;

    private FolderWalk(Item folder, boolean rawFiles, boolean firstOnly) {
        this.rawFiles = rawFiles;
        this.firstOnly = firstOnly;
        visit(folder, List.of());
    }

    static FolderWalk of(Item folder, boolean rawFiles) {
        return new FolderWalk(folder, rawFiles, false);
    }

    /** Returns whether a file of the first kinds can be reached under a folder. */
    static boolean holdsData(Item folder) {
        return !new FolderWalk(folder, true, true).found.isEmpty();
    }

    /** Returns whether a folder has a log, or rows in a file of any kind. */
    static boolean holdsTable(Item folder, Supplier<CsvOptions> options) {
        FolderWalk walk = new FolderWalk(folder, false, true);
        return !walk.found.isEmpty()
                || (!walk.transactional
                        && walk.others.stream()
                                .map(Found::item)
                                .filter(file -> FileNames.claim(file.name()) != FileNames.Claim.NONE)
                                .limit(MOST_OPENED)
                                .anyMatch(file -> FileContent.isTable(file, options.get())));
    }

    /** Returns whether a folder has Parquet files for which no log in it speaks. */
    static boolean holdsLooseParquet(Item folder) {
        return new FolderWalk(folder, false, false)
                .found.stream()
                        .anyMatch(found -> found.log() == null
                                && FileNames.isParquet(found.item().name()));
    }

    /** Returns the files of the first kinds, and the folders with a log. */
    List<Found> found() {
        return found;
    }

    /** Returns the other files that are not hidden. */
    List<Found> others() {
        return others;
    }

    List<String> warnings() {
        return warnings;
    }

    /** Returns whether only a log, or the content of some files, tells which files count. */
    boolean needsReading() {
        return found.isEmpty()
                ? others.stream().anyMatch(other -> FileNames.claim(other.item().name()) != FileNames.Claim.NONE)
                : found.stream().anyMatch(each -> each.log() != null);
    }

    /** Fails if only files of later kinds were found, and Hive's metastore would have to say which are live. */
    void refuseTransactions(Item folder) {
        if (transactional && found.isEmpty()) {
            throw FileFailures.unreadable(
                    folder.path(), "it is a transactional table of Hive's, whose deletes are not applied here");
        }
    }

    private void visit(Item folder, List<String> partitions) {
        List<Item> items = enter(folder);
        TableLog log = TableLog.among(items, folder);
        if (log != null && !rawFiles) {
            found.add(new Found(folder, partitions, log));
            return;
        }
        if (log != null) {
            warnings.add(log.path() + " is not consulted, so rows that it marks as replaced or deleted are shown.");
        }
        for (Item item : items) {
            String name = item.name();
            if (firstOnly && !found.isEmpty()) {
                return;
            }
            if (FileNames.isHidden(name) || FileNames.isBookkeeping(name)) {
                continue;
            }
            if (item.isFolder()) {
                transactional |= TRANSACTION.matcher(name).matches();
                visit(item, FileNames.isPartition(name) ? Lists.concat(partitions, List.of(name)) : partitions);
            } else {
                (FileNames.isData(name) ? found : others).add(new Found(item, partitions, null));
            }
        }
    }

    private List<Item> enter(Item folder) {
        try {
            String earlier = visited.putIfAbsent(folder.location(), folder.path());
            if (earlier != null) {
                throw FileFailures.unreadable(
                        folder.path(),
                        "a symbolic link makes it the same folder as " + earlier
                                + ", whose rows would count again. Remove the link");
            }
            return folder.list();
        } catch (Failure e) {
            if (firstOnly) {
                return List.of();
            }
            throw e;
        }
    }
}
