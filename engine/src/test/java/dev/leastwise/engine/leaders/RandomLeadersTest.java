package dev.leastwise.engine.leaders;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.Access;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.testing.Queries;
import dev.leastwise.engine.testing.RandomMembers;
import dev.leastwise.engine.testing.RandomQueries;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The leaders of random queries, against brute force. */
class RandomLeadersTest {
    private static final int SEEDS = Integer.getInteger("seeds", 150);

    @Test
    void anyQueryHasItsLeaders() {
        for (int seed = 0; seed < SEEDS; seed++) {
            RandomQueries random = new RandomQueries(seed, seed % 5 == 0 ? 2 : 0);
            List<Condition> conditions = new ArrayList<>(random.conditions(random.nextInt(3)));
            if (random.nextInt(4) == 0) {
                conditions.add(random.nextInt(2) == 0 ? random.opaque() : new Condition.Any(random.conditions(2)));
            }
            boolean full = random.nextInt(4) > 0;
            List<String> free = full ? random.variables() : random.sample(random.variables(), random.nextInt(6));
            Query query = new Query(
                    random.atoms(),
                    conditions,
                    full ? null : new LinkedHashSet<>(free),
                    random.order(free, random.nextInt(5)));
            new LeaderChecks(query, random.sample(free, random.nextInt(3))).checkAll(seed);
        }
    }

    @Test
    void anAcyclicJoinIsDirectByOneKeyInTheGroupsOfOneAtom() {
        for (int seed = 0; seed < SEEDS; seed++) {
            RandomQueries random = new RandomQueries(seed, 0);
            Atom atom = random.atoms().get(random.nextInt(random.atoms().size()));
            Query query = new Query(random.atoms(), List.of(), null, random.order(random.variables(), 1));
            LeaderChecks checks = new LeaderChecks(query, random.sample(atom.variables(), random.nextInt(3)));
            assertEquals(Access.DIRECT, checks.checkAll(seed), Queries.describe(query));
        }
    }

    @Test
    void furtherKeysNeverNeedAScan() {
        for (int seed = 0; seed < SEEDS; seed++) {
            RandomQueries random = new RandomQueries(seed, 0);
            List<SortKey> order = new ArrayList<>();
            for (int bottlenecks = 1 + seed % 3; bottlenecks > 0; bottlenecks--) {
                Score score = random.score(random.variables());
                order.add(new SortKey(score, !score.greatest(), random.nextInt(2) == 0));
                random.sample(random.variables(), random.nextInt(3))
                        .forEach(variable -> order.add(Queries.ascending(variable)));
            }
            Query query = new Query(random.atoms(), List.of(), null, order);
            Access access = new LeaderChecks(query, random.sample(random.variables(), 1)).checkAll(seed);
            assertTrue(access.compareTo(Access.SELECTION) <= 0, Queries.describe(query));
        }
    }

    @Test
    void differentMembersHaveTheirLeaders() {
        for (int seed = 0; seed < SEEDS / 10; seed++) {
            RandomMembers random = new RandomMembers(seed, 3);
            Query query = seed % 2 == 0 ? random.query() : random.withFurtherKeys();
            List<String> key =
                    VariableSets.common(List.of("g", "h"), query.atoms().get(0).variables());
            new LeaderChecks(query, key.subList(key.size() > 1 ? seed % 2 : 0, key.size())).checkAll(seed);
        }
    }
}
