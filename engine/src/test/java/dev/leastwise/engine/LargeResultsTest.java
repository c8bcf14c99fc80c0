package dev.leastwise.engine;

import static dev.leastwise.engine.testing.Queries.ascending;
import static dev.leastwise.engine.testing.Queries.atom;
import static dev.leastwise.engine.testing.Queries.atoms;
import static dev.leastwise.engine.testing.Queries.descending;
import static dev.leastwise.engine.testing.Queries.distinct;
import static dev.leastwise.engine.testing.Queries.full;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.index.RankedIndex;
import dev.leastwise.engine.planner.Planner;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.testing.Checks;
import dev.leastwise.engine.testing.Meter;
import dev.leastwise.engine.ties.TieSizes;
import java.math.BigInteger;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Results that cannot be listed: wide counts, huge ties, long scans, and what the budget refuses. */
class LargeResultsTest {
    private static final Budget ANY = Budget.UNLIMITED;
    private static final int ROWS = 100;
    private static final int WIDTH = 12;

    /** A cross product of 10^24 answers. Each {@code x} is 0, 1, 2 or NULL, and each {@code id} is the row. */
    private static final List<Atom> PRODUCT = IntStream.range(0, WIDTH)
            .mapToObj(i -> atom("R" + i + " x" + i + " id" + i, ROWS, (row, column) -> column == 0 ? row % 4 - 1 : row))
            .toList();

    private static BigInteger power(int base) {
        return BigInteger.valueOf(base).pow(WIDTH);
    }

    private static Answers build(Query query) {
        return Engine.plan(query, ANY).build(ANY);
    }

    private static int[] at(Answers answers, BigInteger position) {
        Cursor cursor = answers.cursor(ANY);
        assertTrue(cursor.seek(position));
        return cursor.rows();
    }

    private static void assertStepsAgreeWithJumps(Answers answers, BigInteger position) {
        Cursor cursor = answers.cursor(ANY);
        BigInteger before = position.subtract(BigInteger.ONE);
        assertTrue(cursor.seek(before) && cursor.next());
        assertArrayEquals(at(answers, position), cursor.rows());
        assertTrue(cursor.previous());
        assertArrayEquals(at(answers, before), cursor.rows());
        assertArrayEquals(
                cursor.rows(), at(answers.reversed(), answers.count(ANY).subtract(position)));
    }

    @Test
    void viewsAndUnionsCountPastLongs() {
        Score all =
                Score.greatest(IntStream.range(0, WIDTH).mapToObj(i -> "x" + i).toArray(String[]::new));
        Answers answers = build(full(PRODUCT, List.of(), descending(all)));
        assertEquals(power(ROWS), answers.count(ANY));
        assertEquals(
                power(75).subtract(power(50)), answers.within(Ranges.of(1, 2)).count(ANY));
        assertEquals(power(25), answers.distribution().tally(ANY).wideCount(0));
        assertEquals(2, answers.distribution().valueAt(power(75).subtract(power(25)), ANY));
        assertStepsAgreeWithJumps(answers, power(ROWS).subtract(power(25)));

        Query union = full(PRODUCT, List.of(new Condition.Within(all, Ranges.of(1, 2))), ascending("id0"));
        BigInteger count = power(75).subtract(power(50));
        assertEquals(count, build(union).count(ANY));
        assertStepsAgreeWithJumps(build(union), count.shiftRight(1));
        Tally byRow = Engine.participation(union, 3, ANY).orElseThrow();
        assertEquals(
                count,
                IntStream.range(0, byRow.size()).mapToObj(byRow::wideCount).reduce(BigInteger.ZERO, BigInteger::add));
    }

    @Test
    void aLexicographicOrderSpellsThePosition() {
        Query query = full(
                PRODUCT,
                List.of(),
                IntStream.range(0, WIDTH).mapToObj(i -> ascending("id" + i)).toArray(SortKey[]::new));
        for (int smallTie : new int[] {50, TieSizes.SMALL}) {
            Answers answers = Planner.plan(query, smallTie, ANY).build(ANY);
            assertArrayEquals(
                    new int[] {98, 76, 54, 32, 10, 1, 23, 45, 67, 89, 0, 99},
                    at(answers, new BigInteger("987654321001234567890099")));
            assertStepsAgreeWithJumps(answers, BigInteger.TEN.pow(23));
        }
    }

    @Test
    void aHugeTieIsServedInLittleMemoryAndRemembered() {
        int rows = 30_000;
        List<Atom> star = Stream.of("e k x i", "c k y j", "s k z l")
                .map(head ->
                        atom(head, rows, (row, column) -> column == 0 ? row % 30 : column == 1 ? row / 30 % 5 : row))
                .toList();
        Query query = full(
                star,
                List.of(),
                descending(Score.least("x", "y", "z")),
                ascending("i"),
                ascending("j"),
                ascending("l"));
        Meter budget = Meter.ofBytes(120L * rows + (2 << 20));
        Answers answers = Engine.plan(query, budget).build(budget);
        Cursor cursor = answers.cursor(budget);
        long scoreAtLeastOne = 30L * 800 * 800 * 800;
        assertTrue(cursor.seek(scoreAtLeastOne + 1001));
        assertArrayEquals(new int[] {0, 30, 30}, cursor.rows());
        for (int step = 0; step < 200_000; step++) {
            assertTrue(cursor.next());
        }
        assertArrayEquals(new int[] {0, 201 * 30, 30}, cursor.rows());
        Meter nextPage = new Meter(1);
        assertTrue(answers.cursor(nextPage).seek(scoreAtLeastOne + 201_100));
        assertTrue(nextPage.peak() < 4L * rows, "the tie was made again");
    }

    @Test
    void theCommonCaseCopiesNothingAndWrapsNoCursor() {
        List<Atom> star = atoms("e k x", "c k y");
        Answers answers = build(full(star, List.of(), descending(Score.least("x", "y"))));
        Ranking index = RankedIndex.build(new RankedJoin(star, List.of("x", "y"), List.of(), List.of()), ANY);
        assertEquals(index.bytes(), answers.bytes());
        assertEquals(index.cursor(ANY).getClass(), answers.cursor(ANY).getClass());
    }

    @Test
    void aScanIsLazyAndItsCheckpointsOutliveACancel() {
        AtomicLong tested = new AtomicLong();
        Condition odd = new Condition.Opaque("odd", () -> rows -> tested.incrementAndGet() > 0 && rows[0] % 2 == 1);
        List<Atom> pair = List.of(atom("a x", 1500, (row, column) -> row), atom("b y", 1500, (row, column) -> row));
        Answers answers = build(full(pair, List.of(odd), descending(Score.least("x"))));
        assertTrue(answers.cursor(ANY).seek(99));
        assertEquals(100, tested.get());
        assertThrows(Meter.Stop.class, () -> answers.count(Meter.cancellingAfter(3000)));
        assertEquals(
                List.of(1_125_000, 1_125_000),
                Stream.of(0, 1)
                        .parallel()
                        .map(i -> answers.count(ANY).intValueExact())
                        .toList());
        tested.set(0);
        assertEquals(499, at(answers.reversed().reversed(), BigInteger.valueOf(750_000))[0]);
        assertTrue(tested.get() < 5000, "the jump did not start at a checkpoint");
    }

    @Test
    void aTriangleIsJoinedWithoutItsPaths() {
        int spokes = 20_000;
        List<Atom> triangle = Stream.of("R a b", "S b c", "T c a")
                .map(head -> atom(head, 2 * spokes + 1, (row, column) -> row % 2 == column ? (row + 1) / 2 : 0))
                .toList();
        Meter budget = Meter.ofBytes(8 << 20);
        assertEquals(
                6L * spokes / 2 + 1,
                Engine.plan(full(triangle, List.of()), budget)
                        .build(budget)
                        .count(budget)
                        .longValueExact());
    }

    @Test
    void aCoreThatCannotFitIsRefusedWithItsWholeNeed() {
        List<Atom> triangle = Stream.of("R a b", "S b c", "T c a")
                .map(head -> atom(head, 1000, (row, column) -> 0))
                .toList();
        Plan plan = Engine.plan(full(triangle, List.of()), ANY);
        assertEquals(12_000_000_000L, assertThrows(Meter.Stop.class, () -> plan.build(Meter.ofBytes(1 << 20))).need);
        Meter small = Meter.ofBytes(1 << 20);
        assertEquals(
                1,
                Checks.list(Engine.plan(distinct(triangle, List.of(), "a"), small)
                                .build(small))
                        .size());
    }

    @Test
    void aProjectionStoresOnlyItsResultAndCanBeRefusedOrCancelled() {
        IntFunction<Plan> pairs = values -> Engine.plan(
                distinct(
                        Stream.of("R k x", "S k y")
                                .map(head ->
                                        atom(head, 20_000, (row, column) -> column == 0 ? row / 200 : row % values))
                                .toList(),
                        List.of(),
                        "x",
                        "y"),
                ANY);
        assertEquals(
                BigInteger.valueOf(900),
                pairs.apply(30).build(Meter.ofBytes(1 << 20)).count(ANY));
        assertTrue(assertThrows(Meter.Stop.class, () -> pairs.apply(10_000).build(Meter.ofBytes(1 << 20))).need > 0);
        assertThrows(Meter.Stop.class, () -> pairs.apply(10_000).build(Meter.cancellingAfter(200)));
    }
}
