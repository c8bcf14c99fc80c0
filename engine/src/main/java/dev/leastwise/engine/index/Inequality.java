package dev.leastwise.engine.index;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.RankedJoin.Band;
import dev.leastwise.engine.ranking.RankedJoin.Limit;
import java.util.ArrayList;
import java.util.List;

/** {@code low <= high}, or {@code <} if strict. Limits and bands are conjunctions of these. */
record Inequality(String low, boolean strict, String high) {
    static List<Inequality> allOf(RankedJoin join) {
        List<Inequality> all = new ArrayList<>();
        for (Limit limit : join.limits()) {
            for (String variable : limit.variables()) {
                all.add(new Inequality(limit.bound(), limit.strict(), variable));
            }
        }
        for (Band band : join.bands()) {
            all.add(new Inequality(band.low(), band.lowStrict(), band.variable()));
            all.add(new Inequality(band.variable(), band.highStrict(), band.high()));
        }
        return all;
    }

    /** Returns whether this is a filter on the atom's rows. */
    boolean within(Atom atom) {
        return atom.variables().contains(low) && atom.variables().contains(high);
    }

    /** Sets to 1 the flag of each row in a range that does not pass. */
    void markFailures(Atom atom, int from, int to, byte[] failed) {
        int[] lows = atom.column(low);
        int[] highs = atom.column(high);
        int gap = strict ? 1 : 0;
        for (int row = from; row < to; row++) {
            failed[row] |= (byte) ((highs[row] - lows[row] - gap) >>> 31);
        }
    }
}
