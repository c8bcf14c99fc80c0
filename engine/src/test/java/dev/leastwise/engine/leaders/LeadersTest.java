package dev.leastwise.engine.leaders;

import static dev.leastwise.engine.testing.Queries.NULL;
import static dev.leastwise.engine.testing.Queries.ascending;
import static dev.leastwise.engine.testing.Queries.atom;
import static dev.leastwise.engine.testing.Queries.compare;
import static dev.leastwise.engine.testing.Queries.descending;
import static dev.leastwise.engine.testing.Queries.full;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.Access;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.testing.Meter;
import dev.leastwise.engine.testing.Queries;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The access of everyday questions, and joins that are too large to visit. */
class LeadersTest {
    private static final int SEEDS = Integer.getInteger("seeds", 8);
    private static final List<Condition> CHAIN =
            List.of(compare("aid", Operator.LESS, "bid"), compare("bid", Operator.LESS, "cid"));
    private static final List<Condition> ALL_DIFFER = List.of(
            compare("aid", Operator.NOT_EQUAL, "bid"),
            compare("bid", Operator.NOT_EQUAL, "cid"),
            compare("aid", Operator.NOT_EQUAL, "cid"));
    private static final Score WEAKEST = Score.least("ax", "bx", "cx");

    /** Makes a table of keys with few values, then a score that may be NULL, and an id. */
    private static Atom table(String name, String keys, int rows, int keyValues, int scores, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int keyCount = keys.split(" ", -1).length;
        return atom(name + " " + keys + " " + name + "x " + name + "id", rows, (row, column) -> {
            if (column != keyCount) {
                return column < keyCount ? random.nextInt(keyValues) : (int) (row * 7919L % rows);
            }
            return seed % 2 == 1 && random.nextInt(3) == 0 ? NULL : random.nextInt(scores);
        });
    }

    private static List<Atom> teams(String keys, int rows, int keyValues, int scores, long seed, int seedStep) {
        return IntStream.range(0, 3)
                .mapToObj(i ->
                        table("abc".substring(i, i + 1), keys, rows, keyValues, scores, seed + (long) seedStep * i))
                .toList();
    }

    private static List<Atom> routes(int rows, int airports, int scores, long seed) {
        return List.of(
                table("a", "src u", rows, airports, scores, seed),
                table("b", "u v", rows, airports, scores, seed + 2),
                table("c", "v", rows, airports, scores, seed + 4));
    }

    /** Checks one of the eight orders by the three scores, with and without the ids after it. */
    private static void assertDirect(List<Atom> atoms, List<Condition> conditions, int seed, String... groupBy) {
        SortKey score = new SortKey(new Score((seed & 2) == 0, WEAKEST.variables()), (seed & 4) == 0, seed % 3 == 0);
        SortKey lastId = new SortKey(Score.least("cid"), seed % 3 == 1, false);
        for (Query query : List.of(
                full(atoms, conditions, score),
                full(atoms, conditions, score, ascending("aid"), ascending("bid"), lastId))) {
            assertEquals(
                    Access.DIRECT, new LeaderChecks(query, List.of(groupBy)).checkAll(seed), Queries.describe(query));
        }
    }

    @Test
    void teamsAreDirectByTheirKeyOrByAnyTable() {
        for (int seed = 0; seed < SEEDS; seed++) {
            List<Atom> teams = teams("shift", 18, 2, 2 + seed % 9, seed, 2);
            assertDirect(teams, List.of(), seed, "shift");
            assertDirect(teams, List.of(), seed, "aid");
            assertDirect(teams, List.of(), seed, "cx");
            assertDirect(teams, List.of(), seed, "shift", "ax", "bx");
            assertDirect(teams, List.of(), seed);
        }
    }

    @Test
    void triosAreDirectByTheirKeyOrAPartOfItWithLookUps() {
        for (int seed = 0; seed < SEEDS; seed++) {
            List<Atom> trios = new ArrayList<>(teams("year team", 19, 2, 4, seed, 0));
            trios.add(atom("names bid name", 19, (row, column) -> column == 0 ? row : row % 3));
            trios.add(atom("clubs team club", 0, 1, 1, 0));
            assertDirect(trios, seed % 3 == 0 ? ALL_DIFFER : CHAIN, seed, "year", "team");
            assertDirect(trios, seed % 3 == 1 ? ALL_DIFFER : CHAIN, seed, seed % 5 < 3 ? "team" : "club");
        }
    }

    @Test
    void oneComparisonAndAnOrAreDirect() {
        Condition either = new Condition.Any(List.of(
                new Condition.Within(Score.least("ax"), Ranges.of(0, 1)),
                new Condition.Within(Score.least("bx"), Ranges.of(2, 4))));
        for (int seed = 0; seed < SEEDS; seed++) {
            List<Atom> teams = teams("shift", 16, 2, 5, seed, 2);
            Operator operator = List.of(Operator.values()).get(seed % Operator.values().length);
            assertDirect(teams, List.of(compare("ax", operator, "bx", "cx")), seed, "shift");
            assertDirect(teams, List.of(compare("ax", Operator.LESS_OR_EQUAL, "bx", "cx")), seed, "aid");
            assertDirect(teams, List.of(either), seed, seed % 2 == 0 ? "shift" : "bid");
        }
    }

    @Test
    void aJoinThatIsPaddedOnFurtherVariablesIsDirect() {
        for (int seed = 0; seed < SEEDS; seed++) {
            List<Atom> padded = List.of(
                    table("a", "shift hasB hasC", 20, 2, 4, seed),
                    table("b", "shift hasB", 14, 2, 4, 2 * seed + 1),
                    table("c", "shift hasC", 14, 2, 4, 2 * seed + 3));
            assertDirect(padded, List.of(), seed, "shift");
            assertDirect(padded, List.of(), seed, "aid");
        }
    }

    @Test
    void aBadPathIsDirectUnlessAFarTableBreaksTiesFirst() {
        for (int seed = 0; seed < SEEDS; seed++) {
            List<Atom> routes = routes(22, 3, 3 + seed, seed);
            assertDirect(routes, List.of(), seed, "src");
            Query farFirst = full(routes, List.of(), descending(WEAKEST), ascending("cid"), ascending("bid"));
            assertEquals(Access.SELECTION, new LeaderChecks(farFirst, List.of("src")).checkAll(seed));
            assertEquals(
                    List.of(new Plan.Obstacle(Plan.Cause.FURTHER_KEYS, List.of("cid", "bid"))),
                    plan(farFirst, "src", Leaders.Counted.ANSWERS).obstacles());
        }
    }

    @Test
    void oneTableIsDirect() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Query query = full(
                    List.of(table("a", "shift", 200, 3, 9, seed)),
                    List.of(),
                    descending(Score.least("ax")),
                    ascending("aid"));
            assertEquals(Access.DIRECT, new LeaderChecks(query, List.of("shift")).checkAll(seed));
        }
    }

    private static Leaders plan(Query query, String groupBy, Leaders.Counted counted) {
        return Leaders.plan(query, List.of(groupBy), 3, counted, Budget.UNLIMITED);
    }

    /** A visit would pass thousands of times as many checkpoints. Each group is held against the engine's own order. */
    @Test
    void largeJoinsAreNotVisited() {
        SortKey[] order = {
            descending(WEAKEST), ascending("aid"), new SortKey(Score.least("bid"), true, false), ascending("cid")
        };
        Condition odd = new Condition.Opaque("odd", () -> rows -> (rows[0] + rows[1] + rows[2]) % 2 == 1);
        assertFirstGroup(full(teams("shift", 20_000, 10, 5, 0, 2), List.of(), order), "shift");
        assertFirstGroup(full(teams("shift", 20_000, 10, 5, 0, 2), List.of(odd), order), "shift");
        assertFirstGroup(full(teams("shift", 20_000, 10, 5_000, 0, 2), List.of(), order), "aid");
        assertFirstGroup(full(teams("shift", 20_000, 10, 5, 0, 0), CHAIN, order), "shift");
        assertFirstGroup(full(routes(20_000, 20, 50, 0), List.of(), order), "src");
    }

    private static void assertFirstGroup(Query query, String groupBy) {
        int[][] leaders = plan(query, groupBy, Leaders.Counted.ANSWERS).find(Meter.cancellingAfter(3_000));
        List<Condition> conditions = new ArrayList<>(query.conditions());
        conditions.add(new Condition.Within(Score.least(groupBy), Ranges.of(0, 1)));
        Cursor cursor = Engine.plan(new Query(query.atoms(), conditions, null, query.order()), Budget.UNLIMITED)
                .build(Budget.UNLIMITED)
                .cursor(Budget.UNLIMITED);
        for (int i = 0; i < 3; i++) {
            assertTrue(cursor.seek(i));
            assertArrayEquals(cursor.rows(), new int[] {leaders[0][i], leaders[1][i], leaders[2][i]});
        }
    }

    @Test
    void tiesFallTheSameWayWhateverTheBudget() {
        Query query = full(teams("year team", 140_000, 300, 3, 0, 2), List.of(), descending(WEAKEST));
        Leaders leaders = plan(query, "team", Leaders.Counted.ANSWERS);
        Meter alone = new Meter(1);
        int[][] expected = leaders.find(alone);
        assertArrayEquals(expected, leaders.find(new Meter(4)));
        assertArrayEquals(expected, leaders.find(Meter.ofBytes(alone.peak() + alone.peak() / 4)));
    }

    @Test
    void tooManyLeadersAreRefusedWithTheirWholeNeedBeforeTheyAreListed() {
        Query query = full(teams("shift", 1_000, 1, 1, 0, 2), List.of(), descending(WEAKEST));
        Meter meter = Meter.ofBytes(1 << 30);
        Leaders leaders = plan(query, "shift", Leaders.Counted.ANSWERS_WITH_TIES);
        assertEquals(12_000_000_000L, assertThrows(Meter.Stop.class, () -> leaders.find(meter)).need);
        assertTrue(meter.peak() < 1 << 22);
        assertEquals(0, meter.held());
    }

    @Test
    void aHugeTieThatIsBeatenTakesNoMemory() {
        List<Atom> atoms = List.of(
                atom("a ax", 10_000, (row, column) -> row == 5 ? 7 : NULL),
                atom("b bx", 100, (row, column) -> NULL),
                atom("c cx", 100, (row, column) -> NULL));
        Query query = full(atoms, List.of(), descending(WEAKEST), ascending("bx"));
        Leaders best = Leaders.plan(query, List.of(), 2, Leaders.Counted.ANSWERS_WITH_TIES, Budget.UNLIMITED);
        assertArrayEquals(IntStream.generate(() -> 5).limit(10_000).toArray(), best.find(Meter.ofBytes(1 << 22))[0]);
    }

    @Test
    void badArgumentsAreRefused() {
        Query query = Queries.distinct(List.of(atom("R x y", 0, 1)), List.of(), "x");
        assertThrows(IllegalArgumentException.class, () -> plan(query, "y", Leaders.Counted.TIES));
        assertThrows(
                IllegalArgumentException.class,
                () -> Leaders.plan(query, List.of(), 0, Leaders.Counted.TIES, Budget.UNLIMITED));
    }
}
