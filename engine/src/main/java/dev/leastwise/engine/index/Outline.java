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
public record Outline(int atom, Set<String> key, List<Outline> children) {
    static Outline of(Factor factor) {
        return new Outline(
                factor.atom,
                factor.key,
                Stream.concat(factor.arms.stream(), factor.attached.stream())
                        .map(Outline::of)
                        .toList());
    }
}
