package dev.leastwise.engine;

import java.math.BigInteger;

/**
 * A place among {@link Answers}, for one thread. Positions count from 0. After a move that returns false or throws,
 * the cursor is on no answer, and only a seek may follow.
 */
public interface Cursor {
    /** Moves to a position that is not negative, and returns whether an answer is there. */
    boolean seek(long position);

    boolean seek(BigInteger position);

    boolean next();

    boolean previous();

    /**
     * Steps over answers that have the same first sort key as the current one, for as long as that is quicker than
     * single steps, and stops on the last of them. It may stop before the tie ends, or not move at all.
     *
     * @param target gets the row of atom i in the n-th answer at {@code target[i][from + n]}, short of index {@code to}
     * @return the number of steps
     */
    default int stepWithinTie(boolean forward, int[][] target, int from, int to) {
        return 0;
    }

    /** Returns the current answer's row in each atom. It is always the same array, which every move overwrites. */
    int[] rows();
}
