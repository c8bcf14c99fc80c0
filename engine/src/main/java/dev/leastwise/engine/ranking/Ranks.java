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

    /** Returns the highest rank from {@code lowest} to {@code highest} whose prefix holds {@code position}. */
    static int bisect(Ranks ranks, BigInteger position, int lowest, int highest, Budget budget) {
        int low = lowest;
        int high = highest;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (ranks.countAtLeast(middle, budget).compareTo(position) > 0) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
