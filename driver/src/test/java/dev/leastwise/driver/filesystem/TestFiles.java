package dev.leastwise.driver.filesystem;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Files on disk, for tests of a reader that need no catalog. */
public final class TestFiles {
    private TestFiles() {}

    /** Returns the current version of the file at {@code path}, named by its last part. */
    public static DataFile of(Path path) {
        try {
            Path realPath = path.toRealPath();
            return new LocalFile(realPath, path.getFileName().toString(), LocalFile.stat(realPath));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
