package dev.leastwise.driver.base;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A failure on its way to the user as a SQLException. Its message names the cause and the way out. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final SqlState state;

    public Failure(SqlState state, String message) {
        this(state, message, null);
    }

    public Failure(SqlState state, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.state = state;
    }

    public SqlState state() {
        return state;
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }
}
