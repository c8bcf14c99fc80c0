package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.rows.Checkpoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What the nodes of all trees share in one round: the ceilings of the current group, and the accounts.
 *
 * <p>A <i>part</i> is an answer of a subtree, as an array of {@link #depth} codes and then a row of each atom, with 0
 * where it has none. So parts are joined by taking the larger value in each place.
 */
final class Search {
    final Round round;
    final int depth;
    final int length;
    final int smallBucket;
    final Budget budget;

    /** What is kept for the whole round, what while the ceilings stay, and what for the current group. */
    final Ledger perRound;

    final Ledger perCeiling;
    final Ledger perGroup;

    /** The largest code that each place may have. A change makes a new array. */
    int[] ceilings;

    private final List<Runnable> atNextGroup = new ArrayList<>();
    private final List<Runnable> atNextCeiling = new ArrayList<>();
    private long steps;

    Search(Round round, int atoms, int smallBucket, Budget budget) {
        this.round = round;
        this.depth = round.depth();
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
                ceilings = ceilings.clone();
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

    void step() {
        Checkpoint.check(budget, ++steps);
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
