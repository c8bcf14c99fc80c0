package dev.leastwise.engine.ranking;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Tally;
import java.math.BigInteger;

/** How many answers have each rank. Safe to share between threads. */
public interface Ranks {
    /** Returns the number of answers of at least this rank. They are a prefix, and for rank 0 they are all. */
    BigInteger countAtLeast(int rank, Budget budget);

    /** Returns the rank of the answer at {@code position}, which must exist, counting from the highest rank. */
    int rankAt(BigInteger position, Budget budget);

    /** Returns each rank that occurs, ascending, with the number of its answers. */
    Tally tally(Budget budget);
}
