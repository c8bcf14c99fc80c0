package dev.leastwise.engine.elimination;

import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Operator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A conjunction that one join tree enforces. The cases of all orders are disjoint, and together they are the condition.
 *
 * @param edges each after the one that leads to its parent
 * @param comparisons each within one atom or from a parent to its child, and at most one on an edge
 */
record TreeCase(List<Edge> edges, List<TreeComparison> comparisons, List<String> nulls, List<String> notNulls) {
    /**
     * Under an order, the minimum is that of its minimal variables. So the condition splits by the first of those that
     * decides it. GREATEST is LEAST of mirrored values.
     */
    static List<TreeCase> allOf(MinOrder order, Condition.@Nullable Compare compare, Predicate<String> mayBeNull) {
        if (compare == null) {
            return List.of(new TreeCase(order.edges(), List.of(), List.of(), List.of()));
        }
        String bound = compare.variable();
        TreeCase base = new TreeCase(order.edges(), order.covers(), List.of(), List.of(bound));
        List<String> minimal = order.minimal();
        Operator operator = compare.score().greatest() ? compare.operator().swapped() : compare.operator();
        return base.split(bound, operator, minimal, mayBeNull);
    }

    private List<TreeCase> split(String bound, Operator operator, List<String> minimal, Predicate<String> mayBeNull) {
        return switch (operator) {
            case LESS, LESS_OR_EQUAL -> and(bound, operator, minimal).notAllNull(minimal, mayBeNull);
            case GREATER, GREATER_OR_EQUAL -> byFirst(bound, operator, minimal);
            case EQUAL -> byFirstEqual(bound, minimal);
            case NOT_EQUAL ->
                MinOrder.concat(
                        split(bound, Operator.LESS, minimal, mayBeNull),
                        split(bound, Operator.GREATER, minimal, mayBeNull));
        };
    }

    /** A NULL is above the bound, yet the comparison fails if there is nothing else. */
    private List<TreeCase> notAllNull(List<String> variables, Predicate<String> mayBeNull) {
        if (!variables.stream().allMatch(mayBeNull)) {
            return List.of(this);
        }
        return IntStream.range(0, variables.size())
                .mapToObj(i -> new TreeCase(
                        edges,
                        comparisons,
                        variables.subList(0, i),
                        MinOrder.concat(notNulls, List.of(variables.get(i)))))
                .toList();
    }

    private List<TreeCase> byFirst(String bound, Operator operator, List<String> variables) {
        return IntStream.range(0, variables.size())
                .mapToObj(i -> and(bound, operator.negated(), variables.subList(0, i))
                        .and(bound, operator, List.of(variables.get(i))))
                .toList();
    }

    private List<TreeCase> byFirstEqual(String bound, List<String> variables) {
        return IntStream.range(0, variables.size())
                .mapToObj(i -> and(bound, Operator.LESS, variables.subList(0, i))
                        .and(bound, Operator.EQUAL, List.of(variables.get(i)))
                        .and(bound, Operator.LESS_OR_EQUAL, variables.subList(i + 1, variables.size())))
                .toList();
    }

    private TreeCase and(String bound, Operator operator, List<String> variables) {
        List<TreeComparison> more = variables.stream()
                .map(variable -> new TreeComparison(bound, operator, variable))
                .toList();
        return new TreeCase(edges, MinOrder.concat(comparisons, more), nulls, notNulls);
    }
}
