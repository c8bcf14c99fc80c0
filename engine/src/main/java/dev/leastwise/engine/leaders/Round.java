package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Budget;
import java.util.ArrayList;
import java.util.List;

/**
 * One search of the groups, by the sort keys up to {@code end}. Better parts make a better answer only up to the first
 * bottleneck, since a bad part hides the others there. So a round ends with each bottleneck. The next one settles the
 * tie at which it stopped, and has a ceiling on that key in place of an order by it.
 *
 * @param start the keys before this one are those of earlier rounds
 * @param ordered the keys that the round orders by
 * @param capped the keys that have ceilings
 */
record Round(int start, int end, List<Integer> ordered, List<Integer> capped, List<Reading> readings) {
    /** Each reading costs a pass. */
    private static final int MOST_READINGS = 128;

    /** Returns the rounds of an order, or none if they have too many readings. */
    static List<Round> of(Contest contest, Budget budget) {
        List<Round> rounds = new ArrayList<>();
        List<Integer> ordered = new ArrayList<>();
        List<Integer> capped = new ArrayList<>();
        List<Reading> readings = List.of(Reading.plain(List.of()));
        int start = 0;
        for (int key = 0; key < contest.keyCount(); key++) {
            List<Reading> ofKey = Reading.of(contest, key, budget);
            readings = readings.stream()
                    .flatMap(earlier -> ofKey.stream().map(earlier::and))
                    .toList();
            if (readings.size() > MOST_READINGS) {
                return List.of();
            }
            ordered.add(key);
            if (key + 1 < contest.keyCount() && Reading.isBottleneck(contest, key)) {
                rounds.add(new Round(start, key + 1, List.copyOf(ordered), List.copyOf(capped), readings));
                capped.add(ordered.remove(ordered.size() - 1));
                start = key + 1;
            }
        }
        rounds.add(new Round(start, contest.keyCount(), ordered, capped, readings));
        return rounds;
    }

    /** Returns the length of a part's codes: those of the ordered keys, then those of the capped. */
    int depth() {
        return Math.max(1, end);
    }

    int placeOf(int key) {
        return ordered.contains(key) ? ordered.indexOf(key) : ordered.size() + capped.indexOf(key);
    }
}
