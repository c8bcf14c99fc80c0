package dev.leastwise.engine.index;

import java.util.Arrays;

/** A half-open range of the entries of a node. */
class Span {
    int from;
    int to;

    static Span[] array(int length) {
        Span[] spans = new Span[length];
        Arrays.setAll(spans, i -> new Span());
        return spans;
    }
}
