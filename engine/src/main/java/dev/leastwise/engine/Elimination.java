package dev.leastwise.engine;

import dev.leastwise.engine.elimination.Eliminator;
import java.util.List;

/**
 * Predicate elimination: restates a join under {@code x0 <= LEAST(X)} as plain joins, for engines that are quick only
 * at those. Takes quasilinear time and space in the rows, however many answers there are.
 */
public final class Elimination {
    private Elimination() {}

    /**
     * Returns queries whose answers are, all together and each once, those of {@code query}. Each of them has an answer,
     * so there are none if {@code query} has none. The parts' arrays stay reserved in the budget.
     *
     * @param query has no order, and no condition but at most one {@link Condition.Compare}, with any operator. If it
     *     has free variables, those of the condition are among them, or follow from them by unique keys
     * @throws Refusal if the query is of another kind, or is hard
     */
    public static List<Part> of(Query query, Budget budget) {
        return Eliminator.eliminate(query, budget);
    }

    /**
     * One of the plain joins.
     *
     * @param query full, acyclic and without conditions, with an atom in the place of each original atom. Its variables
     *     are all fresh: each joins two atoms, and is never NULL. Every tuple is in some answer
     * @param rows for each atom, the original row that each tuple stands for, in ascending order
     */
    public record Part(Query query, List<int[]> rows) {
        public Part {
            rows = List.copyOf(rows);
        }
    }

    /** Why a query is refused. */
    public enum Reason {
        /** Names the variables of the path, from end to end. */
        BAD_PATH,
        /** Names the atoms of a cyclic core. */
        CYCLE,
        /** There are several conditions, or one that is no comparison. Names their variables. */
        CONDITIONS,
        /** The query is not free-connex, or its condition has a variable that is not free. Names the free variables. */
        PROJECTION,
        /** A union has no order. Names the variables of the sort keys. */
        ORDER,
        /** The variables of the score would have to be put in more than 4,096 orders. Names them. */
        TOO_MANY_ORDERS
    }

    /** Says that a condition cannot be eliminated. */
    public static final class Refusal extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final Reason reason;
        private final String[] names;

        /** Takes the reason, and what it names. */
        public Refusal(Reason reason, List<String> names) {
            super("Cannot eliminate: " + reason + " " + names);
            this.reason = reason;
            this.names = names.toArray(String[]::new);
        }

        /** Returns why the query is refused. */
        public Reason reason() {
            return reason;
        }

        /** Returns what is involved, as {@link Reason} describes. */
        public List<String> names() {
            return List.of(names);
        }
    }
}
