package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the nodes of all trees share in one round: the ceilings of the current group, and the accounts.
 *
 * <p>A <i>part</i> is an answer of a subtree, as an array of {@link #depth} codes and then a row of each atom, with 0
 * where it has none. So parts are joined by taking the larger value in each place.
 */
final class Search {
    /** The most entries that are weighed at once. */
    static final int BATCH = 1 << 9;

    private static final int STEPS_PER_CHECKPOINT = 1 << 12;

    final Round round;
    final int depth;
    final int length;

    /** The place of each sort key's code in a part. */
    final int[] places;

    final int smallBucket;
    final Budget budget;

    /** What is kept for the whole round, what while the ceilings stay, and what for the current group. */
    final Ledger perRound;

    final Ledger perCeiling;
    final Ledger perGroup;

    /** Scratch for a batch of entries: their rows, where their codes start, and the values of one term. */
    final int[] rows = new int[BATCH];

    final int[] starts = new int[BATCH];
    final int[] values = new int[BATCH];

    /** The largest code that each place may have. */
    final int[] ceilings;

    /** Counts the changes of the ceilings. */
    long epoch;

    private long lastRise;

    private final List<Runnable> atNextGroup = new ArrayList<>();
    private final List<Runnable> atNextCeiling = new ArrayList<>();
    private int steps;

    Search(Round round, int atoms, int smallBucket, Budget budget) {
        this.round = round;
        this.depth = round.depth();
        this.places = IntStream.range(0, round.end()).map(round::placeOf).toArray();
        this.length = depth + atoms;
        this.smallBucket = smallBucket;
        this.budget = budget;
        this.perRound = new Ledger(budget);
        this.perCeiling = new Ledger(budget);
        this.perGroup = new Ledger(budget);
        this.ceilings = new int[depth];
        Arrays.fill(ceilings, Contest.LAST);
    }

    /** Starts on a group, given the codes at which the round before stopped. */
    void enter(int[] pivot) {
        clear(atNextGroup, perGroup);
        for (int i = 0; i < round.capped().size(); i++) {
            int place = round.ordered().size() + i;
            int ceiling = pivot[round.capped().get(i)];
            if (ceilings[place] != ceiling) {
                epoch++;
                lastRise = ceiling > ceilings[place] ? epoch : lastRise;
                ceilings[place] = ceiling;
                clear(atNextCeiling, perCeiling);
            }
        }
    }

    private static void clear(List<Runnable> forgetters, Ledger ledger) {
        forgetters.forEach(Runnable::run);
        forgetters.clear();
        ledger.clear();
    }

    /** Has something forgotten when the ledger that it is charged to is cleared. */
    void whenCleared(Ledger ledger, Runnable forget) {
        if (ledger != perRound) {
            (ledger == perGroup ? atNextGroup : atNextCeiling).add(forget);
        }
    }

    /** Returns whether the codes that start at {@code at} are within the ceilings. */
    boolean fits(int[] codes, int at) {
        for (int i = 0; i < depth; i++) {
            if (codes[at + i] > ceilings[i]) {
                return false;
            }
        }
        return true;
    }

    /** Returns whether no ceiling has risen since an epoch. */
    boolean fellSince(long earlier) {
        return lastRise <= earlier;
    }

    void step(int work) {
        steps += work;
        if (steps >= STEPS_PER_CHECKPOINT) {
            steps = 0;
            budget.checkpoint();
        }
    }

    /** Compares the first {@code length} codes of two arrays. */
    static int compare(int[] one, int[] other, int length) {
        for (int i = 0; i < length; i++) {
            if (one[i] != other[i]) {
                return one[i] - other[i];
            }
        }
        return 0;
    }
}
