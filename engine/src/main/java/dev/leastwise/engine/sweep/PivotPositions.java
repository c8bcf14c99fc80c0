package dev.leastwise.engine.sweep;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.Counts;
import java.math.BigInteger;
import java.util.Optional;

/** Tells at which positions the answers of pivots start. Safe to share between threads. */
interface PivotPositions {
    /** A pivot, or the end of them all, with the number of answers before it. */
    record Landmark(int pivot, BigInteger before) {
        static final Landmark START = new Landmark(0, BigInteger.ZERO);

        boolean within(long distance, BigInteger position) {
            return position.subtract(before).abs().compareTo(BigInteger.valueOf(distance)) <= 0;
        }
    }

    BigInteger before(int pivot, Budget budget);

    /**
     * Returns the pivot of the answer at a position, or else any landmark within {@code slack} answers of it. It may
     * return nothing if no answer is there.
     */
    Optional<Landmark> near(BigInteger position, long slack, Budget budget);

    /** Returns a pivot whose value is that of the answer at a position, which must exist. */
    int tiedWith(BigInteger position, Budget budget);

    /** Returns the counts of all pivots. What it keeps reserved of {@code scratch} may be given back after use. */
    Counts counts(Reservation scratch);
}
