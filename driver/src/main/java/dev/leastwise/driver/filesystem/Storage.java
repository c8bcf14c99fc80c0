package dev.leastwise.driver.filesystem;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a connection's URL points at. Safe to share between threads. */
public interface Storage {
    /**
     * The items directly in the folder.
     *
     * @param onlyFile the file that the URL names, if it names one; {@code items} then has only the companion
     */
    record Listing(List<Item> items, @Nullable Item onlyFile) {}

    /**
     * Opens a path, a {@code file:} URI or a Hadoop URI.
     *
     * @param companion the name of the one other file that may be read when the location is a file
     */
    static Storage open(String location, String companion) {
        String scheme = Locations.scheme(location);
        return scheme.isEmpty() || scheme.equals("file")
                ? new LocalStorage(location, Locations.localPath(location), companion)
                : HadoopSupport.open(location, companion);
    }

    /** Lists the folder, and fails if it is not there. Unless {@code afresh}, it may return the same object as before if nothing has changed. */
    Listing list(boolean afresh);
}
