package dev.leastwise.engine.elimination;

import java.util.List;
import java.util.stream.Stream;

/**
 * A partial order on the variables of a minimum, with a join tree that enforces it.
 *
 * @param edges the tree, each edge after the one that leads to its parent
 * @param minimal the variables with none below them. Each shares an atom or an edge with the bound
 * @param covers the pairs with nothing between them. Each lies in one atom, or leads from a parent to its child
 */
record MinOrder(List<Edge> edges, List<String> minimal, List<TreeComparison> covers) {
    MinOrder and(MinOrder other) {
        return new MinOrder(concat(edges, other.edges), concat(minimal, other.minimal), concat(covers, other.covers));
    }

    static <T> List<T> concat(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
