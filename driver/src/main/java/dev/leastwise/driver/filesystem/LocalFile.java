package dev.leastwise.driver.filesystem;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One version of a file on a local or mounted disk. */
public final class LocalFile implements DataFile {
    private final Path realPath;
    private final String name;
    private final long size;
    private final FileTime modified;
    private final @Nullable Object key;

    LocalFile(Path realPath, String name, BasicFileAttributes attributes) {
        this.realPath = realPath;
        this.name = name;
        this.size = attributes.size();
        this.modified = attributes.lastModifiedTime();
        this.key = attributes.fileKey();
    }

    static BasicFileAttributes stat(Path path) throws IOException {
        return Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public Reader open() {
        return new LocalReader(this);
    }

    Path path() {
        return realPath;
    }

    /** Returns whether the attributes are those of this file, in any version, and not of one that took its place. */
    boolean isSameFile(BasicFileAttributes attributes) {
        return Objects.equals(key, attributes.fileKey());
    }

    boolean isSameVersion(BasicFileAttributes attributes) {
        return isSameFile(attributes) && size == attributes.size() && modified.equals(attributes.lastModifiedTime());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LocalFile file
                && size == file.size
                && modified.equals(file.modified)
                && Objects.equals(key, file.key)
                && realPath.equals(file.realPath);
    }

    @Override
    public int hashCode() {
        return 31 * realPath.hashCode() + modified.hashCode();
    }

    @Override
    public String toString() {
        return realPath.toString();
    }
}
