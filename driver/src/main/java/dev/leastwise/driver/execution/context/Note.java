package dev.leastwise.driver.execution.context;

import dev.leastwise.driver.common.Names;
import dev.leastwise.engine.Access;

/** Something that EXPLAIN or a warning says about one step, in the user's own names. */
public sealed interface Note {
    /**
     * The structure of a join.
     *
     * @param badPath empty if there is none
     */
    record Shape(boolean acyclic, boolean freeConnex, String badPath, String joinTree) implements Note {}

    /**
     * One cause of an access that is not direct.
     *
     * @param reason a clause, without a full stop
     * @param remedy a sentence
     */
    record Fallback(Access access, String reason, String remedy) implements Note {
        public String warning() {
            return "Access is " + Names.fold(access.name()) + ", not direct: " + reason + ". " + remedy;
        }
    }

    /** The table is read from its files as rows are asked for. */
    record Streamed() implements Note {}
}
