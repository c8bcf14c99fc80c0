package dev.leastwise.engine;

import dev.leastwise.engine.planner.Planner;
import java.util.List;
import java.util.Optional;

/** The entry to the engine. */
public final class Engine {
    private Engine() {}

    /** Chooses the cheapest way to answer {@code query}. Every query has one. */
    public static Plan plan(Query query, Budget budget) {
        return Planner.plan(query, budget);
    }

    /**
     * Counts the answers of a full query that each row of one atom takes part in, without visiting the answers. The
     * order is ignored.
     *
     * @return row numbers with their counts, or nothing if only a scan can tell
     */
    public static Optional<Tally> participation(Query query, int atom, Budget budget) {
        return Planner.participation(query, atom, budget);
    }

    /**
     * Groups the answers of a full query with at most one sort key, without visiting them.
     *
     * @return nothing if only a scan can tell
     */
    public static Optional<Groups> group(Query query, List<String> variables, Budget budget) {
        return Planner.group(query, variables, budget);
    }
}
