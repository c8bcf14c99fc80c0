package dev.leastwise.engine.leaders;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best entry of any span of some entries in logarithmic time, after one pass and without a sort.
 *
 * <p>As ceilings fall, an entry's best part can only get worse. So its codes stay a bound, and are mended when it wins.
 */
final class Tournament {
    private static final int UNKNOWN = -2;

    final SearchNode node;

    /** The parts of all the entries, if someone has asked for them. */
    @Nullable
    Parts all;

    private final Search search;
    private final int depth;
    private final int first;
    private final int size;
    private final int[] codes;

    /** The winner of match m, which is between those of 2m and 2m + 1. From {@code size} on they are the entries. */
    private final int[] winners;

    private long epoch;

    /** The best of all entries, and its codes. Most questions are for these, so they lie close by. */
    private int champion = UNKNOWN;

    private final int[] championCodes;

    Tournament(Search search, SearchNode node, int from, int to) {
        this.search = search;
        this.node = node;
        this.depth = search.depth;
        this.first = from;
        this.size = to - from;
        this.championCodes = new int[depth];
        this.codes = new int[Math.multiplyExact(size, depth)];
        this.winners = new int[size];
        this.epoch = search.epoch;
        playAll();
    }

    static long bytes(Search search, int entries) {
        return 2 * Ledger.OBJECT_BYTES + Integer.BYTES * (search.depth + 1L) * entries;
    }

    private void playAll() {
        for (int from = 0; from < size; from += Math.min(Search.BATCH, size - from)) {
            int to = from + Math.min(Search.BATCH, size - from);
            search.step(to - from);
            node.weighAll(first + from, first + to, codes, from * depth);
        }
        for (int match = size - 1; match > 0; match--) {
            play(match);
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

    private int best(int from, int to) {
        while (true) {
            int best = to - from == size ? winner(1) : winnerOf(from - first, to - first);
            if (codes[best * depth] == Reading.UNFIT) {
                return -1;
            }
            if (search.fits(codes, best * depth)) {
                return first + best;
            }
            Arrays.fill(codes, best * depth, (best + 1) * depth, 0);
            search.step(1);
            node.weighAll(first + best, first + best + 1, codes, best * depth);
            for (int match = (size + best) >>> 1; match > 0; match >>>= 1) {
                play(match);
            }
        }
    }

    private void followCeilings() {
        boolean fell = search.fellSince(epoch);
        epoch = search.epoch;
        champion = fell && search.fits(championCodes, 0) ? champion : UNKNOWN;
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

    /** Sets the codes of the best part of a span, and returns its entry. If no part fits, they are unfit and that is -1. */
    int weigh(int from, int to, int[] target) {
        if (epoch != search.epoch) {
            followCeilings();
        }
        if (to - from < size) {
            return copyCodes(best(from, to), target);
        }
        if (champion == UNKNOWN) {
            champion = copyCodes(best(from, to), championCodes);
        }
        for (int i = 0; i < depth; i++) {
            target[i] = championCodes[i];
        }
        return champion;
    }

    private int copyCodes(int entry, int[] target) {
        for (int i = 0; i < depth; i++) {
            target[i] = entry < 0 ? Reading.UNFIT : codes[(entry - first) * depth + i];
        }
        return entry;
    }
}
