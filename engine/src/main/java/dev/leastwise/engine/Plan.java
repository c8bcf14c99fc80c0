package dev.leastwise.engine;

import java.util.List;

/** How a query will be answered. Planning reads the data, as for unique keys, but builds no index. */
public interface Plan {
    /** Returns the dearest kind of access that any part of the query needs. */
    Access access();

    /** Returns whether the query has no cycle, or look-ups on unique keys remove them all. */
    boolean acyclic();

    /** Returns whether the query is acyclic and stays so with one more atom of its free variables, after look-ups. */
    boolean freeConnex();

    /** Returns the variables of a bad path from end to end, or none. */
    List<String> badPath();

    /** Returns the parent of each atom in a join tree, -1 for a root. Atoms of a cyclic core are all roots. */
    List<Integer> joinTree();

    /** Returns why access is not direct; empty if it is. */
    List<Obstacle> obstacles();

    /** Builds what the plan needs. Each call builds anew, and what the answers hold stays reserved in the budget. */
    Answers build(Budget budget);

    /**
     * One reason why access is not direct.
     *
     * @param names what is involved, as {@link Cause} describes
     */
    record Obstacle(Cause cause, List<String> names) {}

    /** The kinds of {@link Obstacle}. */
    enum Cause {
        /** Names the variables of the path. */
        BAD_PATH,
        /** Sort keys after the first are settled inside each tie. Names their variables. */
        FURTHER_KEYS,
        /** Names an {@link Condition.Opaque} condition. */
        OPAQUE_CONDITION,
        /** A condition that cannot be indexed beside the others or under the order. Names its variables. */
        CONFLICTING_CONDITION,
        /** Names the atoms of a cyclic core. */
        CYCLE,
        /** Existential variables cannot be eliminated. Names the free variables. */
        PROJECTION,
        /** An order that no index serves. Names its variables. */
        ORDER,
        /** An order that no index serves beside the conditions, so that a position is found by counts. Names its first key's variables. */
        COUNTED_ORDER
    }
}
