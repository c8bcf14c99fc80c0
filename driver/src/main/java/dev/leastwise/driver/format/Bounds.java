package dev.leastwise.driver.format;

import org.jspecify.annotations.Nullable;

/**
 * What is known of one column in some rows, in stored form.
 *
 * @param least no value is less; null if every row is NULL
 * @param greatest no value is greater, but for NaN if there may be one; null if every row is NULL
 */
public record Bounds(@Nullable Object least, @Nullable Object greatest, boolean mayBeNull, boolean mayBeNaN) {
    /** Returns the bounds of rows that all have one value, or are all NULL. */
    public static Bounds of(@Nullable Object stored) {
        return new Bounds(stored, stored, stored == null, false);
    }
}
