package dev.leastwise.driver.execution.aggregate;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * Integers of a fixed number of words in two's complement, the lowest word first. They wrap around, so a result that
 * fits is exact even if a step towards it did not.
 */
record WideIntegers(int width) implements Semiring {
    /** Returns the narrowest that hold every magnitude of that many bits. */
    static WideIntegers ofBits(int bits) {
        return new WideIntegers(bits / Long.SIZE + 1);
    }

    @Override
    public long[] one() {
        return of(BigInteger.ONE);
    }

    long[] of(BigInteger value) {
        long[] words = new long[width];
        Arrays.setAll(words, word -> value.shiftRight(word * Long.SIZE).longValue());
        return words;
    }

    /** Sets one value to {@code value * 2^shift}. */
    void set(long[] words, long value, int shift) {
        for (int word = 0; word < width; word++) {
            int down = word * Long.SIZE - shift;
            words[word] = down >= 0 ? value >> Math.min(down, Long.SIZE - 1) : down > -Long.SIZE ? value << -down : 0;
        }
    }

    BigInteger get(long[] values, int at) {
        BigInteger value = BigInteger.valueOf(values[(at + 1) * width - 1]);
        for (int place = (at + 1) * width - 2; place >= at * width; place--) {
            // A word counts as unsigned, so one that reads as negative is 2^64 more.
            BigInteger upper = values[place] < 0 ? value.add(BigInteger.ONE) : value;
            value = upper.shiftLeft(Long.SIZE).add(BigInteger.valueOf(values[place]));
        }
        return value;
    }

    void clear(long[] values, int at) {
        for (int word = 0; word < width; word++) {
            values[at * width + word] = 0;
        }
    }

    void copy(long[] to, int at, long[] from, int i) {
        for (int word = 0; word < width; word++) {
            to[at * width + word] = from[i * width + word];
        }
    }

    /** Multiplies {@code value[0]} by {@code factors[i]}. The array has room for a second value, as scratch. */
    void multiply(long[] value, long[] factors, int i) {
        copy(value, 1, value, 0);
        clear(value, 0);
        addProduct(value, 0, factors, i, value, 1);
    }

    @Override
    public void addProduct(long[] sums, int at, long[] left, int i, long[] right, int j) {
        if (width == 1) {
            sums[at] += left[i] * right[j];
            return;
        }
        for (int word = 0; word < width; word++) {
            long a = left[i * width + word];
            long carry = 0;
            for (int other = 0; a != 0 && word + other < width; other++) {
                long b = right[j * width + other];
                int place = at * width + word + other;
                long low = a * b;
                long carried = low + carry;
                long sum = carried + sums[place];
                long high = Math.multiplyHigh(a, b) + (a >> (Long.SIZE - 1) & b) + (b >> (Long.SIZE - 1) & a);
                carry = high + carryOf(low, carry, carried) + carryOf(carried, sums[place], sum);
                sums[place] = sum;
            }
        }
    }

    private static long carryOf(long a, long b, long sum) {
        return ((a & b) | ((a | b) & ~sum)) >>> (Long.SIZE - 1);
    }
}
