package dev.leastwise.engine;

import static dev.leastwise.engine.testing.Queries.NULL;
import static dev.leastwise.engine.testing.Queries.ascending;
import static dev.leastwise.engine.testing.Queries.atom;
import static dev.leastwise.engine.testing.Queries.atoms;
import static dev.leastwise.engine.testing.Queries.compare;
import static dev.leastwise.engine.testing.Queries.describe;
import static dev.leastwise.engine.testing.Queries.distinct;
import static dev.leastwise.engine.testing.Queries.full;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.Elimination.Part;
import dev.leastwise.engine.Elimination.Reason;
import dev.leastwise.engine.Elimination.Refusal;
import dev.leastwise.engine.index.RankedIndex;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.testing.Meter;
import dev.leastwise.engine.testing.Oracle;
import dev.leastwise.engine.testing.RandomQueries;
import dev.leastwise.engine.testing.Shapes;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EliminationTest {
    private static final int SEEDS = Integer.getInteger("seeds", 900);

    private static Query atMost(List<Atom> atoms, String... least) {
        return full(atoms, List.of(compare("x0", Operator.LESS_OR_EQUAL, least)));
    }

    private static Optional<Refusal> refusalOf(Query query) {
        try {
            Elimination.of(query, Budget.UNLIMITED);
            return Optional.empty();
        } catch (Refusal refusal) {
            return Optional.of(refusal);
        }
    }

    private static void assertRefused(Reason reason, String names, Query query) {
        Refusal refusal = refusalOf(query).orElseThrow();
        assertEquals(reason, refusal.reason());
        assertEquals(names, String.join(" ", refusal.names()));
    }

    /** Checks that the parts are plain and reduced, and give each answer once. Returns them. */
    private static List<Part> check(Query query) {
        Oracle oracle = new Oracle(query);
        List<Part> parts = Elimination.of(query, Budget.UNLIMITED);
        Set<List<Integer>> answers = new HashSet<>();
        for (Part part : parts) {
            List<Atom> atoms = part.query().atoms();
            assertEquals(full(atoms, List.of()), part.query());
            assertTrue(Shapes.of(atoms).acyclic());
            Set<List<Integer>> used = new HashSet<>();
            for (int[] tuples : new Oracle(part.query()).matches()) {
                int[] rows = new int[tuples.length];
                for (int atom = 0; atom < rows.length; atom++) {
                    rows[atom] = part.rows().get(atom)[tuples[atom]];
                    used.add(List.of(atom, tuples[atom]));
                }
                assertTrue(answers.add(oracle.identity(rows)), () -> "An answer is repeated" + describe(query));
            }
            assertEquals(tuples(List.of(part)), used.size(), () -> "A tuple dangles" + describe(query));
        }
        assertEquals(oracle.answers(), answers, () -> describe(query));
        return parts;
    }

    private static long tuples(List<Part> parts) {
        return parts.stream()
                .flatMap(part -> part.rows().stream())
                .mapToLong(rows -> rows.length)
                .sum();
    }

    private static Condition.Compare comparison(RandomQueries random, List<String> variables, Operator... operators) {
        return new Condition.Compare(
                random.sample(variables, 1).get(0),
                operators[random.nextInt(operators.length)],
                new Score(random.nextInt(2) == 0, random.sample(variables, 1 + random.nextInt(5))));
    }

    @Test
    void randomQueriesKeepTheirAnswers() {
        int split = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            RandomQueries random = new RandomQueries(seed, seed % 8 == 0 ? 1 : 0);
            Condition compare = comparison(random, random.variables(), Operator.values());
            Query query = full(random.atoms(), seed % 25 == 0 ? List.of() : List.of(compare));
            if (refusalOf(query).isEmpty() && check(query).size() > 1) {
                split++;
            }
        }
        assertTrue(split > SEEDS / 20, split + " queries had several parts");
    }

    /** With the bound in an atom of its own, every variable lies in a branch, and the algorithm recurses deepest. */
    @Test
    void randomBranchesKeepTheirAnswers() {
        int mostParts = 0;
        for (int seed = 0; seed < SEEDS / 3; seed++) {
            RandomQueries random = new RandomQueries(seed, 0);
            List<Atom> atoms = new ArrayList<>(random.atoms());
            atoms.add(atom("Bound x0", 0, 1, 3, NULL));
            Condition.Compare drawn = comparison(random, random.variables(), Operator.values());
            Query query = full(atoms, List.of(new Condition.Compare("x0", drawn.operator(), drawn.score())));
            if (refusalOf(query).isEmpty()) {
                mostParts = Math.max(mostParts, check(query).size());
            }
        }
        assertTrue(mostParts > 6, "At most " + mostParts + " parts");
    }

    @Test
    void randomProjectionsKeepTheirAnswers() {
        int accepted = 0;
        for (int seed = 0; seed < SEEDS / 2; seed++) {
            RandomQueries random = new RandomQueries(seed, 0);
            List<String> free = random.sample(random.variables(), random.nextInt(6));
            List<String> compared = seed % 3 == 0 ? random.variables() : free;
            List<Condition> conditions =
                    compared.isEmpty() ? List.of() : List.of(comparison(random, compared, Operator.values()));
            Query query = distinct(random.atoms(), conditions, free.toArray(String[]::new));
            if (refusalOf(query).isEmpty()) {
                check(query);
                accepted++;
            }
        }
        assertTrue(accepted > SEEDS / 4, accepted + " queries were accepted");
    }

    /** The one difference from the rules alone is that of the planner too: look-ups can remove a bad path. */
    @Test
    void succeedsWhereTheLimitRuleDoes() {
        int refused = 0;
        for (int seed = 0; seed < 2 * SEEDS; seed++) {
            RandomQueries random = new RandomQueries(seed, 0);
            Condition.Compare compare = comparison(random, random.variables(), Operator.LESS_OR_EQUAL);
            List<Condition> conditions = List.of(new Condition.Compare(
                    compare.variable(),
                    compare.operator(),
                    new Score(false, compare.score().variables())));
            Query keyless = full(
                    random.atoms().stream().map(EliminationTest::withoutKeys).toList(), conditions);
            RankedJoin.Limit limit = new RankedJoin.Limit(
                    compare.variable(), false, compare.score().variables());
            boolean indexed = RankedIndex.exists(new RankedJoin(keyless.atoms(), List.of(), List.of(limit), List.of()));
            Optional<Refusal> refusal = refusalOf(keyless);
            assertEquals(indexed, refusal.isEmpty(), () -> describe(keyless));
            if (refusal.isPresent()) {
                assertTrue(Shapes.of(keyless.atoms()).isBadPath(refusal.get().names()), () -> describe(keyless));
                refused++;
            }
            Query query = full(random.atoms(), conditions);
            Shapes widened = Shapes.afterLookUps(query.atoms());
            boolean lookedUp = widened.acyclic() && !widened.badFilter(limit.bound(), limit.variables());
            assertEquals(indexed || lookedUp, refusalOf(query).isEmpty(), () -> describe(query));
        }
        assertTrue(refused > SEEDS / 30, refused + " queries were refused");
    }

    private static Atom withoutKeys(Atom atom) {
        return atom(atom.name() + " " + String.join(" ", atom.variables()), 2, (row, column) -> 0);
    }

    @Test
    void thePapersExamples() {
        List<Atom> oneBranch = List.of(
                atom("R0 x0", 1, 2, 3), atom("R1 x1 y", 1, 0, 3, 0, 2, 1), atom("R2 x2 y", 2, 0, 3, 0, 1, 1, 2, 1));
        assertEquals(2, check(atMost(oneBranch, "x1", "x2")).size());
        assertEquals(
                1,
                check(atMost(atoms("R1 x1 y1", "R0 x0 y1 y2", "R2 x2 y2"), "x1", "x2"))
                        .size());
    }

    @Test
    void aPathBetweenTwoVariablesDoesNoHarmIfItPassesTheBound() {
        assertFalse(check(atMost(atoms("R1 x1 u", "R0 x0 u v", "R2 v x2"), "x1", "x2"))
                .isEmpty());
    }

    @Test
    void nullsAreSkippedButNotAllOfThem() {
        List<Atom> atoms = List.of(atom("R0 x0", 1, NULL), atom("R1 x1", NULL, 5), atom("R2 x2", NULL, 0, 5));
        Query query = atMost(atoms, "x1", "x2");
        check(query);
        assertEquals(Set.of(List.of(0, 0, 2), List.of(0, 1, 0), List.of(0, 1, 2)), new Oracle(query).answers());
    }

    @Test
    void theLargestAndSmallestValuesAreNotTakenForNull() {
        int[] values = {0, Atom.MAX_VALUE, NULL};
        List<Atom> atoms = List.of(atom("R0 x0", values), atom("R1 x1", values), atom("R2 x2", values));
        for (Operator operator : Operator.values()) {
            check(full(atoms, List.of(new Condition.Compare("x0", operator, Score.least("x1", "x2")))));
            check(full(atoms, List.of(new Condition.Compare("x0", operator, Score.greatest("x1", "x2")))));
        }
    }

    @Test
    void aUniqueKeyRemovesABadPath() {
        List<Atom> atoms = List.of(
                atom("A x0 u", 1, 0, 2, 1), atom("F u v", 0, 0, 0, 1, 1, 1, 1, 0), atom("B v x1", 0, 1, 1, 2, 1, 2));
        assertEquals(1, check(atMost(atoms, "x1")).size());
    }

    @Test
    void refusesBothKindsOfBadPathAndCycles() {
        assertRefused(Reason.BAD_PATH, "x0 u v x1", atMost(atoms("R1 x0 u", "R2 u v", "R3 v x1"), "x1"));
        assertRefused(Reason.BAD_PATH, "x1 u v x2", atMost(atoms("R0 x0", "R1 x1 u", "R2 u v", "R3 v x2"), "x1", "x2"));
        assertRefused(Reason.CYCLE, "R S T", atMost(atoms("Q x0 a", "R a b", "S b c", "T c a"), "c"));
    }

    @Test
    void refusesWhatAUnionOfPlainJoinsCannotSay() {
        List<Atom> atoms = atoms("R x0 u", "S u x1");
        Condition less = compare("x0", Operator.LESS, "x1");
        assertRefused(Reason.ORDER, "u", full(atoms, List.of(less), ascending("u")));
        assertRefused(Reason.CONDITIONS, "x0 x1 u", full(atoms, List.of(less, compare("u", Operator.LESS, "x1"))));
        assertRefused(Reason.PROJECTION, "x0 u", distinct(atoms, List.of(less), "x0", "u"));
        assertRefused(Reason.PROJECTION, "x0 x1", distinct(atoms, List.of(less), "x0", "x1"));
    }

    @Test
    void refusesExponentiallyManyOrders() {
        String[] least = IntStream.rangeClosed(1, 26).mapToObj(i -> "x" + i).toArray(String[]::new);
        String[] heads = IntStream.rangeClosed(0, 26)
                .mapToObj(i -> "R x" + i + (i == 0 ? "" : " y" + (i + 1) / 2))
                .toArray(String[]::new);
        assertRefused(Reason.TOO_MANY_ORDERS, String.join(" ", least), atMost(atoms(heads), least));
    }

    private static Query large(int rows) {
        SplittableRandom random = new SplittableRandom(rows);
        return atMost(
                Stream.of("R0 x0", "R1 x1 y", "R2 x2 y")
                        .map(head -> atom(head, rows, (row, column) -> random.nextInt(column == 0 ? 1_000_000 : 2)))
                        .toList(),
                "x1",
                "x2");
    }

    @Test
    void tuplesGrowByALogFactorForEachInequalityOfARow() {
        for (int rows : new int[] {1 << 8, 1 << 13}) {
            Query query = large(rows);
            List<Part> parts = Elimination.of(query, Budget.UNLIMITED);
            long halfLog = Integer.numberOfTrailingZeros(rows) / 2 + 1L;
            assertTrue(tuples(parts) <= 2L * rows * (halfLog * halfLog + 2 * halfLog), tuples(parts) + " tuples");
            assertEquals(
                    count(query),
                    parts.stream().map(part -> count(part.query())).reduce(BigInteger.ZERO, BigInteger::add));
        }
    }

    private static BigInteger count(Query query) {
        return Engine.plan(query, Budget.UNLIMITED).build(Budget.UNLIMITED).count(Budget.UNLIMITED);
    }

    @Test
    void keepsOnlyThePartsReservedAndObeysTheBudget() {
        Query query = large(1000);
        Meter budget = Meter.ofBytes(1L << 30);
        long bytes = Elimination.of(query, budget).stream()
                .flatMap(part -> part.query().atoms().stream())
                .mapToLong(atom -> (long) Integer.BYTES
                        * atom.rowCount()
                        * (1 + atom.variables().size()))
                .sum();
        assertEquals(bytes, (1L << 30) - budget.available());
        assertThrows(Meter.Stop.class, () -> Elimination.of(query, Meter.ofBytes(bytes - 1)));
        assertThrows(Meter.Stop.class, () -> Elimination.of(query, Meter.cancellingAfter(20)));
    }
}
