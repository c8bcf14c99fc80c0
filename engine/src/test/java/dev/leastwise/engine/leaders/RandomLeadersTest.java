package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.testing.RandomQueries;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The leaders of random queries, against brute force. */
class RandomLeadersTest {
    private static final int SEEDS = Integer.getInteger("seeds", 300);

    @Test
    void anyQueryHasItsLeaders() {
        for (int seed = 0; seed < SEEDS; seed++) {
            RandomQueries random = new RandomQueries(seed, seed % 5 == 0 ? 2 : 0);
            List<Condition> conditions = new ArrayList<>(random.conditions(random.nextInt(3)));
            if (random.nextInt(6) == 0) {
                conditions.add(random.opaque());
            }
            boolean full = random.nextInt(4) > 0;
            List<String> free = full ? random.variables() : random.sample(random.variables(), random.nextInt(4));
            Query query = new Query(
                    random.atoms(),
                    conditions,
                    full ? null : new LinkedHashSet<>(free),
                    random.order(free, random.nextInt(4)));
            List<String> groupBy = random.sample(free, random.nextInt(3));
            LeaderChecks checks = new LeaderChecks(query, groupBy);
            for (Leaders.Counted counted : Leaders.Counted.values()) {
                int count = 1 + random.nextInt(5);
                checks.check(Leaders.plan(query, groupBy, count, counted, Budget.UNLIMITED), count, counted);
            }
        }
    }
}
