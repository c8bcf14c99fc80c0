package dev.leastwise.engine.index;

import static dev.leastwise.engine.Budget.UNLIMITED;
import static dev.leastwise.engine.ranking.Joins.SEEDS;
import static dev.leastwise.engine.ranking.Joins.atom;
import static dev.leastwise.engine.ranking.Joins.column;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.ranking.BruteForce;
import dev.leastwise.engine.ranking.RandomJoins;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.RankedJoin.Limit;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.testing.Meter;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RectangleLinkTest {
    /** A ranked atom compares another on two axes, or on three with an interval. A third may weigh the second's rows. */
    private static RankedJoin pair(int seed, int mostRows) {
        SplittableRandom random = new SplittableRandom(seed);
        int keys = random.nextInt(1, 4);
        int values = random.nextBoolean() ? 4 : 60;
        List<Atom> atoms = new ArrayList<>();
        for (String variables : List.of("k r ax ay az", "k j bx by bz")) {
            int rows = random.nextInt(mostRows);
            atoms.add(atom(
                    variables,
                    column(random, rows, keys),
                    column(random, rows, 3),
                    column(random, rows, values),
                    column(random, rows, values),
                    column(random, rows, values)));
        }
        if (random.nextBoolean()) {
            atoms.add(atom("j", column(random, 5, 3)));
        }
        List<String> further = List.of("ay by", "by ay", "ay by,by az", "by ay,ay bz");
        List<Limit> limits = new ArrayList<>();
        for (String sides : ((random.nextBoolean() ? "ax bx," : "bx ax,") + further.get(seed % 4)).split(",", -1)) {
            limits.add(new Limit(sides.substring(0, 2), random.nextBoolean(), List.of(sides.substring(3))));
        }
        return new RankedJoin(atoms, List.of("r"), limits, List.of(), true);
    }

    private static NavigableMap<Integer, BigInteger> count(
            BruteForce truth, ToIntFunction<int[]> key, BigInteger each) {
        TreeMap<Integer, BigInteger> counts = new TreeMap<>();
        truth.answers().forEach(rows -> counts.merge(key.applyAsInt(rows), each, BigInteger::add));
        return counts;
    }

    private static void check(RankedJoin join, int seed) {
        String label = "seed " + seed;
        BruteForce truth = new BruteForce(join);
        Meter meter = new Meter(1);
        Ranking index = RankedIndex.build(join, meter);
        assertEquals(meter.held(), index.bytes(), label);
        truth.check(index, label);
        int atom = seed % join.atoms().size();
        RankedIndex.participation(join, atom, UNLIMITED)
                .ifPresent(
                        tally -> BruteForce.checkTally(count(truth, rows -> rows[atom], BigInteger.ONE), tally, label));
    }

    @Test
    void pairsAgreeWithBruteForce() {
        for (int seed = 0; seed < SEEDS / 2; seed++) {
            RankedJoin join = pair(seed, seed % 5 == 0 ? 150 : 30);
            assertFalse(RankedIndex.exists(new RankedJoin(join.atoms(), join.ranking(), join.limits(), List.of())));
            assertTrue(RankedIndex.countsRows(join, seed % join.atoms().size()));
            check(join, seed);
        }
    }

    @Test
    void joinsOfAnyShapeAgreeWithBruteForce() {
        int gained = 0;
        for (int seed = 0; seed < SEEDS * 5; seed++) {
            RankedJoin plain = new RandomJoins(seed).mixed();
            RankedJoin join = new RankedJoin(plain.atoms(), plain.ranking(), plain.limits(), plain.bands(), true);
            if (!RankedIndex.exists(plain) && RankedIndex.exists(join)) {
                check(join, seed);
                gained++;
            }
        }
        assertTrue(gained > SEEDS / 20, "only " + gained);
    }

    /** Each row of the compared atom stands for 4^padding times its answers, so that its counts or their sums are wide. */
    @Test
    void countsPassSixtyFourBits() {
        for (int seed = 0; seed < SEEDS / 10; seed++) {
            RankedJoin narrow = pair(seed, 30);
            BruteForce truth = new BruteForce(narrow);
            int padding = 27 + seed % 7;
            List<Atom> atoms = new ArrayList<>(narrow.atoms());
            atoms.addAll(Collections.nCopies(
                    padding,
                    atom("j", IntStream.range(0, 12).map(row -> row % 3).toArray())));
            RankedJoin wide = new RankedJoin(atoms, narrow.ranking(), narrow.limits(), List.of(), true);
            Ranking index = RankedIndex.build(wide, UNLIMITED);
            BigInteger each = BigInteger.ONE.shiftLeft(2 * padding);
            BruteForce.checkRanks(index, count(truth, rows -> BruteForce.rank(narrow, rows), each), "seed " + seed);
            if (!truth.answers().isEmpty()) {
                BruteForce.checkJumps(wide, index, 10);
            }
        }
    }
}
