package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.grouping.ExactSums;
import dev.leastwise.engine.memory.Allocate;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Exact sums of doubles, one for each slot, which are rounded only when they are read. So they are the same in whatever
 * order the terms come. A sum is two doubles, and what those cannot hold goes to an {@link Overflow}.
 */
final class RealSums {
    /** Fewer than 2^100 terms of this size cannot add up to an infinity. */
    private static final double LARGEST_PLAIN = 0x1p900;

    private static final int BYTES_PER_SLOT = 2 * Double.BYTES + Integer.BYTES;

    private final Budget budget;
    private double[] highs = {};
    private double[] lows = {};
    private @Nullable Overflow[] overflows = {};

    RealSums(Budget budget) {
        this.budget = budget;
    }

    void add(int slot, double term) {
        if (slot >= highs.length) {
            grow(slot);
        }
        if (!(Math.abs(term) <= LARGEST_PLAIN)) {
            overflow(slot).add(term);
            return;
        }
        double error = roundingError(highs[slot], term);
        double lost = roundingError(lows[slot], error);
        highs[slot] += term;
        lows[slot] += error;
        if (lost != 0) {
            overflow(slot).add(lost);
        }
    }

    void addAll(int[] slots, double[] terms, int count) {
        for (int i = 0; i < count; i++) {
            add(slots[i], terms[i]);
        }
    }

    void add(int slot, RealSums other, int otherSlot) {
        if (otherSlot < other.highs.length) {
            add(slot, other.highs[otherSlot]);
            add(slot, other.lows[otherSlot]);
            Overflow more = other.overflows[otherSlot];
            if (more != null) {
                overflow(slot).add(more);
            }
        }
    }

    /** Returns the double nearest to a sum. */
    double get(int slot) {
        if (slot >= highs.length) {
            return 0;
        }
        Overflow more = overflows[slot];
        return more == null ? highs[slot] + lows[slot] : more.plus(highs[slot], lows[slot]);
    }

    /** Returns exactly what rounding takes from a finite sum, by Knuth's steps, which have no branch. */
    static double roundingError(double first, double second) {
        double sum = first + second;
        double secondPart = sum - first;
        return (first - (sum - secondPart)) + (second - secondPart);
    }

    private void grow(int slot) {
        int capacity = Allocate.growPast(budget, slot, highs.length, BYTES_PER_SLOT);
        highs = Arrays.copyOf(highs, capacity);
        lows = Arrays.copyOf(lows, capacity);
        overflows = Arrays.copyOf(overflows, capacity);
    }

    private Overflow overflow(int slot) {
        Overflow known = overflows[slot];
        if (known == null) {
            known = new Overflow();
            overflows[slot] = known;
        }
        return known;
    }

    /** A multiple of the smallest double, in digits that carry only when it is read. */
    private final class Overflow {
        private static final int DIGIT_BITS = 16;
        private static final int FRACTION_BITS = 52;
        private static final int LEAST_EXPONENT = -1074;

        private final ExactSums digits = new ExactSums(0, budget);

        /** The sum of the infinities and NaNs. */
        private double special;

        void add(double term) {
            if (!Double.isFinite(term)) {
                special += term;
                return;
            }
            int place = Math.max(Math.getExponent(term) - FRACTION_BITS, LEAST_EXPONENT);
            long whole = (long) Math.scalb(term, -place);
            int digit = (place - LEAST_EXPONENT) / DIGIT_BITS;
            int shift = (place - LEAST_EXPONENT) % DIGIT_BITS;
            digits.add(digit + Integer.SIZE / DIGIT_BITS, whole >> Integer.SIZE << shift, budget);
            digits.add(digit, (whole & 0xFFFF_FFFFL) << shift, budget);
        }

        void add(Overflow other) {
            special += other.special;
            for (int digit = 0; digit < other.digits.size(); digit++) {
                digits.add(digit, other.digits, digit, budget);
            }
        }

        double plus(double high, double low) {
            if (special != 0) {
                return special;
            }
            BigInteger total = units(high).add(units(low));
            for (int digit = 0; digit < digits.size(); digit++) {
                total = total.add(digits.get(digit).shiftLeft(digit * DIGIT_BITS));
            }
            // The lowest bit that is kept stands for all that are dropped, so that there is only one rounding.
            int dropped = Math.max(0, total.abs().bitLength() - Long.SIZE);
            BigInteger kept = total.abs().shiftRight(dropped);
            kept = total.signum() != 0 && total.getLowestSetBit() < dropped ? kept.setBit(0) : kept;
            return total.signum() * Math.scalb(kept.doubleValue(), dropped + LEAST_EXPONENT);
        }

        private static BigInteger units(double value) {
            int place = Math.max(Math.getExponent(value) - FRACTION_BITS, LEAST_EXPONENT);
            return BigInteger.valueOf((long) Math.scalb(value, -place)).shiftLeft(place - LEAST_EXPONENT);
        }
    }
}
