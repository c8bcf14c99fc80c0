package dev.leastwise.engine.index;

import dev.leastwise.engine.ranking.Counts;
import dev.leastwise.engine.ranking.Saturating;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A half-open range of the entries of a node: all of them, or those that one source of a rectangle selects. */
class EntrySpan {
    int from;
    int to;

    @Nullable
    RectangleLink rectangle;

    int source;

    static EntrySpan[] array(int length) {
        EntrySpan[] spans = new EntrySpan[length];
        Arrays.setAll(spans, i -> new EntrySpan());
        return spans;
    }

    /** Returns the entry beside one of the span's, in a direction in which that is not the last. */
    final int beside(int entry, int direction) {
        return rectangle == null ? entry + direction : rectangle.nearest(source, entry + direction, direction);
    }

    /** Returns the number of answers, or {@link Saturating#OVERFLOW}. */
    final long answers(Counts counts) {
        return rectangle == null ? counts.sum(from, to) : rectangle.weight(source);
    }

    /** Returns the span's answers before an entry. The counts must not be wide. */
    final long before(Counts counts, int entry) {
        return rectangle == null ? counts.sum(from, entry) : rectangle.sum(source, from, entry);
    }

    final BigInteger wideBefore(Counts counts, int entry) {
        return rectangle == null ? counts.wideSum(from, entry) : rectangle.wideSum(source, from, entry);
    }

    /** Returns the entry of the span's answer at {@code offset}. The counts must not be wide. */
    final int locate(Counts counts, long offset) {
        return rectangle == null
                ? counts.locate(from, to, counts.before(from) + offset)
                : rectangle.locate(source, from, offset);
    }

    final int locate(Counts counts, BigInteger offset) {
        return rectangle == null
                ? counts.locate(from, to, counts.wideBefore(from).add(offset))
                : rectangle.locate(source, from, to, offset);
    }
}
