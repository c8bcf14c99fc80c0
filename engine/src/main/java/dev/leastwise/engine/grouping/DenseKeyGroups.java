package dev.leastwise.engine.grouping;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.List;

/** A key's number is its values, read as digits in mixed radix. */
final class DenseKeyGroups extends KeyGroups {
    private final Atom owner;
    private final int[] domains;
    private final int size;

    DenseKeyGroups(Atom owner, List<String> variables, int[] domains, int size) {
        super(variables);
        this.owner = owner;
        this.domains = domains;
        this.size = size;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public int[] ownGroups(Reservation memory) {
        return groupsOf(owner, memory);
    }

    @Override
    public int[] groupsOf(Atom atom, Reservation memory) {
        int[][] columns = columns(atom);
        if (columns.length == 1) {
            return columns[0];
        }
        int[] groups = Allocate.ints(memory, atom.rowCount());
        for (int i = 0; i < columns.length; i++) {
            int[] column = columns[i];
            int domain = domains[i];
            Parallel.forRanges(memory, groups.length, (from, to) -> {
                for (int row = from; row < to; row++) {
                    boolean known = groups[row] != NONE && column[row] < domain;
                    groups[row] = known ? groups[row] * domain + column[row] : NONE;
                }
            });
        }
        return groups;
    }

    @Override
    public Atom keys(Reservation memory) {
        return keys(index -> digits(index, memory));
    }

    private int[] digits(int index, Reservation memory) {
        int unit = 1;
        for (int i = index + 1; i < domains.length; i++) {
            unit *= domains[i];
        }
        int[] digits = Allocate.ints(memory, size);
        for (int group = 0; group < size; group++) {
            digits[group] = group / unit % domains[index];
        }
        return digits;
    }

    @Override
    public void free(Reservation memory) {
        // There is no table.
    }
}
