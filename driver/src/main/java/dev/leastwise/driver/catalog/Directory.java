package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Failure;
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
import org.jspecify.annotations.Nullable;

/** The names that the items of one listing have as tables. */
final class Directory {
    /** A file or folder that may be a table. */
    record Candidate(String name, String stem, Item item, boolean isFolder) {}

    private final Storage.Listing listing;
    private final List<Candidate> candidates = new ArrayList<>();

    /** Candidates by the folded form of each of their two names: the stem, and the whole name. */
    private final Map<String, List<Candidate>> byName = new HashMap<>();

    private @Nullable Item properties;
    private boolean dependsOnFolders;

    Directory(Storage.Listing listing) {
        this.listing = listing;
        List<Candidate> found = new ArrayList<>();
        for (Item item : listing.items()) {
            String name = item.name();
            if (name.equals(FolderOptions.FILE_NAME)) {
                properties = item;
            } else if (!FileNames.isHidden(name)) {
                boolean isFolder = item.isFolder();
                if (isFolder ? !FileNames.isBookkeeping(name) : FileNames.isData(name)) {
                    found.add(new Candidate(name, FileNames.stem(name), item, isFolder));
                }
            }
        }
        Item onlyFile = listing.onlyFile();
        if (onlyFile != null) {
            found = List.of(new Candidate(onlyFile.name(), stemOfAnyFile(onlyFile.name()), onlyFile, false));
        }
        assignNames(withoutEmptyRivals(found));
    }

    private static String stemOfAnyFile(String name) {
        int dot = name.lastIndexOf('.');
        return FileNames.isData(name) || dot <= 0 ? FileNames.stem(name) : name.substring(0, dot);
    }

    /** A folder with no data in it does not make a file of the same stem show its extension. */
    private List<Candidate> withoutEmptyRivals(List<Candidate> found) {
        Map<String, List<Candidate>> rivals = index(found, new HashMap<>());
        List<Candidate> kept = new ArrayList<>();
        for (Candidate candidate : found) {
            boolean contested = candidate.isFolder() && isContested(candidate, rivals);
            dependsOnFolders |= contested;
            if (!contested || FolderWalk.holdsData(candidate.item())) {
                kept.add(candidate);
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

    List<String> tableNames() {
        List<String> names = new ArrayList<>();
        for (Candidate candidate : candidates) {
            if (!candidate.isFolder() || FolderWalk.holdsData(candidate.item())) {
                names.add(candidate.name());
            }
        }
        names.sort(String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder()));
        return names;
    }

    /** Returns whether some table has this stem or whole name. */
    boolean knows(String name) {
        return byName.containsKey(FileNames.fold(name));
    }

    /** Returns null for an unknown name. A whole name beats a stem, and the exact spelling beats another case. */
    @Nullable
    Candidate find(String name) {
        String folded = FileNames.fold(name);
        List<Candidate> matches = byName.getOrDefault(folded, List.of());
        if (matches.size() <= 1) {
            return matches.isEmpty() ? null : matches.get(0);
        }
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
