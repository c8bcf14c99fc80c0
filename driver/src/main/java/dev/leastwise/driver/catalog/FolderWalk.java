package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.filesystem.FileFailures;
import dev.leastwise.driver.filesystem.Item;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the data files under a folder, depth first and in the order of their names. */
final class FolderWalk {
    /** The logs of table formats, which may say that some of the files no longer count. */
    private static final Set<String> TABLE_LOGS = Set.of("_delta_log", ".hoodie");

    /** A data file, with the {@code key=value} folders that it is in, outermost first. */
    record Found(Item item, List<String> partitions) {}

    private final List<Found> found = new ArrayList<>();
    private final List<String> skipped = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final Map<String, String> visited = new HashMap<>();
    private final boolean firstOnly;

    private FolderWalk(boolean firstOnly) {
        this.firstOnly = firstOnly;
    }

    static FolderWalk of(Item folder) {
        FolderWalk walk = new FolderWalk(false);
        walk.visit(folder, List.of());
        if (!walk.skipped.isEmpty()) {
            int others = walk.skipped.size() - 1;
            walk.warnings.add("Skipped " + walk.skipped.get(0) + (others == 0 ? "" : " and " + others + " more")
                    + ", since the files of a table end in " + FileNames.KINDS + ".");
        }
        return walk;
    }

    /** Returns whether a data file can be reached under a folder. */
    static boolean holdsData(Item folder) {
        FolderWalk walk = new FolderWalk(true);
        walk.visit(folder, List.of());
        return !walk.found.isEmpty();
    }

    List<Found> found() {
        return found;
    }

    List<String> warnings() {
        return warnings;
    }

    private void visit(Item folder, List<String> partitions) {
        for (Item item : enter(folder)) {
            String name = item.name();
            if (firstOnly && !found.isEmpty()) {
                return;
            }
            if (TABLE_LOGS.contains(name)) {
                warnings.add(
                        item.path() + " is not consulted, so rows that it marks as replaced or deleted are shown.");
            }
            if (FileNames.isHidden(name) || FileNames.isBookkeeping(name)) {
                continue;
            }
            if (item.isFolder()) {
                visit(item, name.indexOf('=') > 0 ? with(partitions, name) : partitions);
            } else if (FileNames.isData(name)) {
                found.add(new Found(item, partitions));
            } else {
                skipped.add(item.path());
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

    private static List<String> with(List<String> list, String last) {
        List<String> longer = new ArrayList<>(list);
        longer.add(last);
        return longer;
    }
}
