package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.expr.value.Decimals;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Ranks doubles that were written with a few decimals, as prices and ratings are, without sorting them. Each one's digits
 * are its place in a bit set, and its rank is the number of bits before that place.
 */
final class DecimalRanking {
    private static final int MOST_DECIMALS = 9;
    private static final int SAMPLE = 256;

    /** The set spans so many times the range of the sample, to either side of it. */
    private static final int MARGIN = 1;

    /** Beyond this, the set would not stay in the processor's cache. */
    private static final int MOST_PLACES = 1 << 26;

    private static final int PLACES_PER_KEY = 64;

    /** Below this, different digits give different doubles. */
    private static final double LARGEST_DIGITS = 0x1p50;

    private final Keys keys;
    private final double power;
    private final double first;
    private final int words;
    private volatile boolean unfit;

    /** What one thread works with. */
    private record Marks(long[] buffer, long[] bits) {}

    private DecimalRanking(Keys keys, double power, double first, int words) {
        this.keys = keys;
        this.power = power;
        this.first = first;
        this.words = words;
    }

    /** Takes the {@link Values#orderKey}s of doubles. Sets their codes and returns the distinct doubles, or returns null. */
    static double @Nullable [] rank(Keys keys, Budget budget) {
        if (keys.size < Keys.STRIPE || !keys.anyPresent()) {
            return null;
        }
        long[] sample = keys.sample(SAMPLE);
        double power = powerOf(sample);
        double low = Math.rint(Values.fromOrderKey(sample[0]) * power);
        double range = Math.rint(Values.fromOrderKey(sample[SAMPLE - 1]) * power) - low;
        double places = (2 * MARGIN + 1) * range + Long.SIZE;
        if (!(places <= Math.min(MOST_PLACES, (double) PLACES_PER_KEY * keys.size) && Math.abs(low) < LARGEST_DIGITS)) {
            return null;
        }
        try (Reservation scratch = new Reservation(budget)) {
            return new DecimalRanking(keys, power, low - MARGIN * range, (int) places / Long.SIZE)
                    .rank(scratch, budget);
        }
    }

    /** Returns the least power of ten that makes all of a sample whole, or NaN. */
    private static double powerOf(long[] sample) {
        int decimals = 0;
        for (long key : sample) {
            double value = Values.fromOrderKey(key);
            while (Math.rint(value * Decimals.power(decimals)) / Decimals.power(decimals) != value) {
                if (++decimals > MOST_DECIMALS) {
                    return Double.NaN;
                }
            }
        }
        return (double) Decimals.power(decimals);
    }

    private double @Nullable [] rank(Budget scratch, Budget budget) {
        List<Marks> marks =
                keys.forStripes(() -> new Marks(keys.newBuffer(), Allocate.longs(scratch, words)), (own, index) -> {
                    Keys.Stripe stripe = keys.stripes.get(index);
                    if (!unfit) {
                        keys.read(stripe, own.buffer);
                        if (!place(own.buffer, stripe.codes(), stripe.from(), stripe.size(), own.bits)) {
                            unfit = true;
                        }
                    }
                });
        if (unfit) {
            return null;
        }
        long[] bits = marks.get(0).bits;
        for (Marks other : marks.subList(1, marks.size())) {
            addAll(other.bits, bits);
        }
        int[] before = countBefore(bits, Allocate.ints(scratch, words + 1L));
        keys.forStripes(stripe -> toRanks(stripe.codes(), stripe.from(), stripe.size(), bits, before));
        keys.markNulls();
        double[] values = Allocate.doubles(budget, before[words]);
        list(bits, values);
        return values;
    }

    /** Leaves the place of each key as its code, and returns whether all have one. */
    private boolean place(long[] buffer, int[] codes, int from, int size, long[] bits) {
        for (int i = 0; i < size; i++) {
            double value = Values.fromOrderKey(buffer[i]);
            double digits = Math.rint(value * power);
            int place = (int) (digits - first);
            if (digits / power != value || place < 0 || place >>> 6 >= bits.length) {
                return false;
            }
            codes[from + i] = place;
            bits[place >>> 6] |= 1L << place;
        }
        return true;
    }

    private static void toRanks(int[] codes, int from, int size, long[] bits, int[] before) {
        for (int i = from; i < from + size; i++) {
            int place = codes[i];
            codes[i] = before[place >>> 6] + Long.bitCount(bits[place >>> 6] & ((1L << place) - 1));
        }
    }

    private static void addAll(long[] more, long[] bits) {
        for (int word = 0; word < bits.length; word++) {
            bits[word] |= more[word];
        }
    }

    private static int[] countBefore(long[] bits, int[] before) {
        for (int word = 0; word < bits.length; word++) {
            before[word + 1] = before[word] + Long.bitCount(bits[word]);
        }
        return before;
    }

    private void list(long[] bits, double[] values) {
        int rank = 0;
        for (int word = 0; word < bits.length; word++) {
            for (long left = bits[word]; left != 0; left &= left - 1) {
                values[rank++] = (first + (double) (word * Long.SIZE + Long.numberOfTrailingZeros(left))) / power;
            }
        }
    }
}
