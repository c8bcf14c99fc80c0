package dev.leastwise.driver.common;

import dev.leastwise.engine.Budget;

/** The budget of a piece of driver work, with a way to tell the user how it goes. Any thread may call it. */
public interface Work extends Budget {
    /** No limit, and nobody listening. */
    Work UNLIMITED = new Work() {};

    /** Reports that {@code done} of {@code total} units of an activity, such as "Reading a.csv", are finished. */
    default void progress(String activity, long done, long total) {}
}
