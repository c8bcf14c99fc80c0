package dev.leastwise.driver.catalog;

import dev.leastwise.driver.catalog.log.Snapshot;
import dev.leastwise.driver.catalog.log.TableLog;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Hashed;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.filesystem.Item;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers the files that hold the rows of a folder's table. */
final class FolderParts {
    private final CsvOptions options;
    private final Work work;
    private final List<Part> parts = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /** The columns of a log without files. */
    private List<Field> declared = List.of();

    FolderParts(CsvOptions options, Work work) {
        this.options = options;
        this.work = work;
    }

    /** Adds what a walk has found. Files of later kinds count only where there is nothing else. */
    FolderParts add(FolderWalk walk) {
        warnings.addAll(walk.warnings());
        walk.found().forEach(this::add);
        List<String> skipped = new ArrayList<>();
        for (FolderWalk.Found other : walk.others()) {
            FileContent content = walk.found().isEmpty() ? FileContent.ofPart(other.item(), options, work) : null;
            if (content == null) {
                skipped.add(other.item().path());
            } else {
                add(other.item(), other.partitions(), content.reading(options));
            }
        }
        if (!skipped.isEmpty()) {
            warnings.add(
                    "Skipped " + skipped.get(0) + (skipped.size() == 1 ? "" : " and " + (skipped.size() - 1) + " more")
                            + (walk.found().isEmpty()
                                    ? ", in which no table was found."
                                    : ", since the files of a table end in " + FileNames.KINDS + "."));
        }
        return this;
    }

    FolderParts add(FolderWalk.Found found) {
        TableLog log = found.log();
        if (log == null) {
            add(
                    found.item(),
                    found.partitions(),
                    FileNames.isParquet(found.item().name()) ? null : options);
        } else {
            addLive(found, log);
        }
        return this;
    }

    private void add(Item item, List<String> partitions, @Nullable CsvOptions reading) {
        DataFile file = item.file();
        // Spark and Hive write a file of no bytes for a task that had no rows.
        if (reading == null || file.size() > 0) {
            parts.add(new Part(item.path(), file, partitions, Tables.ofPart(item, file, reading), reading, Map.of()));
        }
    }

    private void addLive(FolderWalk.Found found, TableLog log) {
        Snapshot snapshot = log.read(work);
        warnings.addAll(snapshot.warnings());
        declared = Lists.map(snapshot.columns(), LoggedFile::field);
        Hashed key = new Hashed(snapshot.columns());
        IdentityHashMap<Item, Map<String, Item>> listings = new IdentityHashMap<>();
        for (Snapshot.LiveFile live : snapshot.files()) {
            work.checkpoint();
            List<String> names =
                    live.path().isEmpty() ? List.of() : List.of(live.path().split("/", -1));
            Item item = found.item();
            for (String name : names) {
                item = listings.computeIfAbsent(item, FolderParts::byName).get(name);
                if (item == null) {
                    throw log.refusal("its log lists " + live.path() + ", which is not there", null);
                }
            }
            if (declared.isEmpty()) {
                Stream<String> keys =
                        names.stream().limit(Math.max(0, names.size() - 1)).filter(FileNames::isPartition);
                add(item, Lists.concat(found.partitions(), keys.toList()), null);
            } else {
                DataFile file = item.file();
                Table table = new LoggedFile(
                        log,
                        item.path(),
                        Tables.ofPart(item, file, null),
                        snapshot.columns(),
                        key,
                        live.partitionValues());
                parts.add(new Part(item.path(), file, found.partitions(), table, null, Map.of()));
            }
        }
    }

    private static Map<String, Item> byName(Item folder) {
        Map<String, Item> items = new HashMap<>();
        if (folder.isFolder()) {
            folder.list().forEach(item -> items.put(item.name(), item));
        }
        return items;
    }

    /** Returns the table, which has not been shared yet. */
    Table table(Item folder) {
        boolean anyCsv = parts.stream().anyMatch(part -> part.options() != null);
        String location = Tables.wholeLocation(folder, anyCsv ? options : CsvOptions.NONE);
        if (!parts.isEmpty()) {
            return new FolderTable(folder.path(), location, parts, warnings);
        }
        if (declared.isEmpty()) {
            throw new Failure(
                    SqlState.UNKNOWN_TABLE,
                    "The folder " + folder.path() + " is not a table, since it has no " + FileNames.KINDS
                            + " file with anything in it, and no other file with rows.");
        }
        return new EmptyTable(location, declared);
    }
}
