package dev.leastwise.engine.leaders;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best entry of any span of some entries in logarithmic time, after one pass and without a sort.
 *
 * <p>As ceilings fall, an entry's best part can only get worse. So its codes stay a bound, and are mended when it wins.
 */
final class Tournament {

    final SearchNode node;

    /** The parts of all the entries, if someone has asked for them under the current ceilings. */
    @Nullable
    Parts all;

    private final Search search;
    private final int depth;
    private final int first;
    private final int size;
    private final int[] codes;

    /** The winner of match m, which is between those of 2m and 2m + 1. From {@code size} on they are the entries. */
    private final int[] winners;

    private int[] ceilings;

    Tournament(Search search, SearchNode node, int from, int to) {
        this.search = search;
        this.node = node;
        this.depth = search.depth;
        this.first = from;
        this.size = to - from;
        this.codes = new int[Math.multiplyExact(size, depth)];
        this.winners = new int[size];
        this.ceilings = search.ceilings;
        playAll();
    }

    static long bytes(Search search, int entries) {
        return 2 * Ledger.OBJECT_BYTES + Integer.BYTES * (search.depth + 1L) * entries;
    }

    private void playAll() {
        for (int entry = 0; entry < size; entry++) {
            weigh(entry);
        }
        for (int match = size - 1; match > 0; match--) {
            play(match);
        }
    }

    /** Takes an entry whose codes are all 0. */
    private void weigh(int entry) {
        search.step();
        if (!node.weigh(first + entry, codes, entry * depth)) {
            codes[entry * depth] = Reading.UNFIT;
        }
    }

    private void play(int match) {
        winners[match] = better(winner(2 * match), winner(2 * match + 1));
    }

    private int winner(int match) {
        return match >= size ? match - size : winners[match];
    }

    private int better(int one, int other) {
        for (int i = 0; i < depth; i++) {
            int difference = codes[one * depth + i] - codes[other * depth + i];
            if (difference != 0) {
                // Either is as likely, so this avoids a branch.
                return other ^ ((one ^ other) & (difference >> 31));
            }
        }
        return Math.min(one, other);
    }

    /** Returns the entry of a span that has the best part within the ceilings, or -1 if none has any. */
    int best(int from, int to) {
        if (ceilings != search.ceilings) {
            followCeilings();
        }
        while (from < to) {
            int best = to - from == size ? winner(1) : winnerOf(from - first, to - first);
            if (codes[best * depth] == Reading.UNFIT) {
                break;
            }
            if (search.fits(codes, best * depth)) {
                return first + best;
            }
            Arrays.fill(codes, best * depth, (best + 1) * depth, 0);
            weigh(best);
            for (int match = (size + best) >>> 1; match > 0; match >>>= 1) {
                play(match);
            }
        }
        return -1;
    }

    private void followCeilings() {
        boolean fell = true;
        for (int i = 0; i < depth; i++) {
            fell &= search.ceilings[i] <= ceilings[i];
        }
        ceilings = search.ceilings;
        if (!fell) {
            Arrays.fill(codes, 0);
            playAll();
        }
    }

    private int winnerOf(int from, int to) {
        int best = from;
        for (int low = size + from + 1, high = size + to; low < high; low >>>= 1, high >>>= 1) {
            if ((low & 1) == 1) {
                best = better(best, winner(low++));
            }
            if ((high & 1) == 1) {
                best = better(best, winner(--high));
            }
        }
        return best;
    }

    /** Joins the codes of an entry's best part into those at {@code at}. */
    void joinInto(int entry, int[] target, int at) {
        for (int i = 0; i < depth; i++) {
            target[at + i] = Math.max(target[at + i], codes[(entry - first) * depth + i]);
        }
    }
}
