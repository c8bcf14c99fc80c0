package dev.leastwise.engine.hypergraph;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.leastwise.engine.testing.RandomQueries;
import dev.leastwise.engine.testing.Shapes;
import java.util.List;
import org.junit.jupiter.api.Test;

class BadPathsTest {
    @Test
    void findsAPathExactlyWhenExhaustiveSearchDoes() {
        for (int seed = 0; seed < 500; seed++) {
            RandomQueries random = new RandomQueries(seed, 0);
            Shapes shape = Shapes.of(random.atoms());
            BadPaths paths = new BadPaths(Hypergraph.of(random.atoms()));
            List<String> variables = random.sample(random.variables(), 3);
            String bound = random.sample(random.variables(), 1).get(0);
            assertEquals(shape.badRanking(variables), shape.isBadPath(paths.ofRanking(variables)), "seed " + seed);
            assertEquals(
                    shape.badFilter(bound, variables),
                    shape.isBadPath(paths.ofFilter(bound, variables)),
                    "seed " + seed);
        }
    }
}
