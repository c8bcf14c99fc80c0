package dev.leastwise.engine;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A conjunctive query with filters and an order.
 *
 * @param free null for a full query, in which every combination of rows is an answer, equal rows included. Otherwise
 *     there is one answer for each distinct combination of these variables (NULL equals NULL here) for which some rows
 *     meet the conditions. Each atom that holds a free variable then names a row that agrees with the answer on the
 *     free variables, and the rows of other atoms mean nothing. An empty set asks whether there is an answer.
 * @param order over free variables only. Ties fall the same way every time, whatever the number of threads
 */
public record Query(
        List<Atom> atoms,
        List<Condition> conditions,
        @Nullable Set<String> free,
        List<SortKey> order) {
    public Query {
        atoms = List.copyOf(atoms);
        conditions = List.copyOf(conditions);
        free = free == null ? null : Collections.unmodifiableSet(new LinkedHashSet<>(free));
        order = List.copyOf(order);
        if (atoms.isEmpty()) {
            throw new IllegalArgumentException("A query needs an atom");
        }
    }
}
