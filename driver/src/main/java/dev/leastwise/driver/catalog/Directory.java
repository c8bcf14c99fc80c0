package dev.leastwise.driver.catalog;

import dev.leastwise.driver.catalog.log.Surroundings;
import dev.leastwise.driver.catalog.log.TableLog;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.filesystem.Item;
import dev.leastwise.driver.filesystem.Storage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The names that the items of one listing have as tables. Files of the first kinds are named as if there were no others,
 * and those of later kinds take the names that are left.
 */
final class Directory {
    /** A file or folder that may be a table. */
    record Candidate(String name, String stem, Item item, boolean isFolder) {}

    static final Comparator<String> NAME_ORDER = String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder());

    private final Storage.Listing listing;
    private final List<Candidate> candidates = new ArrayList<>();

    /** Candidates by the folded form of each of their two names: the stem, and the whole name. */
    private final Map<String, List<Candidate>> byName = new HashMap<>();

    /** Candidates of later kinds, whose names depend on which of them are tables. */
    private final List<Candidate> later = new ArrayList<>();

    private final Map<String, List<Candidate>> laterByName = new HashMap<>();
    private final List<Item> possibleLogs = new ArrayList<>();
    private volatile @Nullable String address;
    private @Nullable Item properties;
    private boolean dependsOnFolders;

    Directory(Storage.Listing listing) {
        this.listing = listing;
        List<Candidate> found = new ArrayList<>();
        for (Item item : listing.items()) {
            String name = item.name();
            if (TableLog.mayBeLog(name)) {
                possibleLogs.add(item);
            }
            if (name.equals(FolderOptions.FILE_NAME)) {
                properties = item;
            } else if (!FileNames.isHidden(name)) {
                boolean isFolder = item.isFolder();
                if (isFolder ? !FileNames.isBookkeeping(name) : FileNames.isData(name)) {
                    found.add(new Candidate(name, FileNames.stem(name), item, isFolder));
                } else if (!isFolder && FileNames.claim(name) != FileNames.Claim.NONE) {
                    later.add(new Candidate(name, FileNames.laterStem(name), item, false));
                }
            }
        }
        Item onlyFile = listing.onlyFile();
        if (onlyFile != null) {
            found = List.of(new Candidate(onlyFile.name(), stemOfAnyFile(onlyFile.name()), onlyFile, false));
        }
        assignNames(withoutEmptyRivals(found));
        index(later, laterByName);
    }

    /** A URL that names a.txt.gz has always given the table a.txt. */
    private static String stemOfAnyFile(String name) {
        int dot = name.lastIndexOf('.');
        if (FileNames.isData(name) || dot <= 0) {
            return FileNames.stem(name);
        }
        String stem = name.substring(0, dot);
        boolean twoExtensions = FileNames.claim(name) != FileNames.Claim.NONE && FileNames.isCompressed(name);
        return twoExtensions && !FileNames.fold(name).endsWith(".gz") ? FileNames.laterStem(name) : stem;
    }

    /** A folder with no file of the first kinds is of a later kind itself, where that matters to a name. */
    private List<Candidate> withoutEmptyRivals(List<Candidate> found) {
        Map<String, List<Candidate>> rivals = index(later, index(found, new HashMap<>()));
        List<Candidate> kept = new ArrayList<>();
        for (Candidate candidate : found) {
            boolean contested = candidate.isFolder() && isContested(candidate, rivals);
            dependsOnFolders |= contested;
            if (!contested || FolderWalk.holdsData(candidate.item())) {
                kept.add(candidate);
            } else {
                later.add(candidate);
            }
        }
        return kept;
    }

    private void assignNames(List<Candidate> found) {
        Map<String, List<Candidate>> rivals = index(found, new HashMap<>());
        for (Candidate candidate : found) {
            String name = isContested(candidate, rivals) ? candidate.item().name() : candidate.stem();
            candidates.add(new Candidate(name, candidate.stem(), candidate.item(), candidate.isFolder()));
        }
        index(candidates, byName);
    }

    private static boolean isContested(Candidate candidate, Map<String, List<Candidate>> index) {
        return index.getOrDefault(FileNames.fold(candidate.stem()), List.of()).size() > 1;
    }

    private static Map<String, List<Candidate>> index(List<Candidate> all, Map<String, List<Candidate>> index) {
        for (Candidate candidate : all) {
            for (String name :
                    new HashSet<>(List.of(candidate.stem(), candidate.item().name()))) {
                index.putIfAbsent(FileNames.fold(name), new ArrayList<>());
                Objects.requireNonNull(index.get(FileNames.fold(name))).add(candidate);
            }
        }
        return index;
    }

    /** Returns whether these names hold for as long as the storage keeps returning {@code current}. */
    @SuppressWarnings("ReferenceEquality") // The same object is how a storage says that nothing has changed.
    boolean describes(Storage.Listing current) {
        return listing == current && !dependsOnFolders;
    }

    boolean isOneFile() {
        return listing.onlyFile() != null;
    }

    @Nullable
    Item properties() {
        return properties;
    }

    /** Returns the items that are named as the log of a table is. */
    List<Item> possibleLogs() {
        return possibleLogs;
    }

    /** Returns the folder's absolute path or URI, or null if it is empty or the URL names a file. */
    @Nullable
    String address() {
        if (address == null && !isOneFile()) {
            address = Surroundings.addressOf(listing.items());
        }
        return address;
    }

    /** Returns the names that tables may have, without opening a file. */
    List<String> tableNames() {
        return Lists.map(
                tables(candidate -> !candidate.isFolder() || FolderWalk.holdsData(candidate.item())), Candidate::name);
    }

    /** Returns the tables, sorted. It asks about every folder, and every file of a later kind. */
    List<Candidate> tables(Predicate<Candidate> isTable) {
        List<Candidate> tables = new ArrayList<>();
        for (Candidate candidate : candidates) {
            if (!candidate.isFolder() || isTable.test(candidate)) {
                tables.add(candidate);
            }
        }
        for (Candidate candidate : later) {
            if (!byName.containsKey(FileNames.fold(candidate.item().name())) && isTable.test(candidate)) {
                tables.add(named(candidate, isTable));
            }
        }
        tables.sort(Comparator.comparing(Candidate::name, NAME_ORDER));
        return tables;
    }

    private Candidate named(Candidate table, Predicate<Candidate> isTable) {
        String stem = FileNames.fold(table.stem());
        boolean taken = byName.containsKey(stem)
                || laterByName.getOrDefault(stem, List.of()).stream()
                        .anyMatch(rival -> !rival.equals(table) && isTable.test(rival));
        return new Candidate(taken ? table.item().name() : table.stem(), table.stem(), table.item(), table.isFolder());
    }

    /** Returns whether some table may have this stem or whole name. */
    boolean knows(String name) {
        return byName.containsKey(FileNames.fold(name)) || laterByName.containsKey(FileNames.fold(name));
    }

    /** Returns null for an unknown name. What it returns is no table if nothing of that name is one. */
    @Nullable
    Candidate find(String name, Predicate<Candidate> isTable) {
        List<Candidate> matches = byName.get(FileNames.fold(name));
        if (matches == null) {
            List<Candidate> all = laterByName.getOrDefault(FileNames.fold(name), List.of());
            List<Candidate> tables =
                    all.size() <= 1 ? all : all.stream().filter(isTable).toList();
            matches = Lists.map(
                    tables.isEmpty() ? all.stream().limit(1).toList() : tables, table -> named(table, isTable));
        }
        return matches.isEmpty() ? null : matches.size() == 1 ? matches.get(0) : choose(name, matches);
    }

    /** A whole name beats a stem, and the exact spelling beats another case. */
    private static Candidate choose(String name, List<Candidate> matches) {
        String folded = FileNames.fold(name);
        List<Candidate> whole = new ArrayList<>();
        List<String> choices = new ArrayList<>();
        for (Candidate match : matches) {
            if (match.name().equals(name)) {
                return match;
            }
            if (FileNames.fold(match.item().name()).equals(folded)) {
                whole.add(match);
            }
            choices.add('"' + match.name().replace("\"", "\"\"") + '"');
        }
        if (whole.size() == 1) {
            return whole.get(0);
        }
        throw new Failure(
                SqlState.AMBIGUOUS_NAME,
                "More than one table is called " + name + ". Write " + String.join(" or ", choices) + ".");
    }
}
