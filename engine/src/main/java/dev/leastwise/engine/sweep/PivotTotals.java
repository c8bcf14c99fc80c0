package dev.leastwise.engine.sweep;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.Counts;
import java.math.BigInteger;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Positions under a limit. The floor depends on the pivot, so no single pass gives a position: all pivots are counted,
 * once, when a caller first needs more than the first pages.
 */
final class PivotTotals implements PivotPositions {
    private static final long WAIT_NANOS = 2_000_000;

    private final Pivots pivots;
    private final ReentrantLock counting = new ReentrantLock();
    private volatile @Nullable Counts counts;

    PivotTotals(Pivots pivots) {
        this.pivots = pivots;
    }

    @Override
    public BigInteger before(int pivot, Budget budget) {
        return pivot == 0 ? BigInteger.ZERO : counted(budget).wideBefore(pivot);
    }

    @Override
    public Optional<Landmark> near(BigInteger position, long slack, Budget budget) {
        if (counts == null && Landmark.START.within(slack, position)) {
            return Optional.of(Landmark.START);
        }
        if (position.compareTo(before(pivots.size(), budget)) >= 0) {
            return Optional.empty();
        }
        int pivot = tiedWith(position, budget);
        return Optional.of(new Landmark(pivot, before(pivot, budget)));
    }

    @Override
    public int tiedWith(BigInteger position, Budget budget) {
        return position.signum() == 0 ? 0 : counted(budget).locate(0, pivots.size(), position);
    }

    @Override
    public Counts counts(Reservation scratch) {
        return counted(scratch);
    }

    /** One caller counts. The others can be cancelled while they wait, and take over if it fails. */
    private Counts counted(Budget budget) {
        Counts known = counts;
        while (known == null) {
            if (counting.tryLock()) {
                try {
                    countIfNeeded(budget);
                } finally {
                    counting.unlock();
                }
            } else {
                budget.checkpoint();
                LockSupport.parkNanos(WAIT_NANOS);
            }
            known = counts;
        }
        return known;
    }

    private void countIfNeeded(Budget budget) {
        Reservation memory = new Reservation(budget);
        try {
            if (counts == null) {
                counts = PivotWeights.count(pivots, memory);
            }
        } finally {
            // The build has reserved room for the counts already.
            memory.close();
        }
    }
}
