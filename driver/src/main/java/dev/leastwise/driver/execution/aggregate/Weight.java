package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.grouping.ExactSums;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** The number of rows for which one value stands. It is reused from value to value. */
final class Weight {
    private long narrow = 1;
    private @Nullable BigInteger wide;

    Weight set(BigInteger count) {
        narrow = count.longValue();
        wide = count.bitLength() < Long.SIZE ? null : count;
        return this;
    }

    Weight set(Tally tally, int index) {
        if (tally.wide()) {
            return set(tally.wideCount(index));
        }
        narrow = tally.count(index);
        wide = null;
        return this;
    }

    /** Adds {@code value} to a sum, once for each of the rows. */
    void addTo(ExactSums sums, int slot, long value, Budget budget) {
        long product = value * narrow;
        if (wide == null && Math.multiplyHigh(value, narrow) == product >> (Long.SIZE - 1)) {
            sums.add(slot, product, budget);
        } else {
            addTo(sums, slot, BigInteger.valueOf(value), budget);
        }
    }

    void addTo(ExactSums sums, int slot, BigInteger value, Budget budget) {
        sums.add(slot, value.multiply(wide != null ? wide : BigInteger.valueOf(narrow)), budget);
    }

    double approximate() {
        return wide != null ? wide.doubleValue() : (double) narrow;
    }
}
