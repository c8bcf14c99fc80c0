package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Distribution;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Groups;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.Saturating;
import dev.leastwise.engine.rows.Checkpoint;
import java.math.BigInteger;
import java.util.List;

/** Once a group suggests that the leaders are far more than the input, counts them, so that a refusal comes early. */
final class OutputGuard {
    private static final int ANSWERS_PER_ROW = 4;

    /** So many groups are counted even past the budget, so that a refusal names the whole need. */
    private static final int FEW_GROUPS = 1 << 12;

    private final Contest contest;
    private final Budget budget;
    private final long suspect;
    private boolean counted;

    OutputGuard(Contest contest, int groups, Budget budget) {
        this.contest = contest;
        this.budget = budget;
        this.suspect = ANSWERS_PER_ROW * contest.inputRows() / Math.max(1, groups);
    }

    /** Notes that some group has this many leaders. */
    void note(long size) {
        if (size > suspect && !counted && contest.query().free() == null) {
            counted = true;
            int bytes = Integer.BYTES * contest.slots().width();
            Allocate.checkLength(budget, atLeast(Math.min(Atom.MAX_VALUE, budget.available() / bytes)), bytes);
        }
    }

    /** Returns a lower bound on the leaders. It is exact for one sort key, unless it is above {@code most} or 0. */
    long atLeast(long most) {
        Query query = contest.query();
        boolean byTies = contest.counted() != Leaders.Counted.ANSWERS && contest.keyCount() <= 1;
        Query simpler = new Query(query.atoms(), query.conditions(), null, byTies ? query.order() : List.of());
        BigInteger count = BigInteger.valueOf(contest.count());
        long sum = 0;
        try (Reservation memory = new Reservation(budget)) {
            Groups groups = Engine.group(simpler, contest.groupBy(), memory).orElse(null);
            for (int group = 0;
                    groups != null && group < groups.size() && (sum <= most || group < FEW_GROUPS);
                    group++) {
                Checkpoint.check(budget, group);
                BigInteger all = groups.count(group);
                BigInteger own = !byTies
                        ? all.min(count)
                        : query.order().isEmpty() ? all : withTies(groups.distribution(group), all);
                sum = Saturating.plus(
                        sum, own.min(BigInteger.valueOf(Saturating.OVERFLOW)).longValue());
            }
        }
        return sum;
    }

    private BigInteger withTies(Distribution scores, BigInteger all) {
        if (contest.counted() == Leaders.Counted.ANSWERS_WITH_TIES) {
            return endOfTie(scores, all, BigInteger.valueOf(contest.count() - 1));
        }
        BigInteger end = BigInteger.ZERO;
        for (int tie = 0; tie < contest.count() && !end.equals(all); tie++) {
            budget.checkpoint();
            end = endOfTie(scores, all, end);
        }
        return end;
    }

    /** Returns the number of answers up to the end of the tie at a position. */
    private BigInteger endOfTie(Distribution scores, BigInteger all, BigInteger position) {
        SortKey key = contest.query().order().get(0);
        BigInteger values = scores.count(Ranges.NOT_NULL, budget);
        BigInteger before = key.nullsFirst() ? all.subtract(values) : BigInteger.ZERO;
        BigInteger place = position.subtract(before);
        if (place.signum() < 0 || place.compareTo(values) >= 0) {
            return place.signum() < 0 ? before : all;
        }
        int value = scores.valueAt(key.descending() ? values.subtract(place).subtract(BigInteger.ONE) : place, budget);
        return before.add(
                scores.count(key.descending() ? Ranges.of(value, Integer.MAX_VALUE) : Ranges.of(0, value + 1), budget));
    }
}
