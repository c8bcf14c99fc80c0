package dev.leastwise.engine.index;

import static dev.leastwise.engine.Budget.UNLIMITED;
import static dev.leastwise.engine.ranking.Joins.atom;
import static dev.leastwise.engine.ranking.Joins.column;
import static dev.leastwise.engine.ranking.Joins.ints;
import static dev.leastwise.engine.ranking.Joins.limited;
import static dev.leastwise.engine.ranking.Joins.path;
import static dev.leastwise.engine.ranking.Joins.ranked;
import static dev.leastwise.engine.ranking.Joins.star;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.ranking.BruteForce;
import dev.leastwise.engine.ranking.Joins;
import dev.leastwise.engine.ranking.RandomJoins;
import dev.leastwise.engine.ranking.RankedGroups;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.testing.Meter;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RankedIndexTest {
    /** The query of the paper's examples of partitioning and of direct access. */
    @Test
    void aCrossProductWithAJoinHasAnIndexForItsMinimumAndForItsPredicate() {
        List<Atom> atoms = List.of(
                atom("x0", ints(1, 2)),
                atom("x1 y", ints(1, 2, 3), ints(0, 0, 1)),
                atom("x2 y", ints(2, 3), ints(0, 0)));
        RankedJoin byMinimum = ranked(atoms, "x0", "x1", "x2");
        RankedJoin weakest = limited(atoms, List.of("x0"), "x0", "x1", "x2");
        BruteForce.checkRanks(RankedIndex.build(byMinimum, UNLIMITED), counts(1, 6, 2, 2), "minimum");
        BruteForce.checkRanks(RankedIndex.build(weakest, UNLIMITED), counts(1, 4, 2, 2), "predicate");
    }

    private static NavigableMap<Integer, BigInteger> counts(int low, long lowCount, int high, long highCount) {
        return new TreeMap<>(Map.of(low, BigInteger.valueOf(lowCount), high, BigInteger.valueOf(highCount)));
    }

    @Test
    void starsOfUpToSixtyFourAtomsCountExactly() {
        for (int arms : ints(2, 9, 10, 12, 20, 64)) {
            RankedJoin star = star(arms, 150, 3, 30);
            Ranking index = RankedIndex.build(star, UNLIMITED);
            BruteForce.checkRanks(index, ranksOfStar(star, key -> true), arms + " arms");
            BruteForce.checkJumps(star, index, 50);
            RankedGroups groups =
                    RankedIndex.group(star, List.of("k"), UNLIMITED).orElseThrow();
            assertEquals(3, groups.size());
            BruteForce.checkRanks(groups.ranks(1), ranksOfStar(star, key -> key == groups.key(1, 0)), "group");
        }
    }

    /** A closed form: at each key, the answers at or above a rank are the product of such rows in each atom. */
    private static NavigableMap<Integer, BigInteger> ranksOfStar(RankedJoin star, IntPredicate keys) {
        TreeMap<Integer, BigInteger> ranks = new TreeMap<>();
        BigInteger above = BigInteger.ZERO;
        for (int rank = 30; rank >= 0; rank--) {
            BigInteger atLeast = BigInteger.ZERO;
            for (int key : IntStream.range(0, 3).filter(keys).toArray()) {
                BigInteger product = BigInteger.ONE;
                for (int arm = 0; arm < star.atoms().size(); arm++) {
                    product = product.multiply(rowsAtLeast(star, arm, key, rank));
                }
                atLeast = atLeast.add(product);
            }
            if (!atLeast.equals(above)) {
                ranks.put(rank, atLeast.subtract(above));
            }
            above = atLeast;
        }
        return ranks;
    }

    private static BigInteger rowsAtLeast(RankedJoin star, int arm, int key, int rank) {
        int[] keys = star.atoms().get(arm).column("k");
        int[] ranks = star.atoms().get(arm).column("x" + arm);
        return BigInteger.valueOf(IntStream.range(0, keys.length)
                .filter(row -> keys[row] == key && ranks[row] >= rank)
                .count());
    }

    @Test
    void groupsOfOneAtomsRowsCountPastSixtyFourBits() {
        RankedJoin star = star(16, 150, 3, 30);
        List<Atom> atoms = new ArrayList<>(star.atoms());
        atoms.add(atom("id k", ints(7, 7, 8), ints(0, 2, 1)));
        RankedJoin join = new RankedJoin(atoms, star.ranking(), List.of(), List.of());
        RankedGroups groups = RankedIndex.group(join, List.of("id"), UNLIMITED).orElseThrow();
        assertEquals(List.of(7, 8), List.of(groups.key(0, 0), groups.key(1, 0)));
        BruteForce.checkRanks(groups.ranks(0), ranksOfStar(star, key -> key != 1), "two cells");
    }

    @Test
    void groupsFromSeveralAtomsAreRefusedWhenTheyDoNotFit() {
        RankedJoin star = star(2, 500, 2, 1_000_000);
        Budget small = new Budget() {
            @Override
            public long available() {
                return 100_000;
            }
        };
        assertTrue(RankedIndex.group(star, List.of("k", "x0", "x1"), small).isEmpty());
        assertTrue(RankedIndex.group(star, List.of("k", "x0", "x1"), UNLIMITED)
                        .orElseThrow()
                        .size()
                > 100_000);
    }

    /** Multiplies small joins by 4^35 answers that have no rank, which sends them down the wide path. */
    @Test
    void wideCountsAgreeWithNarrowOnes() {
        BigInteger factor = BigInteger.TWO.pow(70);
        for (int seed = 0; seed < Joins.SEEDS / 10; seed++) {
            RankedJoin narrow = new RandomJoins(seed).mixed();
            BruteForce truth = new BruteForce(narrow);
            if (!RankedIndex.exists(narrow) || truth.answers().isEmpty()) {
                continue;
            }
            List<Atom> atoms = new ArrayList<>(narrow.atoms());
            atoms.addAll(Collections.nCopies(35, new Atom("padding", 4, Map.of())));
            RankedJoin wide = new RankedJoin(atoms, narrow.ranking(), narrow.limits(), narrow.bands());
            TreeMap<Integer, BigInteger> ranks = new TreeMap<>();
            TreeMap<Integer, BigInteger> rows = new TreeMap<>();
            int atom = seed % narrow.atoms().size();
            for (int[] answer : truth.answers()) {
                ranks.merge(BruteForce.rank(narrow, answer), factor, BigInteger::add);
                rows.merge(answer[atom], factor, BigInteger::add);
            }
            Ranking index = RankedIndex.build(wide, UNLIMITED);
            BruteForce.checkRanks(index, ranks, "seed " + seed);
            BruteForce.checkJumps(wide, index, 10);
            BruteForce.checkTally(
                    rows, RankedIndex.participation(wide, atom, UNLIMITED).orElseThrow(), "seed " + seed);
        }
    }

    @Test
    void aGroupThatOverflowsButDanglesLeavesTheRestExact() {
        int[] keys = IntStream.range(0, 202).map(row -> row < 200 ? 0 : 1).toArray();
        int[] values = IntStream.range(0, 202).toArray();
        List<Atom> atoms = new ArrayList<>(List.of(atom("b j", ints(1), ints(1)), atom("j k", ints(0, 1), ints(0, 1))));
        IntStream.range(0, 10).forEach(arm -> atoms.add(atom("k x" + arm, keys, values)));
        RankedJoin join = ranked(atoms, "b");
        Index index = (Index) RankedIndex.build(join, UNLIMITED);
        assertFalse(index.root.narrow);
        assertEquals(BigInteger.valueOf(1024), index.countAtLeast(0, UNLIMITED));
        BruteForce.checkJumps(join, index, 100);
    }

    @Test
    void theCountsOnEitherSideOfTheLargestLongAreExact() {
        // The first product is 2^63 - 1, and the second 2^63.
        for (int[] sizes : List.of(ints(49, 73, 127, 337, 92_737, 649_657), ints(512, 512, 512, 512, 512, 512, 512))) {
            RankedJoin join = ranked(Arrays.stream(sizes)
                    .mapToObj(rows -> new Atom("r", rows, Map.of()))
                    .toList());
            Ranking index = RankedIndex.build(join, UNLIMITED);
            BigInteger count = BigInteger.valueOf(Long.MAX_VALUE).add(BigInteger.valueOf(sizes.length - 6L));
            assertEquals(count, index.countAtLeast(0, UNLIMITED));
            assertEquals(sizes.length == 7, index.cursor(UNLIMITED).seek(Long.MAX_VALUE));
            BruteForce.checkJumps(join, index, 10);
        }
    }

    private static RankedJoin hierarchy(int rows) {
        SplittableRandom random = new SplittableRandom(rows);
        int[] teams = column(random, rows, rows / 20);
        int[] otherTeams = column(random, rows, rows / 20);
        IntUnaryOperator site = team -> team % 7;
        return ranked(
                List.of(
                        atom(
                                "site team x0",
                                Arrays.stream(teams).map(site).toArray(),
                                teams,
                                column(random, rows, rows)),
                        atom(
                                "site team x1",
                                Arrays.stream(otherTeams).map(site).toArray(),
                                otherTeams,
                                column(random, rows, 9)),
                        atom("site x2", column(random, rows, 7), column(random, rows, Atom.MAX_VALUE))),
                "x0",
                "x1",
                "x2");
    }

    @Test
    void threadsDoNotChangeTheOrder() {
        RankedJoin star = star(3, 140_000, 300, 50);
        List<RankedJoin> joins = List.of(
                star,
                star(7, 30_000, 5, 1_000_000),
                hierarchy(140_000),
                ranked(star.atoms()),
                limited(star.atoms(), List.of("x0"), "x0", "x1", "x2"));
        for (RankedJoin join : joins) {
            Ranking many = RankedIndex.build(join, new Meter(5));
            BruteForce.checkSameOrder(RankedIndex.build(join, new Meter(1)), many, 2_000);
            BruteForce.checkJumps(join, many, 200);
        }
    }

    @Test
    void sharingColumnsDoesNotChangeTheOrder() {
        SplittableRandom random = new SplittableRandom(3);
        int[] keys = column(random, 70_000, 100);
        for (int[] values : List.of(column(random, 70_000, 3), column(random, 70_000, 50_000))) {
            Atom first = atom("k x0", keys, values);
            RankedJoin shared = ranked(List.of(first, atom("k x1", keys, values)), "x0", "x1");
            RankedJoin copied = ranked(List.of(first, atom("k x1", keys, values.clone())), "x0", "x1");
            BruteForce.checkSameOrder(
                    RankedIndex.build(copied, UNLIMITED), RankedIndex.build(shared, UNLIMITED), 5_000);
        }
    }

    @Test
    void aStarOfThreeTakesFewBytesPerRow() {
        int rows = 20_000;
        for (int keys : ints(1, 100, rows, rows * 3 / 2, Atom.MAX_VALUE)) {
            for (int ranks : ints(2, Atom.MAX_VALUE)) {
                Meter meter = new Meter(2);
                long bytes =
                        RankedIndex.build(star(3, rows, keys, ranks), meter).bytes();
                assertTrue(bytes <= 26L * 3 * rows, keys + " keys: " + bytes);
                assertTrue(meter.peak() <= 48L * 3 * rows, keys + " keys: " + meter.peak());
            }
        }
    }

    @Test
    void variablesThatNothingReadsCostNothing() {
        RankedJoin star = star(2, 1_000, 10, 100);
        Atom first = star.atoms().get(0);
        int[] sparse = column(new SplittableRandom(1), 1_000, Atom.MAX_VALUE);
        Atom wider = atom("id k x0", sparse, first.column("k"), first.column("x0"));
        assertEquals(
                RankedIndex.build(star, UNLIMITED).bytes(),
                RankedIndex.build(ranked(List.of(wider, star.atoms().get(1)), "x0", "x1"), UNLIMITED)
                        .bytes());
    }

    @Test
    void theWorkOfAStepDoesNotGrowWithTheInput() {
        for (int rows : ints(400, 4_000, 40_000)) {
            RankedJoin sparse = star(3, rows, rows / 2, rows);
            List<RankedJoin> joins = List.of(
                    star(3, rows, 3, rows),
                    sparse,
                    hierarchy(rows),
                    ranked(path(3, rows, rows, 1).atoms()),
                    limited(sparse.atoms(), List.of("x0"), "x0", "x1", "x2"));
            for (RankedJoin join : joins) {
                IndexCursor cursor =
                        (IndexCursor) RankedIndex.build(join, UNLIMITED).cursor(UNLIMITED);
                assertTrue(cursor.seek(0));
                int answers = checkSteps(cursor, true);
                assertTrue(answers > 100 && cursor.seek(answers));
                assertEquals(answers, checkSteps(cursor, false));
            }
        }
    }

    /** No join here has more than five wheels, and a step tries and sets each at most once. */
    private static int checkSteps(IndexCursor cursor, boolean forward) {
        int answers = 0;
        long before = cursor.steps();
        while (answers < 20_000 && (forward ? cursor.next() : cursor.previous())) {
            assertTrue(cursor.steps() - before <= 10);
            before = cursor.steps();
            answers++;
        }
        return answers;
    }
}
