package dev.leastwise.engine.index;

import java.util.Arrays;

/** A half-open range of the entries of a node. */
class EntrySpan {
    int from;
    int to;

    static EntrySpan[] array(int length) {
        EntrySpan[] spans = new EntrySpan[length];
        Arrays.setAll(spans, i -> new EntrySpan());
        return spans;
    }
}
