package dev.leastwise.engine.index;

import java.util.List;

/**
 * {@code bound <= min(variables)} between atoms or, if {@code upper}, {@code variable <= bound} for one variable. Among
 * answers by descending rank, the first kind keeps a prefix and the second a suffix.
 */
record Comparison(String bound, boolean strict, boolean upper, List<String> variables) {
    /** Returns the lowest rank of the prefix that passes or, if {@code upper}, of the prefix that fails. */
    long floor(int boundValue) {
        return strict == upper ? boundValue : boundValue + 1L;
    }
}
