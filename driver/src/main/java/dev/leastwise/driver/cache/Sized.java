package dev.leastwise.driver.cache;

/** A value, with the memory that keeping it takes. */
public record Sized<T>(T value, long bytes) {}
