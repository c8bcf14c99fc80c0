package dev.leastwise.engine.elimination;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.testing.Queries;
import java.util.List;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class MinOrdersTest {
    private static List<MinOrder> partition(String variables, String... heads) {
        Hypergraph graph = Hypergraph.of(Queries.atoms(heads));
        return MinOrders.partition(graph, "x0", List.of(variables.split(" ")), Budget.UNLIMITED);
    }

    /** Writes an order as its minimal variables, its covers and its tree. */
    private static List<String> describe(List<MinOrder> orders) {
        return orders.stream()
                .map(order -> new TreeSet<>(order.minimal()) + " "
                        + order.covers().stream()
                                .map(cover ->
                                        cover.left() + (cover.operator() == Operator.LESS ? "<" : "<=") + cover.right())
                                .sorted()
                                .toList()
                        + " "
                        + order.edges().stream()
                                .map(edge -> edge.parent() + "-" + edge.child())
                                .sorted()
                                .toList())
                .sorted()
                .toList();
    }

    @Test
    void twoTablesThatShareAKeyTakeTurnsNextToTheBound() {
        assertEquals(
                List.of("[x1] [x1<=x2] [0-1, 1-2]", "[x2] [x2<x1] [0-2, 2-1]"),
                describe(partition("x1 x2", "R0 x0", "R1 x1 y", "R2 x2 y")));
    }

    @Test
    void separateBranchesAreNeverCompared() {
        assertEquals(
                List.of("[x1, x2] [] [1-0, 1-2]"), describe(partition("x1 x2", "R1 x1 y1", "R0 x0 y1 y2", "R2 x2 y2")));
    }

    @Test
    void anAtomMovesUpToTheHighestAncestorThatItCanJoin() {
        Hypergraph graph = Hypergraph.of(Queries.atoms("R0 x2 y1 y2", "R1 x3 y2", "R2 x0 y1 y2"));
        RootedTree chain = RootedTree.of(graph).rootedAt(2);
        assertEquals(List.of(new Edge(2, 0), new Edge(0, 1)), chain.edges());
        assertEquals(
                List.of(new Edge(2, 0), new Edge(2, 1)),
                chain.maximallyBranching().edges());
    }

    /**
     * A query with all that the paper says of its large example: x3 must first move up from under x2, one atom has no
     * variable of the minimum, and two branches have two orders each.
     */
    @Test
    void theLargeExampleHasFourTrees() {
        List<MinOrder> orders = partition(
                "x1 x2 x3 x4 x5 x6 x7",
                "R0 x2 y2 y3",
                "R1 x3 y3",
                "R2 x0 x1 y1 y2 y3",
                "R3 y1 y5",
                "R4 x4 y1 y4",
                "R5 x5 y1 y4",
                "R6 x6 y6",
                "R7 x7 y6");
        assertEquals(
                List.of(
                        "[x1, x2, x3, x4, x6] [x4<=x5, x6<=x7] [2-0, 2-1, 2-3, 2-4, 2-6, 4-5, 6-7]",
                        "[x1, x2, x3, x4, x7] [x4<=x5, x7<x6] [2-0, 2-1, 2-3, 2-4, 2-7, 4-5, 7-6]",
                        "[x1, x2, x3, x5, x6] [x5<x4, x6<=x7] [2-0, 2-1, 2-3, 2-5, 2-6, 5-4, 6-7]",
                        "[x1, x2, x3, x5, x7] [x5<x4, x7<x6] [2-0, 2-1, 2-3, 2-5, 2-7, 5-4, 7-6]"),
                describe(orders));
    }
}
