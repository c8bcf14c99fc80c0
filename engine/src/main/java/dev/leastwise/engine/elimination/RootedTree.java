package dev.leastwise.engine.elimination;

import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.JoinTree;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** A rooted join tree over some of the atoms of a query, with the rearrangements that elimination needs. */
final class RootedTree {
    private final Hypergraph graph;

    /** The parent of each atom, which comes before it. The root's is {@link JoinTree#NONE}. */
    private final Map<Integer, Integer> parents = new LinkedHashMap<>();

    private RootedTree(Hypergraph graph, int root) {
        this.graph = graph;
        parents.put(root, JoinTree.NONE);
    }

    /** Returns a tree over all atoms of an acyclic query. */
    static RootedTree of(Hypergraph graph) {
        JoinTree joinTree = JoinTree.of(graph).rootedAt(0);
        RootedTree tree = new RootedTree(graph, 0);
        joinTree.topDown().forEach(atom -> tree.parents.put(atom, joinTree.parent(atom)));
        return tree;
    }

    int parent(int atom) {
        return Objects.requireNonNull(parents.get(atom));
    }

    /** Returns the edges from the root down. */
    List<Edge> edges() {
        return parents.keySet().stream()
                .skip(1)
                .map(atom -> new Edge(parent(atom), atom))
                .toList();
    }

    Set<String> variables() {
        Set<String> variables = new LinkedHashSet<>();
        parents.keySet().forEach(atom -> variables.addAll(graph.edge(atom)));
        return variables;
    }

    /** Returns the atom nearest to the root that holds a variable. */
    int highest(String variable) {
        return parents.keySet().stream()
                .filter(atom -> graph.edge(atom).contains(variable))
                .findFirst()
                .orElseThrow();
    }

    RootedTree subtree(int root) {
        RootedTree below = new RootedTree(graph, root);
        for (Edge edge : edges()) {
            if (below.parents.containsKey(edge.parent())) {
                below.parents.put(edge.child(), edge.parent());
            }
        }
        return below;
    }

    /** Returns the same edges with another atom on top. */
    RootedTree rootedAt(int root) {
        RootedTree turned = new RootedTree(graph, root);
        for (int atom = root; parent(atom) != JoinTree.NONE; atom = parent(atom)) {
            turned.parents.put(parent(atom), atom);
        }
        edges().forEach(edge -> turned.parents.putIfAbsent(edge.child(), edge.parent()));
        return turned;
    }

    /** Hangs each atom, from the root down, on the highest ancestor that has all it shares with its parent. */
    RootedTree maximallyBranching() {
        RootedTree wide = new RootedTree(graph, parents.keySet().iterator().next());
        for (Edge edge : edges()) {
            List<String> shared = graph.shared(edge.child(), edge.parent());
            int ancestor = edge.parent();
            while (wide.parent(ancestor) != JoinTree.NONE
                    && graph.edge(wide.parent(ancestor)).containsAll(shared)) {
                ancestor = wide.parent(ancestor);
            }
            wide.parents.put(edge.child(), ancestor);
        }
        return wide;
    }
}
