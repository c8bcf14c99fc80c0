package dev.leastwise.driver.catalog.log;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.filesystem.Locations;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * What a log says that a table is now.
 *
 * @param columns none where the log leaves them to the files
 */
public record Snapshot(List<Declared> columns, List<LiveFile> files, List<String> warnings) {
    /**
     * A column of the table.
     *
     * @param type NULL if only the files can tell
     * @param storedNames the folded names that it may have in a file; none for a partition column
     */
    public record Declared(String name, SqlType type, Set<String> storedNames) {}

    /**
     * A Parquet file, all of whose rows count.
     *
     * @param path from the table's folder, with / between names
     * @param partitionValues in stored form and by column name, without the NULLs
     */
    public record LiveFile(String path, Map<String, Object> partitionValues) {}

    /** Puts the files in the order of a folder's, and refuses columns that SQL could not tell apart. */
    static Snapshot of(List<Declared> columns, List<LiveFile> files, List<String> warnings) {
        if (columns.isEmpty() && files.isEmpty()) {
            throw new LogFault("it has no live file to take its columns from");
        }
        Set<String> names = new HashSet<>();
        for (Declared column : columns) {
            if (column.name().isBlank() || !names.add(Names.fold(column.name()))) {
                throw new LogFault("its column name '" + LogFault.excerpt(column.name()) + "' is blank or repeated");
            }
        }
        Map<String, LiveFile> sorted = new TreeMap<>();
        files.forEach(file -> sorted.put(file.path().replace('/', '\0'), file));
        return new Snapshot(columns, List.copyOf(sorted.values()), warnings);
    }

    /** Returns what lies at or below a path, with paths from there and without the partition columns that it fixes. */
    Snapshot within(String part) {
        List<LiveFile> inside = new ArrayList<>();
        String prefix = part + "/";
        for (LiveFile file : files) {
            if (file.path().equals(part) || file.path().startsWith(prefix)) {
                String rest = file.path()
                        .substring(Math.min(prefix.length(), file.path().length()));
                inside.add(new LiveFile(rest, file.partitionValues()));
            }
        }
        String folders = Names.fold("/" + Locations.percentDecode(part));
        List<Declared> open = columns.stream()
                .filter(column ->
                        !column.storedNames().isEmpty() || !folders.contains("/" + Names.fold(column.name()) + "="))
                .toList();
        return new Snapshot(open, inside, warnings);
    }

    /** Returns about how much memory it takes. */
    long bytes() {
        long bytes = 400L * (1 + columns.size());
        for (LiveFile file : files) {
            bytes += 150
                    + 2L * file.path().length()
                    + 100L * file.partitionValues().size();
        }
        return bytes;
    }
}
