package dev.leastwise.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.planner.Planner;
import dev.leastwise.engine.testing.Checks;
import dev.leastwise.engine.testing.Oracle;
import dev.leastwise.engine.testing.Queries;
import dev.leastwise.engine.testing.RandomQueries;
import dev.leastwise.engine.testing.Shapes;
import dev.leastwise.engine.ties.TieSizes;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** Random queries of every kind, against brute force. Where theory fixes the rung, it is asserted too. */
class RandomQueriesTest {
    private static final Operator[] INEQUALITIES = {
        Operator.LESS, Operator.LESS_OR_EQUAL, Operator.GREATER_OR_EQUAL, Operator.GREATER
    };

    /** So small that most ties are split, not sorted. */
    private static final int SMALL_TIE = 3;

    private static Plan verify(Query query, int seed) {
        Plan plan = Planner.plan(query, seed % 4 == 0 ? TieSizes.SMALL : SMALL_TIE, Budget.UNLIMITED);
        Checks.verify(query, plan, seed);
        assertEquals(Shapes.afterLookUps(query.atoms()).acyclic(), plan.acyclic());
        if (plan.obstacles().stream().anyMatch(obstacle -> obstacle.cause() == Plan.Cause.BAD_PATH)) {
            assertFalse(plan.badPath().isEmpty());
        }
        return plan;
    }

    private static IntFunction<Query> queries(int chords, Function<RandomQueries, Query> maker) {
        return seed -> maker.apply(new RandomQueries(seed, chords));
    }

    private static Set<String> someFree(RandomQueries random) {
        return new LinkedHashSet<>(random.sample(
                random.variables(), random.nextInt(random.variables().size() + 1)));
    }

    @Test
    void anOrderIsDirectExactlyWithoutCycleOrBadPath() {
        Checks.forSeeds(
                300,
                seed -> queries(
                                seed % 3,
                                random ->
                                        new Query(random.atoms(), List.of(), null, random.order(random.variables(), 1)))
                        .apply(seed),
                (query, seed) -> {
                    Plan plan = verify(query, seed);
                    Shapes shape = Shapes.afterLookUps(query.atoms());
                    boolean bad = shape.badRanking(query.order().get(0).score().variables());
                    assertEquals(
                            !shape.acyclic() ? Access.MATERIALIZED : bad ? Access.SELECTION : Access.DIRECT,
                            plan.access());
                    assertTrue(plan.access() != Access.SELECTION || shape.isBadPath(plan.badPath()));
                });
    }

    @Test
    void oneInequalityIsDirectExactlyWithoutBadPath() {
        Checks.forSeeds(
                300,
                queries(0, random -> Queries.full(random.atoms(), List.of(random.compare(INEQUALITIES)))),
                (query, seed) -> {
                    Plan plan = verify(query, seed);
                    Condition.Compare compare =
                            (Condition.Compare) query.conditions().get(0);
                    if (Shapes.afterLookUps(query.atoms())
                            .badFilter(compare.variable(), compare.score().variables())) {
                        // NULLs, or the bound being in the score, can make the far variables irrelevant.
                        assertTrue(plan.access() == Access.SELECTION || plan.access() == Access.DIRECT);
                    } else {
                        assertEquals(Access.DIRECT, plan.access());
                    }
                });
    }

    @Test
    void anyOneComparisonWithoutBadPathIsDirect() {
        Checks.forSeeds(
                200,
                queries(
                        0,
                        random -> Queries.full(
                                random.atoms(), List.of(random.compare(Operator.EQUAL, Operator.NOT_EQUAL)))),
                (query, seed) -> {
                    Access access = verify(query, seed).access();
                    Condition.Compare compare =
                            (Condition.Compare) query.conditions().get(0);
                    if (!Shapes.afterLookUps(query.atoms())
                            .badFilter(compare.variable(), compare.score().variables())) {
                        assertEquals(Access.DIRECT, access);
                    }
                    assertTrue(access != Access.SCAN || compare.operator() == Operator.EQUAL);
                });
    }

    @Test
    void constantsNeverCostARung() {
        Checks.forSeeds(
                150,
                queries(0, random -> {
                    List<SortKey> order = random.order(random.variables(), 1);
                    Score score = random.nextInt(3) == 0 ? order.get(0).score() : random.score(random.variables());
                    return new Query(
                            random.atoms(), List.of(new Condition.Within(score, random.ranges())), null, order);
                }),
                (query, seed) -> {
                    Access access = verify(query, seed).access();
                    boolean bad = Shapes.afterLookUps(query.atoms())
                            .badRanking(query.order().get(0).score().variables());
                    assertTrue(access == Access.DIRECT || (bad && access == Access.SELECTION));
                });
    }

    @Test
    void furtherKeysNeedNoScan() {
        Checks.forSeeds(
                150,
                queries(
                        0,
                        random -> new Query(
                                random.atoms(),
                                List.of(),
                                null,
                                random.order(random.variables(), 2 + random.nextInt(3)))),
                (query, seed) -> assertTrue(verify(query, seed).access().compareTo(Access.SELECTION) <= 0));
    }

    @Test
    void aProjectionIsDirectExactlyIfFreeConnex() {
        Checks.forSeeds(
                300,
                queries(0, random -> new Query(random.atoms(), List.of(), someFree(random), List.of())),
                (query, seed) -> {
                    Plan plan = verify(query, seed);
                    boolean freeConnex = Shapes.afterLookUps(query.atoms())
                            .with(Shapes.determined(query.atoms(), query.free()))
                            .acyclic();
                    assertEquals(freeConnex, plan.freeConnex());
                    assertEquals(freeConnex ? Access.DIRECT : Access.MATERIALIZED, plan.access());
                });
    }

    @Test
    void anInequalityOnExistentialVariablesStoresNothing() {
        Checks.forSeeds(
                500,
                queries(
                        0,
                        random -> new Query(
                                random.atoms(), List.of(random.compare(INEQUALITIES)), someFree(random), List.of())),
                (query, seed) -> {
                    Plan plan = verify(query, seed);
                    assertTrue(!plan.freeConnex() || plan.access().compareTo(Access.SELECTION) <= 0);
                    assertTrue(!query.free().isEmpty() || plan.access() == Access.DIRECT);
                });
    }

    @Test
    void anyMixtureIsRight() {
        Checks.forSeeds(
                600,
                seed -> {
                    RandomQueries random = new RandomQueries(seed, seed % 5 == 0 ? 2 : 0);
                    List<Condition> conditions = new ArrayList<>(random.conditions(random.nextInt(4)));
                    if (random.nextInt(5) == 0) {
                        conditions.add(random.opaque());
                    }
                    Set<String> free = random.nextInt(3) == 0 ? someFree(random) : null;
                    return new Query(
                            random.atoms(),
                            conditions,
                            free,
                            random.order(free == null ? random.variables() : free, random.nextInt(4)));
                },
                RandomQueriesTest::verify);
    }

    private static Query aggregated(int seed) {
        RandomQueries random = new RandomQueries(seed, seed % 4 == 0 ? 2 : 0);
        return new Query(
                random.atoms(),
                random.conditions(random.nextInt(3)),
                null,
                random.order(random.variables(), random.nextInt(2)));
    }

    @Test
    void participationCountsEachRow() {
        Checks.forSeeds(200, RandomQueriesTest::aggregated, (query, seed) -> {
            int atom = seed % query.atoms().size();
            Optional<Tally> tally = Engine.participation(query, atom, Budget.UNLIMITED);
            Query unordered = Queries.full(query.atoms(), query.conditions());
            assertTrue(tally.isPresent()
                    || Engine.plan(unordered, Budget.UNLIMITED).access() != Access.DIRECT);
            Map<Integer, Long> expected = new TreeMap<>();
            new Oracle(query).matches().forEach(rows -> expected.merge(rows[atom], 1L, Long::sum));
            tally.ifPresent(counts -> assertEquals(List.copyOf(expected.entrySet()), Checks.entries(counts)));
        });
    }

    @Test
    void groupsSplitTheDistribution() {
        Checks.forSeeds(200, RandomQueriesTest::aggregated, (query, seed) -> {
            RandomQueries random = new RandomQueries(seed, seed % 4 == 0 ? 2 : 0);
            List<String> variables = random.sample(random.variables(), random.nextInt(3));
            Optional<Groups> found = Engine.group(query, variables, Budget.UNLIMITED);
            assertTrue(found.isPresent()
                    || variables.size() > 1
                    || !query.conditions().isEmpty()
                    || !query.order().isEmpty());
            found.ifPresent(groups -> Checks.verifyGroups(query, variables, groups, random.ranges()));
        });
    }
}
