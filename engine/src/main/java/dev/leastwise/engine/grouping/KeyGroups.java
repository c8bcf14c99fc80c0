package dev.leastwise.engine.grouping;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.memory.Reservation;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Numbers the values that one atom has for some variables, so that other atoms can look theirs up. Small values are
 * their own numbers, at no cost; the rest are hashed. Either way the numbers are at most linear in the input.
 *
 * <p>It works on whole columns without NULLs. For a row at a time, see {@code KeyIndex}.
 */
public abstract sealed class KeyGroups permits DenseKeyGroups, HashedKeyGroups {
    /** The group of a row whose key has no number. Any other value outside the groups means the same. */
    public static final int NONE = -1;

    private static final int SMALL_DOMAIN = 64;

    final List<String> variables;

    KeyGroups(List<String> variables) {
        this.variables = variables;
    }

    /** Returns the most groups that are worth leaving empty to save hashing, in a join of these atoms. */
    public static int denseLimit(List<Atom> atoms) {
        long rows = 0;
        for (Atom atom : atoms) {
            rows = Math.max(rows, atom.rowCount());
        }
        return (int) Math.min(Atom.MAX_VALUE, rows + rows / 2 + SMALL_DOMAIN);
    }

    public static KeyGroups of(Atom atom, Collection<String> variables, int denseLimit, Reservation memory) {
        List<String> names = List.copyOf(variables);
        int[] domains = new int[names.size()];
        long size = 1;
        for (int i = 0; i < domains.length; i++) {
            long domain = Ints.largest(atom.column(names.get(i)), memory) + 1L;
            size *= domain;
            if (size > denseLimit) {
                return new HashedKeyGroups(atom, names, memory);
            }
            domains[i] = (int) domain;
        }
        return new DenseKeyGroups(atom, names, domains, (int) size);
    }

    /** Returns the number of groups. Some may be empty. */
    public abstract int size();

    /** Returns the group of each row of the atom that was numbered. The caller frees it, so ask at most once. */
    public abstract int[] ownGroups(Reservation memory);

    /** Returns the group of each row of an atom that has the variables. It may be a column of that atom. */
    public abstract int[] groupsOf(Atom atom, Reservation memory);

    /** Returns an atom with one row for each group, which holds its key. */
    public abstract Atom keys(Reservation memory);

    /** Gives back what the look-ups need. */
    public abstract void free(Reservation memory);

    final int[][] columns(Atom atom) {
        int[][] columns = new int[variables.size()][];
        Arrays.setAll(columns, i -> atom.column(variables.get(i)));
        return columns;
    }

    final Atom keys(IntFunction<int[]> column) {
        Map<String, int[]> columns = new LinkedHashMap<>();
        for (int i = 0; i < variables.size(); i++) {
            columns.put(variables.get(i), column.apply(i));
        }
        return new Atom("keys", size(), columns);
    }
}
