package dev.leastwise.jdbc;

import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One object's view of a list of warnings that may still grow. Clearing hides those that have been raised so far. */
final class Warnings {
    private static final String SQL_STATE = "01000";

    private final Supplier<List<String>> source;
    private final Set<String> cleared = new HashSet<>();

    Warnings(Supplier<List<String>> source) {
        this.source = source;
    }

    /** Links messages as JDBC hands them out, which for none is null. */
    static @Nullable SQLWarning chain(List<String> messages) {
        SQLWarning first = null;
        for (int i = messages.size() - 1; i >= 0; i--) {
            SQLWarning warning = new SQLWarning(messages.get(i), SQL_STATE);
            if (first != null) {
                warning.setNextWarning(first);
            }
            first = warning;
        }
        return first;
    }

    /** Returns another view of the same warnings, with none of them cleared. */
    Warnings copy() {
        return new Warnings(source);
    }

    synchronized @Nullable SQLWarning get() throws SQLException {
        List<String> messages = new ArrayList<>(Errors.guard(source));
        messages.removeAll(cleared);
        return chain(messages);
    }

    synchronized void clear() throws SQLException {
        cleared.addAll(Errors.guard(source));
    }
}
