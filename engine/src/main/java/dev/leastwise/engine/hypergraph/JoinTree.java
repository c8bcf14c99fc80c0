package dev.leastwise.engine.hypergraph;

import dev.leastwise.engine.Atom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A forest on the atoms in which those that hold a variable are connected, found by removing ears (the GYO reduction).
 * Atoms that share nothing lie in different trees. In a cyclic hypergraph, the atoms that are never ears are roots.
 */
public final class JoinTree {
    public static final int NONE = -1;

    private final int[] parents;
    private final List<Integer> core;

    /** In the order of their removal. A tree that was turned has none. */
    private final List<Integer> ears;

    private JoinTree(int[] parents, List<Integer> core, List<Integer> ears) {
        this.ears = ears;
        this.parents = parents;
        this.core = core;
    }

    /** Removes later atoms first, so that earlier ones stand nearer the root. */
    public static JoinTree of(Hypergraph graph) {
        int[] parents = new int[graph.size()];
        Arrays.fill(parents, NONE);
        List<Integer> left = new ArrayList<>();
        List<Integer> ears = new ArrayList<>();
        Map<String, Integer> holders = new HashMap<>();
        for (int atom = 0; atom < graph.size(); atom++) {
            left.add(atom);
            graph.edge(atom).forEach(variable -> holders.merge(variable, 1, Integer::sum));
        }
        int place = left.size() - 1;
        while (place >= 0) {
            int ear = left.get(place);
            List<String> joining = new ArrayList<>(graph.edge(ear));
            joining.removeIf(variable -> holders.getOrDefault(variable, 0) == 1);
            int parent = joining.isEmpty() ? NONE : cover(graph, left, ear, joining);
            if (joining.isEmpty() || parent != NONE) {
                parents[ear] = parent;
                ears.add(left.remove(place));
                graph.edge(ear).forEach(variable -> holders.merge(variable, -1, Integer::sum));
                place = left.size();
            }
            place--;
        }
        return new JoinTree(parents, List.copyOf(left), ears);
    }

    private static int cover(Hypergraph graph, List<Integer> atoms, int ear, List<String> joining) {
        for (int atom : atoms) {
            if (atom != ear && graph.edge(atom).containsAll(joining)) {
                return atom;
            }
        }
        return NONE;
    }

    /** Returns the atoms that are never ears: none, exactly if the hypergraph is acyclic. */
    List<Integer> core() {
        return core;
    }

    public int parent(int atom) {
        return parents[atom];
    }

    public List<Integer> parents() {
        return Arrays.stream(parents).boxed().toList();
    }

    /**
     * Returns the parent of each atom in one tree, children first, or null for a cycle. The root comes last, and has
     * {@link #NONE}.
     *
     * @param preferred all the atoms. They come in the reverse of this order, as far as a join tree allows
     */
    public static @Nullable Map<Integer, Integer> parentsFromBelow(List<Atom> atoms, List<Integer> preferred) {
        JoinTree forest = of(Hypergraph.of(atoms).restrictedTo(preferred));
        if (!forest.core.isEmpty()) {
            return null;
        }
        JoinTree tree = forest.rootedAt(forest.ears.get(atoms.size() - 1));
        Map<Integer, Integer> parents = new LinkedHashMap<>();
        for (int ear : forest.ears) {
            parents.put(preferred.get(ear), tree.parent(ear) == NONE ? NONE : preferred.get(tree.parent(ear)));
        }
        return parents;
    }

    /** Returns the children of an atom, or the roots for {@link #NONE}. */
    public List<Integer> children(int atom) {
        return IntStream.range(0, parents.length)
                .filter(child -> parents[child] == atom)
                .boxed()
                .toList();
    }

    /** Returns every atom, each after its parent. */
    public List<Integer> topDown() {
        List<Integer> order = new ArrayList<>(children(NONE));
        for (int i = 0; i < order.size(); i++) {
            order.addAll(children(order.get(i)));
        }
        return order;
    }

    /** Returns one tree with {@code root} on top. The other trees of the forest hang from it, sharing no variable. */
    public JoinTree rootedAt(int root) {
        int[] turned = parents.clone();
        int below = NONE;
        for (int atom = root; atom != NONE; atom = parents[atom]) {
            turned[atom] = below;
            below = atom;
        }
        for (int atom = 0; atom < turned.length; atom++) {
            if (atom != root && turned[atom] == NONE) {
                turned[atom] = root;
            }
        }
        return new JoinTree(turned, core, List.of());
    }
}
