package dev.leastwise.engine.sweep;

import static dev.leastwise.engine.Budget.UNLIMITED;
import static dev.leastwise.engine.ranking.Joins.SEEDS;
import static dev.leastwise.engine.ranking.Joins.atom;
import static dev.leastwise.engine.ranking.Joins.column;
import static dev.leastwise.engine.ranking.Joins.ints;
import static dev.leastwise.engine.ranking.Joins.limited;
import static dev.leastwise.engine.ranking.Joins.path;
import static dev.leastwise.engine.ranking.Joins.ranked;
import static dev.leastwise.engine.ranking.Joins.star;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.index.RankedIndex;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.ranking.BruteForce;
import dev.leastwise.engine.ranking.RandomJoins;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.testing.Meter;
import java.math.BigInteger;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SweepTest {
    @Test
    void rankingsAgreeWithBruteForce() {
        for (int seed = 0; seed < SEEDS; seed++) {
            RandomJoins joins = new RandomJoins(seed);
            check(seed % 10 == 0 ? joins.join(List.of(), List.of(), List.of()) : joins.ranked(), "seed " + seed);
        }
    }

    @Test
    void limitsAgreeWithBruteForce() {
        for (int seed = 0; seed < SEEDS; seed++) {
            check(new RandomJoins(seed).limited(seed % 2 == 0), "seed " + seed);
        }
    }

    private static void check(RankedJoin join, String label) {
        assertTrue(Sweep.serves(join), label);
        Meter meter = new Meter(1);
        Ranking sweep = Sweep.build(join, meter);
        new BruteForce(join).check(sweep, label);
        assertEquals(meter.held(), sweep.bytes(), label);
    }

    @Test
    void servesOneLimitRankedByItsBound() {
        List<Atom> atoms = path(3, 1, 1, 1).atoms();
        assertTrue(Sweep.serves(limited(atoms, List.of("x0", "x2"), "x0", "x1", "x2")));
        assertFalse(Sweep.serves(limited(atoms, List.of("x2"), "x0", "x1", "x2")));
        assertFalse(Sweep.serves(limited(atoms, List.of("x0", "x1"), "x0", "x2")));
        RankedJoin.Band band = new RankedJoin.Band("k0", false, "x2", false, "x0");
        assertFalse(Sweep.serves(new RankedJoin(atoms, List.of(), List.of(), List.of(band))));
    }

    /** By increasing threshold, the group of the second atom would start with a row that fails, and lose the rest. */
    @Test
    void groupsStandByDescendingThreshold() {
        List<Atom> atoms = List.of(
                atom("x0 u", ints(5), ints(0)),
                atom("u v", ints(0, 0, 0), ints(0, 1, 2)),
                atom("v x1", ints(0, 1, 2), ints(1, 7, 9)));
        Cursor cursor =
                Sweep.build(limited(atoms, List.of(), "x0", "x1"), UNLIMITED).cursor(UNLIMITED);
        assertTrue(cursor.seek(0));
        assertArrayEquals(ints(0, 2, 2), cursor.rows());
        assertTrue(cursor.next());
        assertArrayEquals(ints(0, 1, 1), cursor.rows());
        assertFalse(cursor.next());
    }

    /** With x0 taking each of 1, 2, ..., the count is the sum of min(x1, x2) over all paths, which is hard. */
    @Test
    void aBadPathAwayFromTheBoundNeedsTheSweep() {
        List<Atom> atoms = List.of(
                atom("x0", ints(1, 2, 3, 4, 5)),
                atom("x1 u", ints(2, 5), ints(0, 1)),
                atom("u v", ints(0, 0, 1), ints(0, 1, 1)),
                atom("v x2", ints(0, 1), ints(1, 4)));
        RankedJoin join = limited(atoms, List.of(), "x0", "x1", "x2");
        assertFalse(RankedIndex.exists(join));
        assertEquals(BigInteger.valueOf(1 + 2 + 4), Sweep.build(join, UNLIMITED).countAtLeast(0, UNLIMITED));
    }

    @Test
    void wideCountsAgreeWithTheIndex() {
        RankedJoin star = star(14, 120, 2, 9);
        List<String> others = star.ranking().subList(1, 14);
        for (RankedJoin join :
                List.of(star, limited(star.atoms(), List.of("x0"), "x0", others.toArray(String[]::new)))) {
            Tally tally = RankedIndex.build(join, UNLIMITED).tally(UNLIMITED);
            TreeMap<Integer, BigInteger> expected = new TreeMap<>();
            IntStream.range(0, tally.size()).forEach(i -> expected.put(tally.value(i), tally.wideCount(i)));
            Ranking sweep = Sweep.build(join, UNLIMITED);
            assertTrue(tally.wide());
            BruteForce.checkRanks(sweep, expected, "star");
            BruteForce.checkJumps(join, sweep, 40);
        }
    }

    @Test
    void aLongPathCountsPastSixtyFourBits() {
        RankedJoin path = path(24, 60, 3, 20);
        Meter meter = new Meter(1);
        Ranking sweep = Sweep.build(path, UNLIMITED);
        BigInteger count = sweep.countAtLeast(0, meter);
        assertTrue(count.bitLength() > 100);
        assertEquals(RankedIndex.build(ranked(path.atoms()), UNLIMITED).countAtLeast(0, UNLIMITED), count);
        assertTrue(sweep.cursor(meter).seek(count.shiftRight(1)));
        assertEquals(0, meter.held());
        BruteForce.checkJumps(path, sweep, 40);
        RankedJoin limited = limited(path.atoms(), List.of("x5"), "x5", "x0", "x23");
        BruteForce.checkJumps(limited, Sweep.build(limited, UNLIMITED), 40);
    }

    @Test
    void threadsDoNotChangeTheOrder() {
        RankedJoin path = path(3, 140_000, 700, 12);
        for (RankedJoin join : List.of(path, limited(path.atoms(), List.of("x0"), "x0", "x1", "x2"))) {
            Ranking many = Sweep.build(join, new Meter(5));
            BruteForce.checkSameOrder(Sweep.build(join, new Meter(1)), many, 10);
            BruteForce.checkJumps(join, many, 6);
        }
    }

    @Test
    void jumpsFromManyThreadsAgreeWhileProbesAreForgotten() {
        RankedJoin join = path(3, 2_000, 40, 100_000);
        Ranking shared = Sweep.build(join, UNLIMITED);
        Parallel.forEach(new Meter(4), 4, thread -> {
            for (int rank = thread; rank < 100_000; rank += 4) {
                shared.countAtLeast(rank, UNLIMITED);
            }
            BruteForce.checkJumps(join, shared, 50 + thread);
        });
        assertTrue(passes(shared) > 4096);
    }

    @Test
    void theEndsNeedNoSearchAndLaterJumpsFewPasses() {
        Ranking sweep = Sweep.build(path(3, 30_000, 150, 30_000), UNLIMITED);
        Cursor cursor = sweep.cursor(UNLIMITED);
        assertTrue(cursor.seek(0) && cursor.seek(100));
        assertEquals(0, passes(sweep));
        long count = sweep.countAtLeast(0, UNLIMITED).longValueExact();
        assertTrue(cursor.seek(count - 1));
        assertEquals(1, passes(sweep));
        new SplittableRandom(1).longs(50, 0, count).forEach(position -> assertTrue(cursor.seek(position)));
        assertTrue(passes(sweep) < 50 * 6, "passes: " + passes(sweep));
    }

    private static long passes(Ranking sweep) {
        return ((PivotSelection) ((SweptRanking) sweep).positions()).passes();
    }

    @Test
    void theFirstPageOfALimitDoesNotCountAndACancelledCountCanBeRepeated() {
        RankedJoin join = limited(path(3, 3_000, 300, 50).atoms(), List.of("x0"), "x0", "x2");
        Ranking sweep = Sweep.build(join, UNLIMITED);
        Budget cancelled = new Budget() {
            @Override
            public void checkpoint() {
                throw new CancellationException();
            }
        };
        assertTrue(sweep.cursor(cancelled).seek(100));
        assertEquals(BigInteger.ZERO, sweep.countAtLeast(RankedJoin.TOP, cancelled));
        assertThrows(CancellationException.class, () -> sweep.countAtLeast(0, cancelled));
        assertEquals(Sweep.build(join, UNLIMITED).countAtLeast(0, UNLIMITED), sweep.countAtLeast(0, UNLIMITED));
    }

    @Test
    void theWorkPerAnswerDoesNotGrowWithTheInput() {
        for (int rows : ints(300, 3_000, 30_000)) {
            for (int keys : ints(3, rows / 2)) {
                RankedJoin path = path(3, rows, keys, rows);
                checkDelay(path);
                checkDelay(limited(path.atoms(), List.of(), "x0", "x1", "x2"));
            }
            // Every row of the middle atom but one leads only to a value that fails the limit.
            SplittableRandom random = new SplittableRandom(rows);
            int[] far = new int[rows];
            far[rows / 2] = 9;
            int[] distinct = IntStream.range(0, rows).toArray();
            List<Atom> atoms = List.of(
                    atom("x0 u", column(random, rows, 9), new int[rows]),
                    atom("u v", new int[rows], distinct),
                    atom("v x1", distinct, far));
            checkDelay(new RankedJoin(
                    atoms, List.of(), List.of(new RankedJoin.Limit("x0", true, List.of("x1"))), List.of()));
        }
    }

    private static void checkDelay(RankedJoin join) {
        SweepCursor cursor = (SweepCursor) Sweep.build(join, UNLIMITED).cursor(UNLIMITED);
        assertTrue(cursor.seek(0));
        int answers = 0;
        for (long before = cursor.steps(); answers < 20_000 && cursor.next(); before = cursor.steps()) {
            assertTrue(cursor.steps() - before <= 4);
            answers++;
        }
        assertTrue(answers == 20_000 || (answers > 100 && cursor.seek(answers)));
        long before = cursor.steps();
        for (int i = 0; i < answers; i++) {
            assertTrue(cursor.previous());
        }
        assertTrue(cursor.steps() - before <= 10L * answers);
    }
}
