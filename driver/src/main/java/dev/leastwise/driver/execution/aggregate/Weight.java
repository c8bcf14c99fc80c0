package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.engine.Tally;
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

    boolean isWide() {
        return wide != null;
    }

    long narrow() {
        return narrow;
    }

    BigInteger exact() {
        return wide != null ? wide : BigInteger.valueOf(narrow);
    }

    double approximate() {
        return wide != null ? wide.doubleValue() : (double) narrow;
    }
}
