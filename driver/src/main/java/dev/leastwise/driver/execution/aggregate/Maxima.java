package dev.leastwise.driver.execution.aggregate;

/** The semirings in which a sum is the greater of two values. A minimum is the maximum of values turned around. */
enum Maxima implements Semiring {
    /** A product adds integers, which stay within 62 bits. */
    OF_INTEGER_SUMS {
        @Override
        long product(long left, long right) {
            return ofInteger(toInteger(left) + toInteger(right));
        }
    },
    /** A product adds finite doubles. Rounding never reverses an order, so the best parts still give the best sum. */
    OF_DOUBLE_SUMS {
        @Override
        long product(long left, long right) {
            return ofDouble(toDouble(left) + toDouble(right));
        }
    },
    /** A product is the lower of two ranks. */
    OF_LOWEST_RANKS,
    /** A product is the higher of two ranks. */
    OF_HIGHEST_RANKS;

    /**
     * A score skips NULLs, and so does the maximum of scores. So a value holds the best rank, from 1, and below it this
     * bit for whether some answer has only NULLs so far.
     */
    private static final long ONLY_NULLS = 1;

    static long ofInteger(long value) {
        return value ^ Long.MIN_VALUE;
    }

    static long toInteger(long value) {
        return value ^ Long.MIN_VALUE;
    }

    /** Returns bits whose unsigned order is that of the doubles. */
    static long ofDouble(double value) {
        long bits = Double.doubleToRawLongBits(value);
        return bits < 0 ? ~bits : bits ^ Long.MIN_VALUE;
    }

    static double toDouble(long value) {
        return Double.longBitsToDouble(value < 0 ? value ^ Long.MIN_VALUE : ~value);
    }

    /** Takes 0 for NULL. */
    static long ofRank(int rank) {
        return rank == 0 ? ONLY_NULLS : (long) rank << 1;
    }

    static int toRank(long value) {
        return (int) (value >> 1);
    }

    private boolean ofRanks() {
        return this == OF_LOWEST_RANKS || this == OF_HIGHEST_RANKS;
    }

    long product(long left, long right) {
        long a = left & ~ONLY_NULLS;
        long b = right & ~ONLY_NULLS;
        long both = this == OF_LOWEST_RANKS || a == 0 || b == 0 ? Math.min(a, b) : Math.max(a, b);
        long alone = Math.max(a * (right & ONLY_NULLS), b * (left & ONLY_NULLS));
        return Math.max(both, alone) | (left & right & ONLY_NULLS);
    }

    @Override
    public long[] one() {
        return new long[] {ofRanks() ? ONLY_NULLS : this == OF_INTEGER_SUMS ? ofInteger(0) : ofDouble(0)};
    }

    @Override
    public void addProduct(long[] sums, int at, long[] left, int i, long[] right, int j) {
        if (left[i] != 0 && right[j] != 0) {
            long product = product(left[i], right[j]);
            long nulls = ofRanks() ? (sums[at] | product) & ONLY_NULLS : 0;
            sums[at] = (Long.compareUnsigned(product, sums[at]) > 0 ? product : sums[at]) | nulls;
        }
    }
}
