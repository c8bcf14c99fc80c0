package dev.leastwise.engine.planner;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.Access;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.testing.Checks;
import dev.leastwise.engine.testing.RandomQueries;
import dev.leastwise.engine.ties.TieSizes;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Disjunctions, and orders that are found by counting, against brute force. */
class WiderPlansTest {
    /** So small that most brackets are single ties. */
    private static final int SMALL_TIE = 3;

    private static Plan verify(Query query, int seed) {
        Plan plan = Planner.plan(query, seed % 4 == 0 ? TieSizes.SMALL : SMALL_TIE, Budget.UNLIMITED);
        Checks.verify(query, plan, seed);
        return plan;
    }

    private static Condition tree(RandomQueries random, Supplier<Condition> leaf, int depth) {
        List<Condition> parts = Stream.generate(
                        () -> depth > 0 && random.nextInt(3) == 0 ? tree(random, leaf, depth - 1) : leaf.get())
                .limit(2)
                .toList();
        return depth == 1 ? new Condition.All(parts) : new Condition.Any(parts);
    }

    @Test
    void aDisjunctionOfRowFiltersHasTheAccessOfItsJoin() {
        Checks.forSeeds(
                150,
                seed -> {
                    RandomQueries random = new RandomQueries(seed, 0);
                    Supplier<Condition> filter = () -> new Condition.Within(
                            Score.least(random.sample(random.variables(), 1).get(0)), random.ranges());
                    return new Query(
                            random.atoms(),
                            List.of(tree(random, filter, 1 + seed % 2)),
                            null,
                            random.order(random.variables(), seed % 2));
                },
                (query, seed) -> assertEquals(
                        Engine.plan(new Query(query.atoms(), List.of(), null, query.order()), Budget.UNLIMITED)
                                .access(),
                        verify(query, seed).access()));
    }

    @Test
    void disjunctionsOfAnyConditionsAreRight() {
        Set<Access> seen = new HashSet<>();
        Checks.forSeeds(
                300,
                seed -> {
                    RandomQueries random = new RandomQueries(seed, seed % 5 / 4);
                    Supplier<Condition> leaf = () -> random.nextInt(2) == 0
                            ? random.compare(Operator.values())
                            : new Condition.Within(random.score(random.variables()), random.ranges());
                    Set<String> free = seed % 3 == 0 ? Set.copyOf(random.sample(random.variables(), 2)) : null;
                    List<SortKey> order = free == null ? random.order(random.variables(), seed % 2) : List.of();
                    return new Query(random.atoms(), List.of(tree(random, leaf, 2)), free, order);
                },
                (query, seed) -> seen.add(verify(query, seed).access()));
        assertTrue(seen.containsAll(List.of(Access.DIRECT, Access.SELECTION, Access.SCAN)), seen::toString);
    }

    @Test
    void noQueryWhoseCountIsDirectIsScannedForAnOrder() {
        int[] counted = {0};
        Checks.forSeeds(
                600,
                seed -> {
                    RandomQueries random = new RandomQueries(seed, 0);
                    List<Condition> conditions = Stream.<Condition>generate(() -> random.compare(Operator.values()))
                            .limit(1 + seed % 2)
                            .toList();
                    return new Query(random.atoms(), conditions, null, random.order(random.variables(), 1 + seed % 3));
                },
                (query, seed) -> {
                    Query unordered = new Query(query.atoms(), query.conditions(), null, List.of());
                    if (Engine.plan(unordered, Budget.UNLIMITED).access() == Access.DIRECT) {
                        Plan plan = verify(query, seed);
                        assertTrue(plan.access().compareTo(Access.SELECTION) <= 0);
                        counted[0] +=
                                plan.obstacles().stream().anyMatch(each -> each.cause() == Plan.Cause.COUNTED_ORDER)
                                        ? 1
                                        : 0;
                    }
                });
        assertTrue(counted[0] >= 10, () -> counted[0] + " orders were found by counting");
    }
}
