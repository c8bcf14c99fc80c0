package dev.leastwise.engine.grouping;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.memory.Ledger;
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
    public int[] ownGroups(Ledger ledger) {
        return groupsOf(owner, ledger);
    }

    @Override
    public int[] groupsOf(Atom atom, Ledger ledger) {
        int[][] columns = columns(atom);
        if (columns.length == 1) {
            return columns[0];
        }
        int[] groups = ledger.ints(atom.rowCount());
        for (int i = 0; i < columns.length; i++) {
            int[] column = columns[i];
            int domain = domains[i];
            Parallel.forRanges(ledger, groups.length, (from, to) -> {
                for (int row = from; row < to; row++) {
                    boolean known = groups[row] != NONE && column[row] < domain;
                    groups[row] = known ? groups[row] * domain + column[row] : NONE;
                }
            });
        }
        return groups;
    }

    @Override
    public Atom keys(Ledger ledger) {
        return keys(index -> digits(index, ledger));
    }

    private int[] digits(int index, Ledger ledger) {
        int unit = 1;
        for (int i = index + 1; i < domains.length; i++) {
            unit *= domains[i];
        }
        int[] digits = ledger.ints(size);
        for (int group = 0; group < size; group++) {
            digits[group] = group / unit % domains[index];
        }
        return digits;
    }

    @Override
    public void free(Ledger ledger) {
        // There is no table.
    }
}
