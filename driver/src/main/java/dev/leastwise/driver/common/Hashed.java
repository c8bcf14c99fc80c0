package dev.leastwise.driver.common;

import org.jspecify.annotations.Nullable;

/** A large key with its hash, which caches ask for on every statement, and some under a lock. */
public record Hashed(Object value, int hash) {
    public Hashed(Object value) {
        this(value, value.hashCode());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Hashed that && hash == that.hash && value.equals(that.value);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
