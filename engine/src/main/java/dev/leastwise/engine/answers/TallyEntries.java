package dev.leastwise.engine.answers;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.ranking.Tallies;
import dev.leastwise.engine.rows.Checkpoint;
import java.math.BigInteger;
import java.util.List;

/** Moves counts between tallies, without a {@link BigInteger} unless they are wide. */
final class TallyEntries {
    private TallyEntries() {}

    static void copy(Tally from, int index, Tallies to, int value) {
        if (from.wide()) {
            to.add(value, from.wideCount(index));
        } else {
            to.add(value, from.count(index));
        }
    }

    static Tally sum(Tally one, Tally other, Budget budget) {
        Tallies sum = new Tallies(budget, Math.max(one.size(), other.size()));
        int i = 0;
        int j = 0;
        while (i < one.size() || j < other.size()) {
            Checkpoint.check(budget, (long) i + j);
            if (j == other.size() || (i < one.size() && one.value(i) <= other.value(j))) {
                copy(one, i, sum, one.value(i));
                i++;
            } else {
                copy(other, j, sum, other.value(j));
                j++;
            }
        }
        return sum.build();
    }

    /** Adds up any number of tallies, in halves so that each entry is copied a logarithmic number of times. */
    static Tally sum(List<Tally> tallies, Budget budget) {
        if (tallies.size() <= 1) {
            return tallies.isEmpty() ? new Tallies(budget, 0).build() : tallies.get(0);
        }
        int half = tallies.size() / 2;
        return sum(sum(tallies.subList(0, half), budget), sum(tallies.subList(half, tallies.size()), budget), budget);
    }
}
