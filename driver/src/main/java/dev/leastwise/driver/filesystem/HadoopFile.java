package dev.leastwise.driver.filesystem;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** One version of a file in a Hadoop file system. */
final class HadoopFile implements DataFile {
    private final Path path;
    private final HadoopVersion version;
    private final String name;
    private final Configuration configuration;

    HadoopFile(FileStatus status, String name, Configuration configuration) {
        this.path = status.getPath();
        this.version = HadoopVersion.of(status);
        this.name = name;
        this.configuration = configuration;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public long size() {
        return version.size();
    }

    @Override
    public Reader open() {
        try {
            FileSystem files = path.getFileSystem(configuration);
            return new OpenStream(files, files.open(path));
        } catch (IOException | RuntimeException | LinkageError e) {
            throw HadoopFailures.of(name, e);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof HadoopFile file && version.equals(file.version) && path.equals(file.path);
    }

    @Override
    public int hashCode() {
        return 31 * path.hashCode() + version.hashCode();
    }

    @Override
    public String toString() {
        return path.toString();
    }

    /**
     * Hadoop's positioned reads are safe for many threads. A status is a remote call, and HDFS and the object stores
     * tie a stream to the version that it opened. So the status is asked for to see that this is the listed version,
     * and again only at the end of the file, for the sake of the file systems that do not.
     */
    private final class OpenStream implements Reader {
        private final FileSystem files;
        private final FSDataInputStream stream;
        private volatile boolean checkIsDue = true;

        OpenStream(FileSystem files, FSDataInputStream stream) {
            this.files = files;
            this.stream = stream;
        }

        @Override
        public void read(long position, byte[] buffer, int offset, int length) {
            FileFailures.checkRange(HadoopFile.this, position, length);
            try {
                stream.readFully(position, buffer, offset, length);
            } catch (IOException | RuntimeException | LinkageError e) {
                throw explain(e);
            }
            if (position + length == size()) {
                checkIsDue = true;
            }
        }

        /** A change explains a failure to read, but is not worth waiting for a second timeout. */
        private Failure explain(Throwable thrown) {
            Failure failure = HadoopFailures.of(name, thrown);
            if (failure.state() == SqlState.UNREADABLE_FILE && !HadoopFailures.isTimeout(thrown)) {
                try {
                    confirmUnchanged();
                } catch (Failure second) {
                    return second.state() == SqlState.FILE_CHANGED ? second : failure;
                }
            }
            return failure;
        }

        @Override
        public void checkUnchanged() {
            if (checkIsDue) {
                confirmUnchanged();
            }
        }

        @Override
        public void confirmUnchanged() {
            checkIsDue = true;
            try {
                if (!version.matches(HadoopVersion.of(files.getFileStatus(path)))) {
                    throw FileFailures.changed(name);
                }
            } catch (IOException | RuntimeException | LinkageError e) {
                throw HadoopFailures.of(name, e);
            }
            checkIsDue = false;
        }

        @Override
        public void close() {
            FileFailures.closeQuietly(stream);
        }
    }
}
