package dev.leastwise.driver.catalog.log;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.filesystem.Item;
import dev.leastwise.driver.filesystem.Locations;
import dev.leastwise.engine.memory.Reservation;
import java.io.File;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Replays a Delta log, as the Delta Transaction Log Protocol lays down. */
final class DeltaLog {
    private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:/");
    private static final Pattern LOCAL_SCHEME = Pattern.compile("file:(?://(?:localhost)?(?=/))?(?:/(?=[A-Za-z]:))?");

    private final TableLog log;
    private final Work work;
    private final Reservation memory;
    private final String rootPrefix;
    private final Map<String, Added> live = new HashMap<>();
    private final List<String> sidecars = new ArrayList<>();
    private @Nullable Json protocol;
    private @Nullable Json metadata;

    /**
     * A file that is in the table so far.
     *
     * @param vector the identity of its deletion vector, or empty
     * @param partitionValues by folded name
     */
    private record Added(String vector, boolean hasDeletedRows, Map<String, String> partitionValues, long bytes) {}

    private DeltaLog(TableLog log, Work work, Reservation memory) {
        this.log = log;
        this.work = work;
        this.memory = memory;
        this.rootPrefix = Surroundings.parentOf(log.folder()).replace(File.separatorChar, '/') + "/";
    }

    static Snapshot read(TableLog log, Work work, Reservation memory) {
        List<Item> items = log.folder().list();
        DeltaSegment segment = DeltaSegment.of(items);
        int parts = segment.checkpoint().size();
        return log.remembered(Lists.concat(segment.checkpoint(), segment.commits()), files -> {
            DeltaLog replay = new DeltaLog(log, work, memory);
            replay.restore(files.subList(0, parts), items);
            files.subList(parts, files.size()).forEach(commit -> DeltaActions.read(commit, work, replay::apply));
            return replay.snapshot();
        });
    }

    private void restore(List<DataFile> checkpoint, List<Item> logItems) {
        BiConsumer<String, Json> taker = (kind, action) -> {
            if (kind.equals("sidecar")) {
                String path = Locations.percentDecode(action.get("path").text());
                memory.reserve(100 + 2L * path.length());
                sidecars.add(path.substring(path.lastIndexOf('/') + 1));
            } else if (!kind.equals("remove")) {
                apply(kind, action);
            }
        };
        checkpoint.forEach(part -> DeltaActions.read(part, work, taker));
        Map<String, Item> stored = new HashMap<>();
        for (Item item : logItems) {
            if (!sidecars.isEmpty() && item.name().equals("_sidecars")) {
                item.list().forEach(sidecar -> stored.put(sidecar.name(), sidecar));
            }
        }
        for (String name : List.copyOf(sidecars)) {
            Item sidecar = stored.get(name);
            if (sidecar == null) {
                throw new LogFault("the sidecar " + LogFault.excerpt(name) + " of its checkpoint is missing");
            }
            DeltaActions.read(sidecar.file(), work, taker);
        }
    }

    /** The protocol has readers ignore the actions that they do not know. */
    private void apply(String kind, Json action) {
        switch (kind) {
            case "protocol" -> protocol = action;
            case "metaData" -> metadata = action;
            case "add" -> add(path(action), action);
            case "remove" -> remove(path(action), action);
            default -> {}
        }
    }

    private void add(String path, Json action) {
        String vector = vectorOf(action);
        long bytes = 500 + 6L * (path.length() + vector.length());
        Map<String, String> values = new HashMap<>();
        for (Map.Entry<String, Json> entry :
                action.get("partitionValues").members().entrySet()) {
            String value = entry.getValue().textOr("");
            values.put(Names.fold(entry.getKey()), value);
            bytes += 250 + 2L * (entry.getKey().length() + value.length());
        }
        boolean deletes = !vector.isEmpty()
                && action.get("deletionVector").get("cardinality").wholeOr(1) != 0;
        memory.reserve(bytes);
        Added replaced = live.put(path, new Added(vector, deletes, values, bytes));
        memory.release(replaced == null ? 0 : replaced.bytes());
    }

    /** A commit may add a file with a new vector before it removes the same file with the old one. */
    private void remove(String path, Json action) {
        Added added = live.get(path);
        if (added != null && added.vector().equals(vectorOf(action))) {
            live.remove(path);
            memory.release(added.bytes());
        }
    }

    private static String vectorOf(Json action) {
        Json vector = action.get("deletionVector");
        String stored = vector.get("storageType").textOr("")
                + vector.get("pathOrInlineDv").textOr("");
        return stored.isEmpty() ? "" : stored + "@" + vector.get("offset").textOr("");
    }

    /** Returns the path from the table's folder. One that leads elsewhere starts with a slash or a scheme. */
    private String path(Json action) {
        String path = Locations.percentDecode(action.get("path").text());
        Matcher local = LOCAL_SCHEME.matcher(path);
        path = local.lookingAt() ? path.substring(local.end()) : path;
        return path.startsWith(rootPrefix)
                ? path.substring(rootPrefix.length())
                : path.startsWith("./") ? path.substring("./".length()) : path;
    }

    private Snapshot snapshot() {
        if (protocol == null || metadata == null) {
            throw new LogFault("its log has no " + (protocol == null ? "protocol" : "metaData"));
        }
        DeltaSchema schema = new DeltaSchema(protocol, metadata, memory);
        List<Snapshot.LiveFile> files = new ArrayList<>();
        live.forEach((path, added) -> {
            work.checkpoint();
            if (added.hasDeletedRows()) {
                throw new LogFault("it has deletion vectors, which are not applied here."
                        + " REORG TABLE with APPLY (PURGE) rewrites it without them");
            }
            if (path.startsWith("/")
                    || path.startsWith("../")
                    || SCHEME.matcher(path).lookingAt()) {
                throw new LogFault(
                        "its file " + LogFault.excerpt(path) + " is outside its folder, as in a shallow clone");
            }
            files.add(new Snapshot.LiveFile(path, schema.partitionValues(added.partitionValues())));
        });
        return Snapshot.of(schema.columns(), files, schema.warnings(log.root().path()));
    }
}
