package dev.leastwise.driver.filesystem;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A local folder or file. While a folder's time stays the same, listing it costs one stat. */
final class LocalStorage implements Storage {
    private final String location;
    private final Path path;
    private final String companion;
    private volatile @Nullable Remembered remembered;

    private record Remembered(BasicFileAttributes folder, Listing listing) {}

    LocalStorage(String location, Path path, String companion) {
        this.location = location;
        this.path = path;
        this.companion = companion;
    }

    @Override
    public Listing list(boolean afresh) {
        try {
            BasicFileAttributes now = Files.readAttributes(path, BasicFileAttributes.class);
            if (!now.isDirectory()) {
                return listFile();
            }
            Remembered known = remembered;
            if (!afresh
                    && known != null
                    && known.folder().lastModifiedTime().equals(now.lastModifiedTime())
                    && Objects.equals(known.folder().fileKey(), now.fileKey())) {
                return known.listing();
            }
            boolean settled = Timestamps.isSettled(now.lastModifiedTime());
            Path root = path.toRealPath();
            Listing listing = new Listing(LocalItem.list(root, root, ""), null);
            remembered = settled ? new Remembered(now, listing) : null;
            return listing;
        } catch (IOException e) {
            String absolute = Locations.text(path);
            throw Locations.cannotOpen(
                    absolute.equals(location) ? location : location + " (" + absolute + ")", FileFailures.reason(e), e);
        }
    }

    /** The user has named this file, so it may be a link to anywhere. */
    private Listing listFile() throws IOException {
        Path real = path.toRealPath();
        Path folder = Objects.requireNonNull(path.getParent()).toRealPath();
        Path beside = folder.resolve(companion);
        return new Listing(
                Files.exists(beside, LinkOption.NOFOLLOW_LINKS)
                        ? List.of(new LocalItem(folder, beside, "", companion))
                        : List.of(),
                new LocalItem(real, real, "", Locations.lastPart(path)));
    }
}
