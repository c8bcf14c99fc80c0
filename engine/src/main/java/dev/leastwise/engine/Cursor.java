package dev.leastwise.engine;

import java.math.BigInteger;

/**
 * A place among {@link Answers}, for one thread. Positions count from 0. After a move that returns false or throws,
 * the cursor is on no answer, and only a seek may follow.
 */
public interface Cursor {
    /** Moves to a position that is not negative, and returns whether an answer is there. */
    boolean seek(long position);

    /** The same as {@link #seek(long)}, for a position of any size. */
    boolean seek(BigInteger position);

    /** Moves from an answer to the one after it, and returns whether there is one. */
    boolean next();

    /** Moves from an answer to the one before it, and returns whether there is one. */
    boolean previous();

    /**
     * Steps over answers that have the same first sort key as the current one, for as long as that is quicker than
     * single steps, and stops on the last of them. It may stop before the tie ends, or not move at all.
     *
     * @param forward whether to step as {@link #next} does, or else as {@link #previous}
     * @param target gets the row of atom i after step n, counting from 0, at {@code target[i][from + n]}
     * @return the number of steps, at most {@code to - from}
     */
    default int stepWithinTie(boolean forward, int[][] target, int from, int to) {
        return 0;
    }

    /** Returns the current answer's row in each atom. It is always the same array, which every move overwrites. */
    int[] rows();
}
