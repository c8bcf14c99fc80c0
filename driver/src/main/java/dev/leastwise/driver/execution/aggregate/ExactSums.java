package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Integer sums, one for each slot. Each is a long, with a BigInteger beside it for whatever overflowed. */
final class ExactSums {
    private static final int BYTES_PER_SPILL = 64;

    private final Budget budget;
    private long[] narrow = {};
    private @Nullable BigInteger[] spilled = {};

    ExactSums(Budget budget) {
        this.budget = budget;
    }

    /** Adds {@code value} times {@code weight}. */
    void add(int slot, long value, Weight weight) {
        makeRoom(slot);
        long product = value * weight.narrow();
        if (weight.isWide() || Math.multiplyHigh(value, weight.narrow()) != product >> (Long.SIZE - 1)) {
            add(slot, BigInteger.valueOf(value), weight);
            return;
        }
        long sum = narrow[slot] + product;
        if (((narrow[slot] ^ sum) & (product ^ sum)) < 0) {
            spill(slot, BigInteger.valueOf(narrow[slot]));
            sum = product;
        }
        narrow[slot] = sum;
    }

    void add(int slot, BigInteger value, Weight weight) {
        makeRoom(slot);
        spill(slot, value.multiply(weight.exact()));
    }

    BigInteger get(int slot) {
        if (slot >= narrow.length) {
            return BigInteger.ZERO;
        }
        BigInteger spill = spilled[slot];
        return spill == null ? BigInteger.valueOf(narrow[slot]) : spill.add(BigInteger.valueOf(narrow[slot]));
    }

    private void spill(int slot, BigInteger amount) {
        BigInteger before = spilled[slot];
        if (before == null) {
            budget.reserve(BYTES_PER_SPILL);
        }
        spilled[slot] = before == null ? amount : before.add(amount);
    }

    private void makeRoom(int slot) {
        if (slot >= narrow.length) {
            int capacity = Allocate.growPast(budget, slot, narrow.length, 2 * Long.BYTES);
            narrow = Arrays.copyOf(narrow, capacity);
            spilled = Arrays.copyOf(spilled, capacity);
        }
    }
}
