package dev.leastwise.driver.execution.context;

import dev.leastwise.engine.Access;

/** Something that EXPLAIN or a warning says about one step of an execution. */
public sealed interface Note {
    /**
     * The structure of a join.
     *
     * @param badPath empty if there is none
     */
    record Shape(boolean acyclic, boolean freeConnex, String badPath, String joinTree) implements Note {}

    /** An index was used, which takes this much memory. */
    record Index(long bytes) implements Note {}

    /** Why a step takes a rung below direct access, in the user's own names. */
    record Fallback(Access access, String reason) implements Note {}

    /** The table is read from its files as rows are asked for. */
    record Streamed() implements Note {}
}
