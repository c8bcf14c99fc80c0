package dev.leastwise.driver.catalog.log;

import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.filesystem.Item;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.parquet.ParquetTable;
import dev.leastwise.engine.memory.Reservation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Proves that the Parquet files of an Iceberg table are its live rows, without reading its manifests. A live file is
 * never removed, so if the current snapshot has no delete files and counts as many rows as the files hold, none is dead.
 */
final class IcebergLog {
    private static final Pattern METADATA =
            Pattern.compile("v?(\\d{1,18})(?:-[\\w-]+)?(?:\\.gz)?\\.metadata\\.json(?:\\.gz)?");
    private static final Pattern OTHER_CONTENT = Pattern.compile("[^.].*\\.(?:avro|orc|puffin)");
    private static final int LATEST_FORMAT = 3;
    private static final long NO_SNAPSHOT = -1;

    private IcebergLog() {}

    /** Returns whether an item is a file of metadata or a list of manifests. */
    static boolean owns(Item item) {
        return version(item) >= 0
                || (item.name().startsWith("snap-") && item.name().endsWith(".avro"));
    }

    /** Returns the version of a file of metadata, and -1 for any other item. */
    private static long version(Item item) {
        Matcher name = METADATA.matcher(item.name());
        return name.matches() ? Long.parseLong(name.group(1)) : -1;
    }

    static Snapshot read(TableLog log, Work work, Reservation memory) {
        List<Item> sources = new ArrayList<>(List.of(latestMetadata(log.folder().list())));
        List<Snapshot.LiveFile> live = new ArrayList<>();
        log.storedFiles(memory).forEach((path, item) -> {
            if (OTHER_CONTENT.matcher(item.name()).matches()) {
                throw new LogFault(item.path() + " holds rows or deletes, and is not Parquet");
            }
            if (item.name().endsWith(".parquet") && !item.name().startsWith(".")) {
                sources.add(item);
                live.add(new Snapshot.LiveFile(path, Map.of()));
            }
        });
        return log.remembered(sources, files -> {
            DataFile newest = files.get(0);
            Json metadata = LogText.read(newest, memory, text -> Json.parse(newest.name(), text, memory));
            long format = metadata.get("format-version").whole();
            if (format > LATEST_FORMAT) {
                throw new LogFault(
                        "it has format version " + format + ", and " + LATEST_FORMAT + " is the last known here");
            }
            IcebergSchema schema = new IcebergSchema(metadata);
            Json summary = currentSummary(metadata);
            if (summary != null) {
                prove(summary, files.subList(1, files.size()), schema, work);
            }
            return Snapshot.of(schema.columns(), summary == null ? List.of() : live, List.of());
        });
    }

    /** Two first or two last versions come from two tables in one place, or from a commit that lost a race. */
    private static Item latestMetadata(List<Item> items) {
        TreeMap<Long, List<Item>> versions = new TreeMap<>();
        items.forEach(item -> versions.computeIfAbsent(version(item), key -> new ArrayList<>())
                .add(item));
        versions.remove(-1L);
        if (versions.isEmpty()) {
            throw new LogFault("it has no numbered file of metadata");
        }
        List<Item> latest = versions.lastEntry().getValue();
        if (latest.size() > 1 || versions.getOrDefault(0L, List.of()).size() > 1) {
            throw new LogFault("only its catalog knows which of its files of metadata is the current one");
        }
        return latest.get(0);
    }

    /** Returns null if the table has no rows. */
    private static @Nullable Json currentSummary(Json metadata) {
        long current = metadata.get("current-snapshot-id")
                .wholeOr(metadata.get("refs").get("main").get("snapshot-id").wholeOr(NO_SNAPSHOT));
        if (current == NO_SNAPSHOT) {
            return null;
        }
        for (Json snapshot : metadata.get("snapshots").items()) {
            Json summary = snapshot.get("summary");
            if (snapshot.get("snapshot-id").whole() == current
                    && summary.get("total-records").isPresent()) {
                return summary.get("total-records").whole() == 0 ? null : summary;
            }
        }
        throw new LogFault("its metadata does not count the rows of its current snapshot");
    }

    private static void prove(Json summary, List<DataFile> files, IcebergSchema schema, Work work) {
        for (String total : List.of("total-delete-files", "total-position-deletes", "total-equality-deletes")) {
            if (summary.get(total).wholeOr(0) != 0) {
                throw new LogFault("it has delete files, which are not applied here");
            }
        }
        requireEqual("data files", summary.get("total-data-files").wholeOr(files.size()), files.size());
        long rows = 0;
        long bytes = 0;
        for (DataFile file : files) {
            work.checkpoint();
            Table table = ParquetTable.open(file);
            schema.check(file.name(), table.fields(work));
            rows += table.rowCount(work);
            bytes += file.size();
        }
        requireEqual("rows", summary.get("total-records").whole(), rows);
        // Some writers leave this total at 0.
        long claimedBytes = summary.get("total-files-size").wholeOr(0);
        requireEqual("bytes", claimedBytes == 0 ? bytes : claimedBytes, bytes);
    }

    private static void requireEqual(String what, long claimed, long found) {
        if (claimed != found) {
            throw new LogFault("its current snapshot counts " + claimed + " " + what + " and its folder has " + found
                    + ", so the files there are not just the live ones."
                    + " Expiring its old snapshots and removing its orphan files may mend that");
        }
    }
}
