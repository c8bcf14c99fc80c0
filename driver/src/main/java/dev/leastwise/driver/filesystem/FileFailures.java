package dev.leastwise.driver.filesystem;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** The failures that every kind of storage reports in the same words. */
public final class FileFailures {
    private FileFailures() {}

    public static Failure unreadable(String name, String reason) {
        return new Failure(SqlState.UNREADABLE_FILE, "Cannot read " + name + ": " + reason + ".");
    }

    public static Failure unreadable(String name, Exception cause) {
        return new Failure(SqlState.UNREADABLE_FILE, "Cannot read " + name + ": " + reason(cause) + ".", cause);
    }

    public static Failure changed(String name) {
        return new Failure(SqlState.FILE_CHANGED, name + " changed while it was being read. Run the query again.");
    }

    public static Failure gone(String name) {
        return new Failure(SqlState.FILE_CHANGED, name + " was removed before it could be read.");
    }

    public static Failure closed(String name) {
        return new Failure(SqlState.CLOSED, "The result that was reading " + name + " is closed.");
    }

    /** Fails unless the bytes lie within the file. */
    public static void checkRange(DataFile file, long position, int length) {
        if (position < 0 || length < 0 || position > file.size() - length) {
            throw unreadable(file.name(), "it ends too soon, so it is truncated or corrupt");
        }
    }

    /** Says in a few words what went wrong, without the path that the JDK puts in its messages. */
    public static String reason(Exception cause) {
        if (cause instanceof NoSuchFileException) {
            return "it does not exist";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission is denied";
        }
        String message = cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage();
        return message == null ? cause.getClass().getSimpleName() : message;
    }

    /** Closes something that was only read. */
    public static void closeQuietly(Closeable input) {
        try {
            input.close();
        } catch (IOException | RuntimeException ignored) {
            // Nothing was written, so nothing can have been lost.
        }
    }
}
