package dev.leastwise.driver.type;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Prints floating-point numbers with the fewest digits that read back, which JDK 17's own method does not promise. */
public final class FloatText {
    /** Decimals of at most this many digits are all different as normal doubles. */
    private static final int SAFE_DOUBLE_DIGITS = 15;

    private static final int SAFE_FLOAT_DIGITS = 6;
    private static final int LARGEST_EXACT_POWER = 22;
    private static final double CLOSE_CALL = 1e-9;
    private static final int LOWEST_PLAIN_EXPONENT = -4;
    private static final int HIGHEST_PLAIN_EXPONENT = 15;

    private FloatText() {}

    public static String of(double value, boolean single) {
        if (Double.isNaN(value)) {
            return "nan";
        }
        String sign = Math.copySign(1, value) < 0 ? "-" : "";
        if (Double.isInfinite(value)) {
            return sign + "inf";
        }
        if (value == 0) {
            return sign + "0.0";
        }
        BigDecimal digits = single ? null : quickly(Math.abs(value));
        return sign + layOut(digits != null ? digits : shortest(Math.abs(value), single));
    }

    /**
     * Finds the digits of an everyday double from its exact product with a power of ten, which has 17 whole digits.
     * Returns null for any other, and for a close call.
     */
    private static @Nullable BigDecimal quickly(double value) {
        int scale = 16 - (int) Math.floor(Math.log10(value));
        double factor = Math.pow(10, scale);
        double high = value * factor;
        if (scale < 0 || scale > LARGEST_EXACT_POWER || high <= 1e16 || high >= 1e17 || isPowerOfTwo(value)) {
            return null;
        }
        double low = Math.fma(value, factor, -high);
        double reach = Math.ulp(value) / 2 * factor;
        for (int unit = 100; unit > 0; unit /= 10) {
            long rest = (long) high % unit;
            double step = Math.rint(((double) rest + low) / unit) * unit;
            double distance = Math.abs((double) rest + low - step);
            if (Math.abs(distance - reach) < CLOSE_CALL || Math.abs(distance - unit / 2.0) < CLOSE_CALL) {
                return null;
            } else if (distance < reach) {
                return BigDecimal.valueOf((long) high - rest + (long) step, scale)
                        .stripTrailingZeros();
            }
        }
        return null;
    }

    private static boolean isPowerOfTwo(double value) {
        return value == Math.scalb(1.0, Math.getExponent(value));
    }

    private static BigDecimal shortest(double value, boolean single) {
        boolean normal = value >= (single ? Float.MIN_NORMAL : Double.MIN_NORMAL);
        int safeDigits = !normal ? 1 : single ? SAFE_FLOAT_DIGITS : SAFE_DOUBLE_DIGITS;
        BigDecimal quick =
                new BigDecimal(single ? Float.toString((float) value) : Double.toString(value)).stripTrailingZeros();
        if (quick.precision() <= safeDigits) {
            return quick;
        }
        BigDecimal exact = new BigDecimal(value);
        for (int digits = safeDigits; ; digits++) {
            BigDecimal nearest = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
            if (readsBack(nearest, value, single)) {
                return nearest.stripTrailingZeros();
            }
            // A power of two owns more room above it than below.
            BigDecimal above = nearest.add(nearest.ulp());
            if (isPowerOfTwo(value) && readsBack(above, value, single)) {
                return above.stripTrailingZeros();
            }
        }
    }

    private static boolean readsBack(BigDecimal decimal, double value, boolean single) {
        String text = decimal.toString();
        return value == (single ? Float.parseFloat(text) : Double.parseDouble(text));
    }

    private static String layOut(BigDecimal decimal) {
        int exponent = decimal.precision() - decimal.scale() - 1;
        if (exponent >= LOWEST_PLAIN_EXPONENT && exponent <= HIGHEST_PLAIN_EXPONENT) {
            return decimal.toPlainString() + (decimal.scale() <= 0 ? ".0" : "");
        }
        return decimal.scaleByPowerOfTen(-exponent).toPlainString()
                + (exponent < 0 ? "e-" : "e+")
                + (Math.abs(exponent) < 10 ? "0" : "")
                + Math.abs(exponent);
    }
}
