package dev.leastwise.driver.format;

import java.util.Map;
import java.util.function.Predicate;

/** The tests, by column, that a row must pass to be wanted. Each says whether a value within some bounds may pass. */
public record Sieve(Map<Integer, Predicate<Bounds>> tests) {
    public static final Sieve NONE = new Sieve(Map.of());
}
