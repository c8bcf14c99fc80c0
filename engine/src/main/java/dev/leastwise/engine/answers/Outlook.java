package dev.leastwise.engine.answers;

import dev.leastwise.engine.Ranges;

/**
 * Which answers of a ranking a view shows, and in what order.
 *
 * @param forward whether ranks descend, as they do in the ranking
 * @param values those of the first sort key
 */
public record Outlook(boolean forward, boolean nullsFirst, Ranges values) {
    Outlook reversed() {
        return new Outlook(!forward, !nullsFirst, values);
    }

    Outlook withNullsFirst(boolean first) {
        return new Outlook(forward, first, values);
    }

    Outlook within(Ranges others) {
        return new Outlook(forward, nullsFirst, values.intersection(others));
    }
}
