package dev.leastwise.engine.ranking;

import java.math.BigInteger;

/**
 * Counts of a fixed number of 63-bit words, lowest first, inside arrays of {@code long}. Millions of them take a
 * quarter of the memory of {@link BigInteger}s and no allocation. The caller picks a width that every result fits.
 */
public final class Words {
    private static final int BITS = Long.SIZE - 1;

    private static final long MASK = Long.MAX_VALUE;

    private Words() {}

    /** Returns the words that a count of so many bits takes. */
    public static int width(int bits) {
        return (bits + BITS - 1) / BITS;
    }

    static BigInteger read(long[] words, int at, int width) {
        BigInteger value = BigInteger.ZERO;
        for (int i = width - 1; i >= 0; i--) {
            value = value.shiftLeft(BITS).add(BigInteger.valueOf(words[at + i]));
        }
        return value;
    }

    public static void write(BigInteger value, long[] number) {
        for (int i = 0; i < number.length; i++) {
            number[i] = value.shiftRight(i * BITS).longValue() & MASK;
        }
    }

    public static void multiply(long[] number, long factor) {
        long carry = 0;
        for (int i = 0; i < number.length; i++) {
            long low = number[i] * factor;
            long word = (low & MASK) + carry;
            carry = ((Math.multiplyHigh(number[i], factor) << 1) | (low >>> BITS)) + (word >>> BITS);
            number[i] = word & MASK;
        }
    }

    /** Adds {@code number} to the count at {@code at}. */
    public static void add(long[] words, int at, long[] number) {
        long carry = 0;
        for (int i = 0; i < number.length; i++) {
            long word = words[at + i] + number[i] + carry;
            words[at + i] = word & MASK;
            carry = word >>> BITS;
        }
    }

    /** Returns the count at {@code larger} less the one at {@code smaller}, or {@link Saturating#OVERFLOW}. */
    static long difference(long[] words, int larger, int smaller, int width) {
        long lowest = words[larger] - words[smaller];
        long word = lowest;
        for (int i = 1; i < width; i++) {
            word = words[larger + i] - words[smaller + i] - (word >>> BITS);
            if ((word & MASK) != 0) {
                return Saturating.OVERFLOW;
            }
        }
        return lowest & MASK;
    }

    /** Returns whether the count at {@code at} is at most {@code number}. */
    static boolean atMost(long[] words, int at, long[] number) {
        int i = number.length - 1;
        while (i > 0 && words[at + i] == number[i]) {
            i--;
        }
        return words[at + i] <= number[i];
    }
}
