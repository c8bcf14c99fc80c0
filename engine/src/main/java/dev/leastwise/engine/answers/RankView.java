package dev.leastwise.engine.answers;

import dev.leastwise.engine.Ranges;

/**
 * Which answers of a ranking a view shows, and in what order.
 *
 * @param forward whether ranks descend, as they do in the ranking
 * @param values those of the first sort key
 */
public record RankView(boolean forward, boolean nullsFirst, Ranges values) {
    RankView reversed() {
        return new RankView(!forward, !nullsFirst, values);
    }

    RankView withNullsFirst(boolean first) {
        return new RankView(forward, first, values);
    }

    RankView within(Ranges others) {
        return new RankView(forward, nullsFirst, values.intersection(others));
    }
}
