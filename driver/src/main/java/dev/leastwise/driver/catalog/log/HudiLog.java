package dev.leastwise.driver.catalog.log;

import dev.leastwise.driver.filesystem.Item;
import dev.leastwise.engine.Budget;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the live rows of a Hudi table from the names of its files and of the instants on its timeline: they are the
 * latest committed base file of each file group, so long as no log file changes them and no group has been replaced.
 */
final class HudiLog {
    private static final int LATEST_VERSION = 9;

    /** The id of the file group, a write token, and the instant. */
    private static final Pattern BASE_FILE = Pattern.compile("([^.].*)_\\d+(?:-\\d+){0,2}_(\\d+)\\.parquet");

    private static final Pattern OTHER_BASE_FILE = Pattern.compile("[^.].*\\.(?:parquet|orc|hfile|lance)");
    private static final Pattern LOG_FILE = Pattern.compile("\\..+_\\d+\\.log\\.\\d+(?:_[\\d-]+)?");

    /** When it began, perhaps when it ended, the action and, until it completes, its state. */
    private static final Pattern INSTANT = Pattern.compile("(\\d+)(?:_\\d+)?\\.([a-z]+)(?:\\.(requested|inflight))?");

    private static final Set<String> WRITES = Set.of("commit", "deltacommit");

    private final Set<String> committed = new HashSet<>();
    private final TreeSet<String> instants = new TreeSet<>();
    private boolean archived;

    private HudiLog() {}

    static Snapshot read(TableLog log, Budget budget) {
        HudiLog timeline = new HudiLog();
        List<Item> items = log.folder().list();
        checkProperties(items, budget);
        timeline.note(items);
        Map<String, TreeMap<String, String>> groups = new HashMap<>();
        log.storedFiles(budget).forEach((path, item) -> {
            Matcher name = BASE_FILE.matcher(item.name());
            if (name.matches()) {
                String group = path.substring(0, path.length() - item.name().length()) + name.group(1);
                if (timeline.isCommitted(name.group(2), item)
                        && groups.computeIfAbsent(group, key -> new TreeMap<>()).put(name.group(2), path) != null) {
                    throw new LogFault(item.path() + " was written twice by one commit");
                }
            } else if (LOG_FILE.matcher(item.name()).matches()) {
                throw new LogFault("it has log files such as " + item.path() + ", whose changes are not merged here");
            } else if (OTHER_BASE_FILE.matcher(item.name()).matches()) {
                throw new LogFault(item.path() + " is not one of its base files in Parquet");
            }
        });
        List<Snapshot.LiveFile> live = groups.values().stream()
                .map(versions -> new Snapshot.LiveFile(versions.lastEntry().getValue(), Map.of()))
                .toList();
        return Snapshot.of(List.of(), live, List.of());
    }

    private static void checkProperties(List<Item> items, Budget budget) {
        Item file = items.stream()
                .filter(item -> item.name().equals("hoodie.properties"))
                .findFirst()
                .orElseThrow(() -> new LogFault("it has no hoodie.properties"));
        Properties properties = LogText.read(file.file(), budget, text -> {
            Properties read = new Properties();
            read.load(text);
            return read;
        });
        String version = properties.getProperty("hoodie.table.version", "0").strip();
        if (!version.matches("\\d{1,9}") || Integer.parseInt(version) > LATEST_VERSION) {
            throw new LogFault("it has table version " + LogFault.excerpt(version) + ", and " + LATEST_VERSION
                    + " is the last known here");
        }
        if (!properties.getProperty("hoodie.bootstrap.base.path", "").isBlank()) {
            throw new LogFault("it is bootstrapped, so its columns are in another folder");
        }
    }

    /** The timeline is directly in .hoodie, or since table version 8 in a folder of its own. */
    private void note(List<Item> items) {
        for (Item item : items) {
            switch (item.name()) {
                case "timeline" ->
                    note(item.list().stream()
                            .filter(inner -> !inner.name().equals("timeline"))
                            .toList());
                case "archived", "history" -> archived |= !item.list().isEmpty();
                case ".schema" -> {
                    if (!item.list().isEmpty()) {
                        throw new LogFault("its columns are mapped by id, and may have been renamed or dropped");
                    }
                }
                default -> noteInstant(INSTANT.matcher(item.name()));
            }
        }
    }

    private void noteInstant(Matcher name) {
        if (!name.matches()) {
            return;
        }
        instants.add(name.group(1));
        boolean complete = name.group(3) == null;
        if (complete && name.group(2).equals("replacecommit")) {
            throw new LogFault("the replacecommit " + name.group(1) + " has replaced some of its files");
        }
        if (complete && WRITES.contains(name.group(2))) {
            committed.add(name.group(1));
        }
    }

    /** Only completed instants are archived, from the oldest on. */
    private boolean isCommitted(String instant, Item file) {
        if (instants.contains(instant)) {
            return committed.contains(instant);
        }
        if (!archived || committed.isEmpty() || instant.compareTo(Collections.min(committed)) > 0) {
            throw new LogFault("its timeline does not say whether " + file.path() + " was committed");
        }
        return true;
    }
}
