package dev.leastwise.engine.ranking;

import dev.leastwise.engine.Atom;
import java.util.List;

/**
 * A full acyclic query, to be listed by descending minimum. GREATEST has been mirrored into LEAST and no value is
 * {@link Atom#NULL}: where a minimum skips a value, that value is {@link #TOP}, which joins like any other. Rows may
 * dangle.
 *
 * @param ranking the variables of the minimum; with none, every answer has rank {@link #TOP}
 * @param rectangles whether an index may compare an atom on two axes, which costs a logarithm in space and in a step
 */
public record RankedJoin(
        List<Atom> atoms, List<String> ranking, List<Limit> limits, List<Band> bands, boolean rectangles) {
    /** Above every value. */
    public static final int TOP = Integer.MAX_VALUE;

    public RankedJoin(List<Atom> atoms, List<String> ranking, List<Limit> limits, List<Band> bands) {
        this(atoms, ranking, limits, bands, false);
    }

    /** {@code bound <= min(variables)}, or {@code <} if strict, on plain integers. The bound is never {@link #TOP}. */
    public record Limit(String bound, boolean strict, List<String> variables) {}

    /** {@code low <= variable <= high}, where some atom holds both bounds. None of the three is {@link #TOP}. */
    public record Band(String low, boolean lowStrict, String variable, boolean highStrict, String high) {}
}
