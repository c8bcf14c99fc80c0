package dev.leastwise.engine.answers;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranks;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * How the values of a first sort key became ranks. NULL has the top rank.
 *
 * @param mirrored whether a value has rank {@code ceiling - value}, and not its own
 * @param ceiling no value is larger
 * @param nullable whether the key may be NULL
 */
public record RankScale(boolean mirrored, int ceiling, boolean nullable) {
    /** With no sort key, every score is NULL. */
    public static final RankScale UNRANKED = new RankScale(false, Atom.NULL, true);

    /** The ranks from {@code high} down to {@code low}, both included. */
    public record Slice(int low, int high) {
        /** Returns the position of the slice's first answer. */
        public BigInteger start(Ranks ranks, Budget budget) {
            return high == RankedJoin.TOP ? BigInteger.ZERO : ranks.countAtLeast(high + 1, budget);
        }

        public BigInteger end(Ranks ranks, Budget budget) {
            return ranks.countAtLeast(low, budget);
        }
    }

    public int rank(int value) {
        return value == Atom.NULL ? RankedJoin.TOP : mirrored ? ceiling - value : value;
    }

    public int value(int rank) {
        return rank == RankedJoin.TOP ? Atom.NULL : mirrored ? ceiling - rank : rank;
    }

    /**
     * Returns the ranks of some values, highest first. Each slice reaches as far as it can over ranks that never occur,
     * since the two ends of a ranking are found without counting.
     *
     * @param nullOnTop whether NULL comes before the other ranks, or after them
     */
    List<Slice> slices(Ranges values, boolean nullOnTop) {
        List<Slice> slices = new ArrayList<>();
        for (int i = 0; i < values.size() && values.from(i) <= ceiling; i++) {
            int one = rank(values.from(i));
            int other = rank(Math.min(ceiling, values.to(i) - 1));
            slices.add(new Slice(Math.min(one, other), Math.max(one, other)));
        }
        if (!mirrored) {
            Collections.reverse(slices);
        }
        boolean withNull = nullable && values.contains(Atom.NULL);
        if (!slices.isEmpty() && slices.get(0).high() == ceiling && (!nullable || (withNull && nullOnTop))) {
            slices.set(0, new Slice(slices.get(0).low(), RankedJoin.TOP));
        } else if (withNull) {
            slices.add(nullOnTop ? 0 : slices.size(), new Slice(ceiling < 0 ? 0 : RankedJoin.TOP, RankedJoin.TOP));
        }
        return slices;
    }
}
