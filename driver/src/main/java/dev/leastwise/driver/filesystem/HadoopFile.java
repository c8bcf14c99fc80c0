package dev.leastwise.driver.filesystem;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** One version of a file in a Hadoop file system. */
final class HadoopFile implements DataFile {
    private final Path path;
    private final long size;
    private final long modified;
    private final String name;
    private final Configuration configuration;

    HadoopFile(FileStatus status, String name, Configuration configuration) {
        this.path = status.getPath();
        this.size = status.getLen();
        this.modified = status.getModificationTime();
        this.name = name;
        this.configuration = configuration;
    }

    static Failure failure(String name, IOException cause) {
        if (cause instanceof InterruptedIOException) {
            return new Failure(SqlState.CANCELLED, "Reading " + name + " was interrupted or timed out.", cause);
        }
        return cause instanceof FileNotFoundException ? FileFailures.gone(name) : FileFailures.unreadable(name, cause);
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
        try {
            FileSystem files = path.getFileSystem(configuration);
            Reader reader = new OpenStream(files, files.open(path));
            try {
                reader.checkUnchanged();
            } catch (RuntimeException e) {
                reader.close();
                throw e;
            }
            return reader;
        } catch (IOException e) {
            throw failure(name, e);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof HadoopFile file
                && size == file.size
                && modified == file.modified
                && path.equals(file.path);
    }

    @Override
    public int hashCode() {
        return 31 * path.hashCode() + Long.hashCode(modified);
    }

    @Override
    public String toString() {
        return path.toString();
    }

    /** Hadoop's positioned reads are safe for many threads. */
    private final class OpenStream implements Reader {
        private final FileSystem files;
        private final FSDataInputStream stream;

        OpenStream(FileSystem files, FSDataInputStream stream) {
            this.files = files;
            this.stream = stream;
        }

        @Override
        public void read(long position, byte[] buffer, int offset, int length) {
            FileFailures.checkRange(HadoopFile.this, position, length);
            try {
                stream.readFully(position, buffer, offset, length);
            } catch (IOException e) {
                checkUnchanged();
                throw failure(name, e);
            }
        }

        @Override
        public void checkUnchanged() {
            try {
                FileStatus now = files.getFileStatus(path);
                if (now.getLen() != size || now.getModificationTime() != modified) {
                    throw FileFailures.changed(name);
                }
            } catch (IOException e) {
                throw failure(name, e);
            }
        }

        @Override
        public void close() {
            FileFailures.closeQuietly(stream);
        }
    }
}
