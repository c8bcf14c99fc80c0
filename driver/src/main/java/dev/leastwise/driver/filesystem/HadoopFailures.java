package dev.leastwise.driver.filesystem;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.SocketTimeoutException;

/** Turns whatever a Hadoop connector throws, checked or not, into a failure that names the file. */
final class HadoopFailures {
    /** A chain of causes can be a loop. */
    private static final int MOST_CAUSES = 20;

    private HadoopFailures() {}

    static Failure of(String name, Throwable thrown) {
        if (thrown instanceof Failure failure) {
            return failure;
        }
        if (isMissing(thrown)) {
            return FileFailures.gone(name);
        }
        // Timeouts are subclasses of this exception, and some connectors wrap them in it.
        if (unwrap(thrown).getClass() == InterruptedIOException.class && !isTimeout(thrown)) {
            return new Failure(SqlState.CANCELLED, "Reading " + name + " was interrupted.", thrown);
        }
        return new Failure(SqlState.UNREADABLE_FILE, "Cannot read " + name + ": " + reason(thrown) + ".", thrown);
    }

    static boolean isMissing(Throwable thrown) {
        return unwrap(thrown) instanceof FileNotFoundException;
    }

    static boolean isTimeout(Throwable thrown) {
        Throwable cause = thrown;
        for (int i = 0; cause != null && i < MOST_CAUSES; i++, cause = cause.getCause()) {
            // Each cloud's client has classes of its own for these.
            if (cause instanceof SocketTimeoutException
                    || cause.getClass().getSimpleName().contains("Timeout")) {
                return true;
            }
        }
        return false;
    }

    static String reason(Throwable thrown) {
        String said = unwrap(thrown) instanceof IOException checked ? FileFailures.reason(checked) : thrown.toString();
        return isTimeout(thrown) ? "the file system did not answer in time (" + said + ")" : said;
    }

    private static Throwable unwrap(Throwable thrown) {
        return thrown instanceof UncheckedIOException && thrown.getCause() != null ? thrown.getCause() : thrown;
    }
}
