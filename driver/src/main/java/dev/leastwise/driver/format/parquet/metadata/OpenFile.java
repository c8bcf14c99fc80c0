package dev.leastwise.driver.format.parquet.metadata;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.filesystem.FileFailures;
import java.nio.BufferUnderflowException;

/** A Parquet file while it is being read, which gives its name to whatever goes wrong. */
public final class OpenFile implements AutoCloseable {
    private final DataFile file;
    private final DataFile.Reader reader;

    public OpenFile(DataFile file) {
        this.file = file;
        this.reader = file.open();
    }

    public String name() {
        return file.name();
    }

    public long size() {
        return file.size();
    }

    public void read(long position, byte[] buffer, int length) {
        reader.read(position, buffer, 0, length);
    }

    public void read(long position, byte[] buffer, int offset, int length) {
        reader.read(position, buffer, offset, length);
    }

    public void checkUnchanged() {
        reader.checkUnchanged();
    }

    public void confirmUnchanged() {
        reader.confirmUnchanged();
    }

    /** Returns what to throw for {@code cause}, which arose in {@code part}. The budget's refusals pass as they are. */
    public RuntimeException blame(String part, RuntimeException cause) {
        if (cause instanceof UnfitValue) {
            reader.confirmUnchanged();
            return new Failure(
                    SqlState.OUT_OF_RANGE, "Cannot read " + part + " of " + name() + ": " + cause.getMessage() + ".");
        }
        if (cause instanceof UnsupportedFeature) {
            reader.confirmUnchanged();
            return FileFailures.unreadable(
                    name(),
                    "its " + part + " uses " + cause.getMessage()
                            + ", which is not supported. Leave it out, or save the file without that");
        }
        if (cause instanceof CorruptData || cause instanceof BufferUnderflowException) {
            reader.confirmUnchanged();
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
