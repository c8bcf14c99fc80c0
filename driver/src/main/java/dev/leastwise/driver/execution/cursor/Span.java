package dev.leastwise.driver.execution.cursor;

import java.math.BigInteger;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A half-open range of positions.
 *
 * @param to null for no end
 */
public record Span(BigInteger from, @Nullable BigInteger to) {
    /** Returns the end of a span that has one. */
    public BigInteger end() {
        return Objects.requireNonNull(to);
    }

    public BigInteger size() {
        return end().subtract(from);
    }
}
