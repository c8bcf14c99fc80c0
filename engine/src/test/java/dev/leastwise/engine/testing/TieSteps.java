package dev.leastwise.engine.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.Cursor;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/**
 * Holds {@link Cursor#stepWithinTie} against single steps.
 *
 * @param listed the answers, as single steps give them
 * @param identity what tells an answer from the others
 */
public record TieSteps(List<int[]> listed, ToIntFunction<int[]> firstKey, Function<int[], Object> identity) {
    private static final int UNWRITTEN = -7;
    private static final int WIDTH = 16;

    /** Walks both ways from both ends and from random places, and returns the number of steps taken in runs. */
    public int check(Cursor cursor, String label) {
        int size = listed.size();
        SplittableRandom random = new SplittableRandom(size);
        int total = 0;
        for (int walk = 0; walk < 4 && size > 0; walk++) {
            boolean forward = walk % 2 == 0;
            int at = walk == 0 ? 0 : walk == 1 ? size - 1 : random.nextInt(size);
            assertTrue(cursor.seek(at), label);
            for (int run = 0; run < 12 && at >= 0 && at < size; run++) {
                int steps = checkRun(cursor, at, forward, random, label);
                total += steps;
                at += forward ? steps : -steps;
                assertAnswer(at, cursor.rows(), label);
                forward ^= random.nextInt(6) == 0;
                at += forward ? 1 : -1;
                assertEquals(at >= 0 && at < size, forward ? cursor.next() : cursor.previous(), label);
            }
        }
        return total;
    }

    private int checkRun(Cursor cursor, int at, boolean forward, SplittableRandom random, String label) {
        assertAnswer(at, cursor.rows(), label);
        int[][] target = new int[cursor.rows().length][WIDTH];
        Arrays.stream(target).forEach(rows -> Arrays.fill(rows, UNWRITTEN));
        int from = random.nextInt(3);
        int to = random.nextInt(from, WIDTH);
        int steps = cursor.stepWithinTie(forward, target, from, to);
        assertTrue(steps >= 0 && steps <= Math.min(to - from, forward ? listed.size() - 1 - at : at), label);
        for (int i = 0; i < WIDTH; i++) {
            int index = i;
            int[] rows = Arrays.stream(target).mapToInt(atom -> atom[index]).toArray();
            if (i >= from && i < from + steps) {
                assertAnswer(forward ? at + (i - from + 1) : at - (i - from + 1), rows, label);
                assertEquals(firstKey.applyAsInt(listed.get(at)), firstKey.applyAsInt(rows), label);
            } else {
                assertTrue(Arrays.stream(rows).allMatch(row -> row == UNWRITTEN), label);
            }
        }
        return steps;
    }

    private void assertAnswer(int position, int[] rows, String label) {
        assertEquals(identity.apply(listed.get(position)), identity.apply(rows), label);
    }
}
