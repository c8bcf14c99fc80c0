package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Merges some arms of one cell of {@link ScorePartials} at a time into a list by descending rank, with running sums. An
 * entry of the wide arm then takes its own factor for the answers above its rank, and one such sum for those below.
 */
final class CellWalk {
    private final WideIntegers ring;
    private final ArmValues[] arms;
    private final List<int[]> keysOfCells;
    private final Budget budget;
    private final long[] one;
    private final long[] value;
    private final int[] ranks;

    /** At each place of the list: the answers before it, and those from it on, each times the factor of its rank. */
    private final long[] before;

    private final long[] after;
    private int cell = -1;
    private int length;
    private int place;
    private int steps;

    /** The entries of an arm by key and then by descending rank, each with its sum and the factor of its rank. */
    record ArmValues(int[] starts, int[] ranks, long[] sums, long[] factors) {
        int longest() {
            return IntStream.range(1, starts.length)
                    .map(key -> starts[key] - starts[key - 1])
                    .max()
                    .orElse(0);
        }
    }

    /** Takes for each arm its key in each cell. */
    CellWalk(WideIntegers ring, List<ArmValues> arms, List<int[]> keysOfCells, Budget budget) {
        this.ring = ring;
        this.arms = arms.toArray(ArmValues[]::new);
        this.keysOfCells = keysOfCells;
        this.budget = budget;
        this.one = ring.one();
        this.value = new long[2 * ring.width()];
        this.ranks = Allocate.ints(
                budget, 1 + arms.stream().mapToLong(ArmValues::longest).sum());
        this.before = ring.zeros(ranks.length, budget);
        this.after = ring.zeros(ranks.length, budget);
        // Without arms there is one way to choose from them, which is above every rank.
        before[0] = arms.isEmpty() ? 1 : 0;
    }

    /** Returns the sum over the arms, beside one entry of the wide arm. Within a cell, ranks must not rise. */
    long[] sumWith(int wanted, ArmValues wide, int entry) {
        if (wanted != cell) {
            cell = wanted;
            place = 0;
            list();
        }
        while (place < length && ranks[place] >= wide.ranks[entry]) {
            place++;
        }
        ring.copy(value, 0, after, place);
        ring.addProduct(value, 0, before, place, wide.factors, entry);
        return value;
    }

    private void list() {
        int[] next = new int[arms.length];
        int[] ends = new int[arms.length];
        for (int arm = 0; arm < arms.length; arm++) {
            next[arm] = arms[arm].starts[keysOfCells.get(arm)[cell]];
            ends[arm] = arms[arm].starts[keysOfCells.get(arm)[cell] + 1];
        }
        long[] seen = new long[arms.length * ring.width()];
        length = 0;
        for (int arm = highest(next, ends); arm >= 0; arm = highest(next, ends)) {
            if (steps++ % Parallel.CHUNK == 0) {
                budget.checkpoint();
            }
            // This entry is the lowest in its answers with those seen so far of each other arm.
            int entry = next[arm]++;
            ring.copy(value, 0, arms[arm].sums, entry);
            ring.addProduct(seen, arm, one, 0, value, 0);
            for (int other = 0; other < arms.length; other++) {
                if (other != arm) {
                    ring.multiply(value, seen, other);
                }
            }
            ranks[length] = arms[arm].ranks[entry];
            ring.clear(after, length);
            ring.addProduct(after, length, value, 0, arms[arm].factors, entry);
            ring.copy(before, length + 1, before, length);
            ring.addProduct(before, ++length, one, 0, value, 0);
        }
        ring.clear(after, length);
        for (int i = length - 1; i >= 0; i--) {
            ring.addProduct(after, i, one, 0, after, i + 1);
        }
    }

    /** Returns the arm whose next rank is the highest, or -1 if all have ended. */
    private int highest(int[] next, int[] ends) {
        int highest = -1;
        for (int arm = 0, best = 0; arm < arms.length; arm++) {
            if (next[arm] < ends[arm] && arms[arm].ranks[next[arm]] > best) {
                highest = arm;
                best = arms[arm].ranks[next[arm]];
            }
        }
        return highest;
    }
}
