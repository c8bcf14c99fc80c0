package dev.leastwise.driver.common;

import java.util.Objects;
import java.util.function.Supplier;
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

    /** Returns what {@code attempt} gives, or null if it fails on a value, as an overflow or a bad cast does. */
    public static <T> @Nullable T unlessAValueFails(Supplier<@Nullable T> attempt) {
        try {
            return attempt.get();
        } catch (Failure failure) {
            if (failure.state.isAboutAValue()) {
                return null;
            }
            throw failure;
        }
    }

    public SqlState state() {
        return state;
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }
}
