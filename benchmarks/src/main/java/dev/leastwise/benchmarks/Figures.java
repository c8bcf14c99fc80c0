package dev.leastwise.benchmarks;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What one benchmark measured.
 *
 * @param n the size of its input
 * @param reference what Leastwise is held against
 * @param theirs the reference's figure; null where the benchmark only has to finish
 */
record Figures(
        long n, Amount ours, String reference, @Nullable Amount theirs) implements Serializable {
    enum Unit {
        SECONDS,
        BYTES,
        ROWS
    }

    record Amount(double value, Unit unit) implements Serializable {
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

    /** Returns ours over theirs, which is NaN without a figure of theirs. */
    double ratio() {
        return theirs == null ? Double.NaN : ours.value / theirs.value;
    }

    /** Returns the geometric means of several races against one reference. */
    static Figures mean(List<Figures> races) {
        double ours = mean(races, race -> race.ours.value);
        return times(races.get(0).n, ours, races.get(0).reference, ours / mean(races, Figures::ratio));
    }

    private static double mean(List<Figures> races, ToDoubleFunction<Figures> figure) {
        return Math.exp(races.stream().mapToDouble(figure).map(Math::log).sum() / races.size());
    }

    /** Writes a number with three significant digits. */
    static String rounded(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }
}
