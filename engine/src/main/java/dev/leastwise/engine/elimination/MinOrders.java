package dev.leastwise.engine.elimination;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Elimination;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.VariableSets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The paper's Algorithm 1, Partition Min Orders. It splits the total orders of some variables into partial orders, each
 * with a join tree in which the bound need only be compared with neighbours. The comparisons with the bound are left to
 * {@link TreeCase}, so that one partition serves every operator.
 */
final class MinOrders {
    /** The orders of separate branches multiply, and no engine would plan a union of more joins than this. */
    private static final int MOST_ORDERS = 4096;

    private final Hypergraph graph;
    private final List<String> numbered;
    private final Budget budget;

    private MinOrders(Hypergraph graph, List<String> numbered, Budget budget) {
        this.graph = graph;
        this.numbered = numbered;
        this.budget = budget;
    }

    /** The query must be acyclic, and have no bad path for the filter. Ties go to the earlier of {@code variables}. */
    static List<MinOrder> partition(Hypergraph graph, String bound, List<String> variables, Budget budget) {
        return new MinOrders(graph, variables, budget).partition(RootedTree.of(graph), bound, variables);
    }

    /** Returns orders whose trees have the highest atom of {@code bound} as their root. */
    private List<MinOrder> partition(RootedTree given, String bound, List<String> variables) {
        budget.checkpoint();
        RootedTree tree = given.rootedAt(given.highest(bound)).maximallyBranching();
        List<String> inTrunk = VariableSets.common(variables, graph.neighbourhood(bound));
        List<String> outside = VariableSets.without(variables, inTrunk);
        List<MinOrder> orders = List.of(new MinOrder(List.of(), inTrunk, List.of()));
        List<Edge> trunk = new ArrayList<>();
        Set<Integer> inBranches = new HashSet<>();
        for (Edge edge : tree.edges()) {
            RootedTree below = tree.subtree(edge.child());
            List<String> inBranch = VariableSets.common(outside, below.variables());
            if (inBranches.contains(edge.parent())) {
                inBranches.add(edge.child());
            } else if (inBranch.isEmpty() || graph.edge(edge.child()).contains(bound)) {
                trunk.add(edge);
            } else {
                inBranches.add(edge.child());
                orders = combine(orders, ofBranch(below, edge.parent(), inBranch));
            }
        }
        return combine(List.of(new MinOrder(trunk, List.of(), List.of())), orders);
    }

    /** Takes each variable in turn as the least of its branch, and hangs the branch on the trunk by that variable. */
    private List<MinOrder> ofBranch(RootedTree branch, int trunkAtom, List<String> variables) {
        List<MinOrder> orders = new ArrayList<>();
        for (String least : variables) {
            List<Edge> link = List.of(new Edge(trunkAtom, branch.highest(least)));
            for (MinOrder rest : partition(branch, least, VariableSets.without(variables, List.of(least)))) {
                List<TreeComparison> covers =
                        rest.minimal().stream().map(next -> below(least, next)).toList();
                orders.add(new MinOrder(
                        MinOrder.concat(link, rest.edges()), List.of(least), MinOrder.concat(covers, rest.covers())));
            }
            requireFew(orders.size());
        }
        return orders;
    }

    private TreeComparison below(String low, String high) {
        boolean winsTies = numbered.indexOf(low) < numbered.indexOf(high);
        return new TreeComparison(low, winsTies ? Operator.LESS_OR_EQUAL : Operator.LESS, high);
    }

    private List<MinOrder> combine(List<MinOrder> firsts, List<MinOrder> seconds) {
        requireFew(firsts.size() * seconds.size());
        return firsts.stream()
                .flatMap(first -> seconds.stream().map(first::and))
                .toList();
    }

    private void requireFew(int orders) {
        if (orders > MOST_ORDERS) {
            throw new Elimination.Refusal(Elimination.Reason.TOO_MANY_ORDERS, numbered);
        }
    }
}
