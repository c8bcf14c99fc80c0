package dev.leastwise.driver.filesystem;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** The local disk as an object store shows it: with etags, with times that never differ, and with planned faults. */
public final class MockFileSystem extends RawLocalFileSystem {
    /** What to throw from "status", "list", "open", "read" or "close". */
    static final Map<String, Throwable> FAULTS = new ConcurrentHashMap<>();

    /** Counts the statuses of files that were asked for one by one. */
    static final AtomicInteger STATUSES = new AtomicInteger();

    private static void pass(String call) throws IOException {
        Throwable fault = FAULTS.get(call);
        if (fault instanceof IOException checked) {
            throw checked;
        } else if (fault instanceof RuntimeException unchecked) {
            throw unchecked;
        } else if (fault != null) {
            throw (Error) fault;
        }
    }

    @Override
    public URI getUri() {
        return URI.create("mock:///");
    }

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
        pass("status");
        FileStatus status = status(path, "\"");
        STATUSES.addAndGet(status.isFile() ? 1 : 0);
        return status;
    }

    @Override
    public FileStatus[] listStatus(Path folder) throws IOException {
        pass("list");
        List<FileStatus> statuses = new ArrayList<>();
        for (String name : Objects.requireNonNull(pathToFile(folder).list())) {
            statuses.add(status(new Path(folder, name), ""));
        }
        return statuses.toArray(new FileStatus[0]);
    }

    private FileStatus status(Path path, String quote) throws IOException {
        var local = pathToFile(path).toPath();
        if (!Files.exists(local)) {
            throw new FileNotFoundException(path.toString());
        }
        if (Files.isSymbolicLink(local)) {
            return new FileStatus(
                    0,
                    false,
                    1,
                    1,
                    0,
                    0,
                    null,
                    null,
                    null,
                    new Path(local.toRealPath().toUri()),
                    makeQualified(path));
        }
        if (Files.isDirectory(local)) {
            return new FileStatus(0, true, 1, 1, 0, makeQualified(path));
        }
        byte[] bytes = Files.readAllBytes(local);
        return new Tagged(bytes.length, makeQualified(path), quote + Arrays.hashCode(bytes) + quote);
    }

    /** The stream follows a file that is rewritten in place. */
    @Override
    public FSDataInputStream open(Path path, int bufferSize) throws IOException {
        pass("open");
        RandomAccessFile file = new RandomAccessFile(pathToFile(path), "r");
        return new FSDataInputStream(new FSInputStream() {
            @Override
            public void seek(long position) throws IOException {
                file.seek(position);
            }

            @Override
            public long getPos() throws IOException {
                return file.getFilePointer();
            }

            @Override
            public boolean seekToNewSource(long position) {
                return false;
            }

            @Override
            public int read() throws IOException {
                return file.read();
            }

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                pass("read");
                return file.read(buffer, offset, length);
            }

            @Override
            public void close() throws IOException {
                file.close();
                pass("close");
            }
        });
    }

    private static final class Tagged extends FileStatus implements EtagSource {
        private static final long serialVersionUID = 1L;

        private final String etag;

        Tagged(long length, Path path, String etag) {
            super(length, false, 1, 1, 1000, path);
            this.etag = etag;
        }

        @Override
        public String getEtag() {
            return etag;
        }
    }
}
