package dev.leastwise.engine.grouping;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.memory.Allocate;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Integer sums, one for each slot. Each is a long, with a BigInteger beside it for whatever overflowed. They may be
 * cached, so they keep no budget.
 */
public final class ExactSums {
    private static final int BYTES_PER_SPILL = 64;

    private long[] narrow;

    /** Empty until a sum overflows. */
    private @Nullable BigInteger[] spilled = {};

    private int spills;

    /** Starts with {@code size} slots. Adding to a later one makes room for it. */
    public ExactSums(int size, Budget budget) {
        this.narrow = Allocate.longs(budget, size);
    }

    public void add(int slot, long amount, Budget budget) {
        if (slot >= narrow.length) {
            narrow = Arrays.copyOf(narrow, Allocate.growPast(budget, slot, narrow.length, Long.BYTES));
        }
        long sum = narrow[slot] + amount;
        if (((narrow[slot] ^ sum) & (amount ^ sum)) < 0) {
            spill(slot, BigInteger.valueOf(narrow[slot]).add(BigInteger.valueOf(amount)), budget);
            sum = 0;
        }
        narrow[slot] = sum;
    }

    /** Adds each of some amounts to its slot, all of which are below {@code slotCount}. */
    public void addAll(int[] slots, long[] amounts, int count, int slotCount, Budget budget) {
        if (slotCount > narrow.length) {
            narrow = Arrays.copyOf(narrow, Allocate.growPast(budget, slotCount, narrow.length, Long.BYTES));
        }
        for (int i = addWhileTheyFit(slots, amounts, 0, count);
                i < count;
                i = addWhileTheyFit(slots, amounts, i + 1, count)) {
            add(slots[i], amounts[i], budget);
        }
    }

    private int addWhileTheyFit(int[] slots, long[] amounts, int from, int count) {
        long[] sums = narrow;
        for (int i = from; i < count; i++) {
            long before = sums[slots[i]];
            long sum = before + amounts[i];
            if (((before ^ sum) & (amounts[i] ^ sum)) < 0) {
                return i;
            }
            sums[slots[i]] = sum;
        }
        return count;
    }

    /** Returns the sums of the first slots, or null if one may not fit. */
    public long @Nullable [] toLongs(int slots, Budget budget) {
        if (spills > 0) {
            return null;
        }
        long[] sums = Allocate.longs(budget, slots);
        System.arraycopy(narrow, 0, sums, 0, Math.min(slots, narrow.length));
        return sums;
    }

    public void add(int slot, BigInteger amount, Budget budget) {
        boolean fits = amount.bitLength() < Long.SIZE;
        add(slot, fits ? amount.longValue() : 0, budget);
        if (!fits) {
            spill(slot, amount, budget);
        }
    }

    public void add(int slot, Tally tally, int entry, Budget budget) {
        if (tally.wide()) {
            add(slot, tally.wideCount(entry), budget);
        } else {
            add(slot, tally.count(entry), budget);
        }
    }

    public void add(int slot, ExactSums other, int otherSlot, Budget budget) {
        if (other.spillOf(otherSlot) == null) {
            add(slot, other.narrow[otherSlot], budget);
        } else {
            add(slot, other.get(otherSlot), budget);
        }
    }

    /** Returns the number of slots that there is room for. */
    public int size() {
        return narrow.length;
    }

    public BigInteger get(int slot) {
        BigInteger rest = slot < narrow.length ? BigInteger.valueOf(narrow[slot]) : BigInteger.ZERO;
        BigInteger spill = spillOf(slot);
        return spill == null ? rest : spill.add(rest);
    }

    /** Returns a sum of amounts that were never negative, or {@link Long#MAX_VALUE} if it is larger. */
    public long capped(int slot) {
        return spillOf(slot) == null ? narrow[slot] : Long.MAX_VALUE;
    }

    /** Tells the budget that the sums are no longer in use. */
    public void free(Budget budget) {
        Allocate.free(budget, narrow);
        budget.release((long) Long.BYTES * spilled.length + (long) BYTES_PER_SPILL * spills);
    }

    private @Nullable BigInteger spillOf(int slot) {
        return slot < spilled.length ? spilled[slot] : null;
    }

    private void spill(int slot, BigInteger amount, Budget budget) {
        if (slot >= spilled.length) {
            budget.reserve((long) Long.BYTES * (narrow.length - spilled.length));
            spilled = Arrays.copyOf(spilled, narrow.length);
        }
        BigInteger before = spilled[slot];
        if (before == null) {
            budget.reserve(BYTES_PER_SPILL);
            spills++;
        }
        spilled[slot] = before == null ? amount : before.add(amount);
    }
}
