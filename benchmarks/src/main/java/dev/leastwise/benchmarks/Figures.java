package dev.leastwise.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What one benchmark measured.
 *
 * @param n the size of its input
 * @param reference what Leastwise is held against
 * @param theirs the reference's figure; null where the benchmark only has to finish
 */
record Figures(
        long n, Amount ours, String reference, @Nullable Amount theirs) {
    enum Unit {
        SECONDS,
        BYTES,
        ROWS
    }

    record Amount(double value, Unit unit) {
        static Amount seconds(double value) {
            return new Amount(value, Unit.SECONDS);
        }

        @Override
        public String toString() {
            return switch (unit) {
                case SECONDS -> duration();
                case BYTES -> rounded(value / 1e6) + " MB";
                case ROWS -> String.format(Locale.ROOT, "%,.0f", value);
            };
        }

        private String duration() {
            if (value >= 1) {
                return rounded(value) + " s";
            }
            return value >= 1e-3 ? rounded(value * 1e3) + " ms" : rounded(value * 1e6) + " µs";
        }
    }

    static Figures times(long n, double ours, String reference, double theirs) {
        return new Figures(n, Amount.seconds(ours), reference, Amount.seconds(theirs));
    }

    /** Writes a number with three significant digits. */
    static String rounded(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }
}
