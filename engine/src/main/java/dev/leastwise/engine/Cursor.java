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

    /** Returns the current answer's row in each atom. It is always the same array, which every move overwrites. */
    int[] rows();
}
