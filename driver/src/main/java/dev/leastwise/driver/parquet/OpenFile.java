package dev.leastwise.driver.parquet;

import dev.leastwise.driver.base.Failure;
import dev.leastwise.driver.base.SqlState;
import dev.leastwise.driver.storage.DataFile;
import java.nio.BufferUnderflowException;

/** A Parquet file while it is being read, which gives its name to whatever goes wrong. */
final class OpenFile implements AutoCloseable {
    private final DataFile file;
    private final DataFile.Reader reader;

    OpenFile(DataFile file) {
        this.file = file;
        this.reader = file.open();
    }

    String name() {
        return file.name();
    }

    long size() {
        return file.size();
    }

    void read(long position, byte[] buffer, int length) {
        reader.read(position, buffer, 0, length);
    }

    void checkUnchanged() {
        reader.checkUnchanged();
    }

    /** Returns what to throw for {@code cause}, which arose in {@code part}. The budget's refusals pass as they are. */
    RuntimeException blame(String part, RuntimeException cause) {
        if (cause instanceof UnfitValue) {
            reader.checkUnchanged();
            return new Failure(
                    SqlState.OUT_OF_RANGE, "Cannot read " + part + " of " + name() + ": " + cause.getMessage() + ".");
        }
        if (cause instanceof CorruptData || cause instanceof BufferUnderflowException) {
            reader.checkUnchanged();
            String reason = cause instanceof CorruptData ? cause.getMessage() : "the data ends too soon";
            return new Failure(
                    SqlState.UNREADABLE_FILE,
                    name() + " is corrupt in " + part + ": " + reason + ". Write or copy the file again.",
                    cause);
        }
        return cause;
    }

    @Override
    public void close() {
        reader.close();
    }
}
