package dev.leastwise.jdbc;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLNonTransientException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransientException;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the exceptions that callers see. No refusal has SQLState 0A000 or 08xxx, on which pools evict a connection. */
final class Errors {
    private Errors() {}

    /** Runs work below the JDBC layer, and lets nothing but a SQLException out. */
    static <T> T guard(Supplier<T> work) throws SQLException {
        try {
            return work.get();
        } catch (RuntimeException | Error e) {
            throw translate(e);
        }
    }

    static SQLException translate(Throwable thrown) {
        if (thrown instanceof Failure failure) {
            return of(failure.state(), failure.getMessage(), failure);
        }
        if (thrown instanceof OutOfMemoryError) {
            return of(
                    SqlState.OUT_OF_MEMORY,
                    "The Java heap ran out. Give the JVM more with -Xmx, or lower memoryLimit to leave room for the"
                            + " rest of the application.",
                    thrown);
        }
        if (thrown instanceof StackOverflowError) {
            return of(
                    SqlState.LIMIT_EXCEEDED,
                    "The query is nested too deeply for this thread's stack. Simplify it, or raise -Xss.",
                    thrown);
        }
        return of(SqlState.INTERNAL, "Leastwise failed unexpectedly: " + thrown, thrown);
    }

    static SQLException of(SqlState state, String message) {
        return of(state, message, null);
    }

    static SQLException of(SqlState state, String message, @Nullable Throwable cause) {
        String code = state.code();
        if (state == SqlState.TIMED_OUT) {
            return new SQLTimeoutException(message, code, cause);
        }
        if (state == SqlState.CANCELLED || state == SqlState.FILE_CHANGED) {
            return new SQLTransientException(message, code, cause);
        }
        return switch (code.substring(0, 2)) {
            case "08" -> new SQLNonTransientConnectionException(message, code, cause);
            case "21", "22" -> new SQLDataException(message, code, cause);
            case "42" -> new SQLSyntaxErrorException(message, code, cause);
            default -> new SQLNonTransientException(message, code, cause);
        };
    }

    static SQLFeatureNotSupportedException readOnly(String call) {
        return new SQLFeatureNotSupportedException(
                "Leastwise is read-only, so " + call + " is refused. To change a table, change its file.",
                SqlState.REFUSED.code());
    }

    static SQLFeatureNotSupportedException unsupported(String feature) {
        return new SQLFeatureNotSupportedException("Leastwise has no " + feature + ".", SqlState.REFUSED.code());
    }

    /** Checks an index that counts from 1. */
    static void checkIndex(String noun, int index, int count) throws SQLException {
        if (index < 1 || index > count) {
            String range = count == 0 ? "There are none." : "They are numbered from 1 to " + count + ".";
            throw of(SqlState.BAD_INDEX, "There is no " + noun + " " + index + ". " + range);
        }
    }

    static void checkNotNegative(String name, long value) throws SQLException {
        if (value < 0) {
            throw of(SqlState.BAD_ARGUMENT, "The " + name + " is " + value + ", but must not be negative.");
        }
    }

    /** Checks that {@code value} is one of the JDBC constants that {@code name} may be. */
    static void checkOneOf(String name, int value, int... allowed) throws SQLException {
        for (int candidate : allowed) {
            if (value == candidate) {
                return;
            }
        }
        throw of(
                SqlState.BAD_ARGUMENT,
                "The " + name + " is " + value + ", but must be one of " + Arrays.toString(allowed) + ".");
    }

    static <T> T checkGiven(String name, @Nullable T value) throws SQLException {
        if (value == null) {
            throw of(SqlState.BAD_ARGUMENT, "The " + name + " must not be null.");
        }
        return value;
    }
}
