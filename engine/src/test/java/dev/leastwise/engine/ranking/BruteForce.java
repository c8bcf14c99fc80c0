package dev.leastwise.engine.ranking;

import static dev.leastwise.engine.Budget.UNLIMITED;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.testing.TieSteps;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The answers of a join by nested loops, and checks of a {@link Ranking} against them. It reads the normal form, which
 * {@code Oracle} does not know, so that the index and the sweep are checked without the planner.
 */
public final class BruteForce {
    private final RankedJoin join;
    private final List<int[]> answers = new ArrayList<>();

    public BruteForce(RankedJoin join) {
        this.join = join;
        extend(new int[join.atoms().size()], 0);
    }

    public List<int[]> answers() {
        return answers;
    }

    private void extend(int[] rows, int atom) {
        if (atom == rows.length) {
            if (passes(join, rows)) {
                answers.add(rows.clone());
            }
            return;
        }
        for (rows[atom] = 0; rows[atom] < join.atoms().get(atom).rowCount(); rows[atom]++) {
            if (joins(join, rows, atom)) {
                extend(rows, atom + 1);
            }
        }
    }

    private static boolean joins(RankedJoin join, int[] rows, int atom) {
        for (Map.Entry<String, int[]> column : join.atoms().get(atom).columns().entrySet()) {
            if (column.getValue()[rows[atom]] != value(join, rows, column.getKey())) {
                return false;
            }
        }
        return true;
    }

    private static boolean passes(RankedJoin join, int[] rows) {
        boolean passes = true;
        for (RankedJoin.Limit limit : join.limits()) {
            passes &= below(value(join, rows, limit.bound()), limit.strict(), least(join, rows, limit.variables()));
        }
        for (RankedJoin.Band band : join.bands()) {
            int value = value(join, rows, band.variable());
            passes &= below(value(join, rows, band.low()), band.lowStrict(), value)
                    && below(value, band.highStrict(), value(join, rows, band.high()));
        }
        return passes;
    }

    private static boolean below(int low, boolean strict, int high) {
        return strict ? low < high : low <= high;
    }

    public static int value(RankedJoin join, int[] rows, String variable) {
        int atom = 0;
        while (!join.atoms().get(atom).variables().contains(variable)) {
            atom++;
        }
        return join.atoms().get(atom).column(variable)[rows[atom]];
    }

    private static int least(RankedJoin join, int[] rows, List<String> variables) {
        int least = RankedJoin.TOP;
        for (String variable : variables) {
            least = Math.min(least, value(join, rows, variable));
        }
        return least;
    }

    public static int rank(RankedJoin join, int[] rows) {
        return least(join, rows, join.ranking());
    }

    /** Checks the answers, their order, both scans, jumps, steps from each jump, and the ranks. */
    public void check(Ranking ranking, String label) {
        Cursor cursor = ranking.cursor(UNLIMITED);
        List<int[]> scanned = new ArrayList<>();
        for (boolean on = cursor.seek(0); on; on = cursor.next()) {
            scanned.add(cursor.rows().clone());
            assertTrue(scanned.size() <= answers.size(), label);
        }
        assertArrayEquals(
                answers.toArray(), scanned.stream().sorted(Arrays::compare).toArray(), label);
        int size = scanned.size();
        for (int i = 1; i < size; i++) {
            assertTrue(rank(join, scanned.get(i - 1)) >= rank(join, scanned.get(i)), label);
        }
        for (int i = size - 1; i >= 0; i--) {
            assertTrue(i == size - 1 ? cursor.seek(i) : cursor.previous(), label);
            assertArrayEquals(scanned.get(i), cursor.rows(), label);
        }
        assertFalse(size > 0 && cursor.previous(), label);
        assertFalse(cursor.seek(size), label);
        assertFalse(cursor.seek(BigInteger.TWO.pow(64)), label);
        SplittableRandom random = new SplittableRandom(size);
        for (int jump = 0; jump < Math.min(size, 100); jump++) {
            int at = size <= 100 ? jump * 101 % size : random.nextInt(size);
            assertTrue(random.nextBoolean() ? cursor.seek(at) : cursor.seek(BigInteger.valueOf(at)), label);
            for (int step = 0; step < 6 && at >= 0 && at < size; step++) {
                assertArrayEquals(scanned.get(at), cursor.rows(), label);
                boolean forward = random.nextBoolean();
                at += forward ? 1 : -1;
                assertEquals(at >= 0 && at < size, forward ? cursor.next() : cursor.previous(), label);
            }
        }
        new TieSteps(scanned, rows -> rank(join, rows), Arrays::toString).check(cursor, label);
        checkRanks(ranking, answers, label);
    }

    /** Checks that {@code ranks} describes exactly the given answers. */
    public void checkRanks(Ranks ranks, List<int[]> of, String label) {
        TreeMap<Integer, BigInteger> expected = new TreeMap<>();
        of.forEach(rows -> expected.merge(rank(join, rows), BigInteger.ONE, BigInteger::add));
        checkRanks(ranks, expected, label);
    }

    public static void checkRanks(Ranks ranks, NavigableMap<Integer, BigInteger> expected, String label) {
        BigInteger above = BigInteger.ZERO;
        for (Map.Entry<Integer, BigInteger> tie : expected.descendingMap().entrySet()) {
            int rank = tie.getKey();
            if (rank < RankedJoin.TOP) {
                assertEquals(above, ranks.countAtLeast(rank + 1, UNLIMITED), label);
            }
            assertEquals(rank, ranks.rankAt(above, UNLIMITED), label);
            above = above.add(tie.getValue());
            assertEquals(rank, ranks.rankAt(above.subtract(BigInteger.ONE), UNLIMITED), label);
            assertEquals(above, ranks.countAtLeast(rank, UNLIMITED), label);
        }
        assertEquals(above, ranks.countAtLeast(0, UNLIMITED), label);
        checkTally(expected, ranks.tally(UNLIMITED), label);
    }

    public static void checkTally(NavigableMap<Integer, BigInteger> expected, Tally tally, String label) {
        List<Map.Entry<Integer, BigInteger>> actual = IntStream.range(0, tally.size())
                .mapToObj(i -> Map.entry(tally.value(i), tally.wideCount(i)))
                .toList();
        assertEquals(List.copyOf(expected.entrySet()), actual, label);
        assertEquals(expected.values().stream().anyMatch(count -> count.bitLength() > 63), tally.wide(), label);
    }

    /** For joins too large to list: jumps land on answers of the right rank, and agree with steps both ways. */
    public static void checkJumps(RankedJoin join, Ranking ranking, int jumps) {
        BigInteger last = ranking.countAtLeast(0, UNLIMITED).subtract(BigInteger.TWO);
        java.util.Random random = new java.util.Random(jumps);
        Cursor cursor = ranking.cursor(UNLIMITED);
        Cursor other = ranking.cursor(UNLIMITED);
        for (int jump = 0; jump < jumps; jump++) {
            BigInteger at = jump == 0 ? last : new BigInteger(last.bitLength() + 8, random).mod(last);
            if (jump % 2 == 1) {
                // The end of a tie is where most wheels turn at once.
                at = ranking.countAtLeast(ranking.rankAt(at, UNLIMITED), UNLIMITED)
                        .subtract(BigInteger.ONE)
                        .min(last);
            }
            assertTrue(cursor.seek(at));
            int[] rows = cursor.rows().clone();
            assertTrue(passes(join, rows) && IntStream.range(0, rows.length).allMatch(atom -> joins(join, rows, atom)));
            assertEquals(ranking.rankAt(at, UNLIMITED), rank(join, rows));
            assertTrue(cursor.next() && other.seek(at.add(BigInteger.ONE)));
            assertArrayEquals(other.rows(), cursor.rows());
            assertTrue(other.previous());
            assertArrayEquals(rows, other.rows());
        }
        assertFalse(cursor.seek(last.add(BigInteger.TWO)));
    }

    /** Checks that two rankings have the same answers at some evenly spread positions. */
    public static void checkSameOrder(Ranking expected, Ranking actual, int positions) {
        BigInteger count = expected.countAtLeast(0, UNLIMITED);
        assertEquals(count, actual.countAtLeast(0, UNLIMITED));
        Cursor one = expected.cursor(UNLIMITED);
        Cursor other = actual.cursor(UNLIMITED);
        for (int i = 0; i < positions; i++) {
            BigInteger at = count.multiply(BigInteger.valueOf(i)).divide(BigInteger.valueOf(positions));
            assertTrue(one.seek(at) && other.seek(at));
            assertArrayEquals(one.rows(), other.rows());
        }
    }
}
