package dev.leastwise.engine.index;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The shape of a {@link Subtree}, before any row is read.
 *
 * @param atom the atom whose rows the entries are, or a negative number for a product of its children
 * @param key the variables that the entries of one bucket share
 */
public record SubtreeShape(int atom, Set<String> key, List<SubtreeShape> children) {
    /** Returns this node and all below it. */
    public Stream<SubtreeShape> nodes() {
        return Stream.concat(Stream.of(this), children.stream().flatMap(SubtreeShape::nodes));
    }

    static SubtreeShape of(Factor factor) {
        return new SubtreeShape(
                factor.atom,
                factor.key,
                Stream.concat(factor.arms.stream(), factor.attached.stream())
                        .map(SubtreeShape::of)
                        .toList());
    }
}
