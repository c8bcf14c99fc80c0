package dev.leastwise.driver.catalog.log;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.filesystem.Item;
import dev.leastwise.driver.format.Fields;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.LruCache;
import dev.leastwise.engine.memory.Reservation;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The log of a table, as it bears on the table's folder or on something in there. Nothing is read until asked for. */
public final class TableLog {
    private static final LruCache<String, Known> RECENT =
            new LruCache<>(Runtime.getRuntime().maxMemory() / 16);

    private final LogFormat format;
    private final Item root;
    private final Item folder;

    /** The path from the root to what is read, which is empty for the whole table. */
    private final String part;

    private record Known(List<Object> sources, Snapshot snapshot) {}

    TableLog(LogFormat format, Item root, Item folder, String part) {
        this.format = format;
        this.root = root;
        this.folder = folder;
        this.part = part;
    }

    /** Returns whether an item of this name may be a log. */
    public static boolean mayBeLog(String name) {
        for (LogFormat format : LogFormat.values()) {
            if (format.folderName.equals(name)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the log that is among the items of a folder, if one is. */
    public static @Nullable TableLog among(List<Item> items, Item root) {
        for (LogFormat format : LogFormat.values()) {
            for (Item item : items) {
                if (item.name().equals(format.folderName) && format.isLog(item)) {
                    return new TableLog(format, root, item, "");
                }
            }
        }
        return null;
    }

    /** Returns the same log, for one item of the folder that this one bears on. */
    public TableLog below(String name) {
        return new TableLog(format, root, folder, part.isEmpty() ? name : part + "/" + name);
    }

    /** Returns whether this bears on the whole table. */
    public boolean isWhole() {
        return part.isEmpty();
    }

    /** Returns the path of the log's own folder, for messages. */
    public String path() {
        return folder.path();
    }

    /** Reads the log as it is now, and fails unless it proves which rows are live. */
    public Snapshot read(Work work) {
        try (Reservation memory = new Reservation(work)) {
            Snapshot whole = switch (format) {
                case DELTA -> DeltaLog.read(this, work, memory);
                case HUDI -> HudiLog.read(this, memory);
                case ICEBERG -> IcebergLog.read(this, work, memory);
            };
            Fields.checkCount(whole.columns().size(), root.path());
            Snapshot read = part.isEmpty() ? whole : whole.within(part);
            if (!part.isEmpty() && read.files().isEmpty()) {
                throw new LogFault(part + " holds none of its live rows");
            }
            return read;
        } catch (LogFault fault) {
            throw refusal(String.valueOf(fault.getMessage()), fault);
        }
    }

    /** Returns the failure that names the table, and the way around its log. */
    public Failure refusal(String reason, @Nullable Throwable cause) {
        return new Failure(
                SqlState.UNREADABLE_FILE,
                "Cannot read the " + format.title + " table " + root.path() + ": " + reason
                        + ". Set rawFiles=true to read its data files as they are, with any deleted or replaced rows.",
                cause);
    }

    Item root() {
        return root;
    }

    Item folder() {
        return folder;
    }

    /** Returns what was last made of these versions of some files, or else makes it. There is at least one file. */
    Snapshot remembered(List<Item> items, Function<List<DataFile>, Snapshot> maker) {
        List<DataFile> files = Lists.map(items, Item::file);
        // An item's location has the Hadoop user, and a snapshot's warnings have the table's path.
        List<Object> sources = List.of(items.get(0).location(), root.path(), files);
        Known known = RECENT.get(folder.location());
        if (known == null || !known.sources().equals(sources)) {
            known = new Known(sources, maker.apply(files));
            RECENT.put(folder.location(), known, known.snapshot().bytes() + 500L * files.size());
        }
        return known.snapshot();
    }

    /** Returns every file of the table by its path, but for those in the log and in other hidden folders. */
    Map<String, Item> storedFiles(Budget budget) {
        Map<String, Item> files = new LinkedHashMap<>();
        collect(root, "", files, new HashSet<>(), budget);
        return files;
    }

    private void collect(Item parent, String prefix, Map<String, Item> files, Set<String> visited, Budget budget) {
        budget.checkpoint();
        if (!visited.add(parent.location())) {
            throw new LogFault("a symbolic link brings " + parent.path() + " into it twice");
        }
        for (Item item : parent.list()) {
            String name = item.name();
            boolean hidden = name.startsWith(".") || (name.startsWith("_") && name.indexOf('=') < 0);
            if (!item.isFolder()) {
                budget.reserve(400 + 4L * (prefix.length() + name.length()));
                files.put(prefix + name, item);
            } else if (!hidden && !(prefix + name).equals(format.folderName)) {
                collect(item, prefix + name + "/", files, visited, budget);
            }
        }
    }
}
