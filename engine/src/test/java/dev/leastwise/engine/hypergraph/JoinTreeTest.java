package dev.leastwise.engine.hypergraph;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.leastwise.engine.testing.RandomQueries;
import dev.leastwise.engine.testing.Shapes;
import java.util.List;
import org.junit.jupiter.api.Test;

class JoinTreeTest {
    @Test
    void theHoldersOfEachVariableAreConnectedUnderAnyRoot() {
        for (int seed = 0; seed < 500; seed++) {
            RandomQueries random = new RandomQueries(seed, seed % 3);
            Hypergraph graph = Hypergraph.of(random.atoms());
            assertEquals(Shapes.of(random.atoms()).acyclic(), graph.acyclic(), "seed " + seed);
            assertEquals(
                    graph.acyclic(), graph.restrictedTo(graph.smallestCore()).acyclic(), "seed " + seed);
            JoinTree tree = JoinTree.of(graph).rootedAt(random.nextInt(graph.size()));
            assertEquals(graph.size(), tree.topDown().size());
            for (String variable : graph.acyclic() ? random.variables() : List.<String>of()) {
                long tops = tree.topDown().stream()
                        .filter(atom -> graph.edge(atom).contains(variable))
                        .filter(atom -> tree.parent(atom) == JoinTree.NONE
                                || !graph.edge(tree.parent(atom)).contains(variable))
                        .count();
                assertEquals(1, tops, "seed " + seed);
            }
        }
    }
}
