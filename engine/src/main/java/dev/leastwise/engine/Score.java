package dev.leastwise.engine;

import java.util.List;

/** The least or the greatest of some variables. NULLs are skipped, so a score is NULL only if all of them are. */
public record Score(boolean greatest, List<String> variables) {
    public Score {
        variables = List.copyOf(variables);
        if (variables.isEmpty()) {
            throw new IllegalArgumentException("A score needs a variable");
        }
    }

    /** Returns the least of the variables. */
    public static Score least(String... variables) {
        return new Score(false, List.of(variables));
    }

    /** Returns the greatest of the variables. */
    public static Score greatest(String... variables) {
        return new Score(true, List.of(variables));
    }
}
