package dev.leastwise.driver.execution.cursor;

import java.math.BigInteger;
import java.util.function.UnaryOperator;

/**
 * A keyed permutation of the positions below a count. A Feistel network permutes all numbers of as many bits, and is
 * applied again until it lands below the count: fewer than four times on average. On few bits such a network is
 * measurably uneven, so small counts are shuffled outright.
 */
final class Shuffle implements UnaryOperator<BigInteger> {
    private static final int LARGEST_LISTED = 1 << 12;
    private static final int ROUNDS = 8;
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    private final BigInteger count;
    private final long seed;
    private final int halfBits;
    private final BigInteger halfMask;

    private Shuffle(BigInteger count, long seed) {
        this.count = count;
        this.seed = mix(seed);
        this.halfBits = (count.bitLength() + 1) / 2;
        this.halfMask = BigInteger.ONE.shiftLeft(halfBits).subtract(BigInteger.ONE);
    }

    static UnaryOperator<BigInteger> of(BigInteger count, long seed) {
        if (Positions.saturate(count) > LARGEST_LISTED) {
            return new Shuffle(count, seed);
        }
        int[] listed = new int[count.intValue()];
        long key = mix(seed);
        for (int i = 0; i < listed.length; i++) {
            int other = (int) Long.remainderUnsigned(mix(key + i * GOLDEN_RATIO), i + 1);
            listed[i] = listed[other];
            listed[other] = i;
        }
        return position -> BigInteger.valueOf(listed[position.intValue()]);
    }

    @Override
    public BigInteger apply(BigInteger position) {
        BigInteger image = position;
        do {
            image = halfBits < Integer.SIZE ? BigInteger.valueOf(permute(image.longValue())) : permuteWide(image);
        } while (image.compareTo(count) >= 0);
        return image;
    }

    private long permute(long value) {
        long mask = (1L << halfBits) - 1;
        long left = value >>> halfBits;
        long right = value & mask;
        for (int round = 0; round < ROUNDS; round++) {
            long scrambled = left ^ (mix(roundKey(round) ^ right) & mask);
            left = right;
            right = scrambled;
        }
        return left << halfBits | right;
    }

    private BigInteger permuteWide(BigInteger value) {
        BigInteger left = value.shiftRight(halfBits);
        BigInteger right = value.and(halfMask);
        for (int round = 0; round < ROUNDS; round++) {
            long hash = roundKey(round);
            for (int bit = 0; bit < halfBits; bit += Long.SIZE) {
                hash = mix(hash ^ right.shiftRight(bit).longValue());
            }
            BigInteger scrambled = left;
            for (int bit = 0; bit < halfBits; bit += Integer.SIZE) {
                scrambled = scrambled.xor(
                        BigInteger.valueOf(mix(hash + bit) >>> Integer.SIZE).shiftLeft(bit));
            }
            left = right;
            right = scrambled.and(halfMask);
        }
        return left.shiftLeft(halfBits).or(right);
    }

    private long roundKey(int round) {
        return mix(seed + round * GOLDEN_RATIO);
    }

    /** The SplitMix64 step, written out so that a seed gives the same order on every JDK. */
    private static long mix(long value) {
        long bits = value + GOLDEN_RATIO;
        bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
        return bits ^ (bits >>> 31);
    }
}
