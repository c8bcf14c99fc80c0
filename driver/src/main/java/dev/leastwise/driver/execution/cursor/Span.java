package dev.leastwise.driver.execution.cursor;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A half-open range of positions.
 *
 * @param to null for no end
 */
public record Span(BigInteger from, @Nullable BigInteger to) {}
