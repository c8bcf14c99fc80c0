package dev.leastwise.driver.filesystem;

import dev.leastwise.driver.common.Failure;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** An entry of a local folder. It remembers nothing of the disk, so it may be kept as long as its name exists. */
final class LocalItem implements Item {
    private final Path root;

    /** Only its last part can be a link. */
    private final Path entry;

    private final String name;
    private final String path;

    /** Takes the real path that links may not leave, and the path of the parent as messages give it. */
    LocalItem(Path root, Path entry, String parentPath, String name) {
        this.root = root;
        this.entry = entry;
        this.name = name;
        this.path = parentPath.isEmpty() ? name : parentPath + "/" + name;
    }

    static List<Item> list(Path root, Path folder, String folderPath) throws IOException {
        Map<String, Item> sorted = new TreeMap<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            for (Path entry : entries) {
                String name = Locations.lastPart(entry);
                // Names that are not valid text can come out alike.
                sorted.put(name + '\0' + entry.hashCode(), new LocalItem(root, entry, folderPath, name));
            }
        } catch (DirectoryIteratorException e) {
            throw new IOException(FileFailures.reason(e), e);
        }
        return List.copyOf(sorted.values());
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String path() {
        return path;
    }

    @Override
    public String location() {
        return Locations.text(isFolder() ? follow() : entry);
    }

    @Override
    public boolean isFolder() {
        return Files.isDirectory(entry);
    }

    @Override
    public List<Item> list() {
        try {
            return list(root, follow(), path);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public DataFile file() {
        try {
            Path real = entry;
            BasicFileAttributes attributes = LocalFile.stat(real);
            if (attributes.isSymbolicLink()) {
                real = follow();
                attributes = LocalFile.stat(real);
            }
            // Otherwise a write of the same length, straight after this query, would go unnoticed.
            if (Timestamps.awaitTick(attributes.lastModifiedTime())) {
                attributes = LocalFile.stat(real);
            }
            if (!attributes.isRegularFile()) {
                throw FileFailures.unreadable(path, "it is a pipe, a device or the like, and not a regular file");
            }
            return new LocalFile(real, path, attributes);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private Path follow() {
        try {
            Path real = entry.toRealPath();
            if (!real.startsWith(root)) {
                throw FileFailures.unreadable(
                        path,
                        "it is a symbolic link that leads out of the connection's folder."
                                + " Copy its target in, or connect to a folder that holds both");
            }
            return real;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private Failure failure(IOException cause) {
        if (!(cause instanceof NoSuchFileException)) {
            return FileFailures.unreadable(path, cause);
        }
        return Files.isSymbolicLink(entry)
                ? FileFailures.unreadable(path, "it is a symbolic link to nothing")
                : FileFailures.gone(path);
    }
}
