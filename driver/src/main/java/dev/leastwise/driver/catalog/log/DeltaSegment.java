package dev.leastwise.driver.catalog.log;

import dev.leastwise.driver.filesystem.Item;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The files of a Delta log that make up its latest version: the last complete checkpoint, and every commit since.
 * Compactions only repeat commits, and _last_checkpoint only saves a listing, so neither is read.
 */
record DeltaSegment(List<Item> checkpoint, List<Item> commits) {
    private static final Pattern NAME = Pattern.compile("(0\\d{19})\\.(?:(?<commit>json)|crc|(?<checkpoint>checkpoint)"
            + "(?:\\.parquet|\\.\\d{10}\\.(?<parts>\\d{10})\\.parquet|\\.[^.]+\\.(?:json|parquet)))");

    static DeltaSegment of(List<Item> log) {
        Map<Long, Item> commits = new HashMap<>();
        Map<String, List<Item>> checkpoints = new HashMap<>();
        List<Item> checkpoint = List.of();
        long checkpointed = -1;
        long latest = -1;
        for (Item item : log) {
            Matcher name = NAME.matcher(item.name());
            if (!name.matches()) {
                continue;
            }
            // A checksum or a part of a checkpoint is written after its commit, so it too proves that version.
            long version = version(name.group(1));
            latest = Math.max(latest, version);
            if (name.group("commit") != null) {
                commits.put(version, item);
            } else if (name.group("checkpoint") != null && item.file().size() > 0) {
                String parts = name.group("parts");
                List<Item> found = checkpoints.computeIfAbsent(
                        parts == null ? item.name() : version + "/" + parts, key -> new ArrayList<>());
                found.add(item);
                if (version > checkpointed && found.size() == (parts == null ? 1 : Long.parseLong(parts))) {
                    checkpoint = List.copyOf(found);
                    checkpointed = version;
                }
            }
        }
        if (latest < 0) {
            throw new LogFault("its log has no commit");
        }
        List<Item> since = new ArrayList<>();
        for (long before = checkpointed; before < latest; before++) {
            Item commit = commits.get(before + 1);
            if (commit == null) {
                throw new LogFault("its log lacks version " + (before + 1) + ", and no checkpoint makes up for that");
            }
            since.add(commit);
        }
        return new DeltaSegment(checkpoint, since);
    }

    private static long version(String digits) {
        try {
            return Long.parseLong(digits);
        } catch (NumberFormatException e) {
            throw new LogFault("its log has the impossible version " + digits, e);
        }
    }
}
