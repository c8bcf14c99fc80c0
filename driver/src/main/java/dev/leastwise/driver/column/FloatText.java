package dev.leastwise.driver.column;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Prints floating-point numbers with the fewest digits that read back, which JDK 17's own method does not promise. */
final class FloatText {
    /** Decimals of at most this many digits are all different as normal doubles. */
    private static final int SAFE_DOUBLE_DIGITS = 15;

    private static final int SAFE_FLOAT_DIGITS = 6;
    private static final int LOWEST_PLAIN_EXPONENT = -4;
    private static final int HIGHEST_PLAIN_EXPONENT = 15;

    private FloatText() {}

    static String of(double value, boolean single) {
        if (Double.isNaN(value)) {
            return "nan";
        }
        String sign = Math.copySign(1, value) < 0 ? "-" : "";
        if (Double.isInfinite(value)) {
            return sign + "inf";
        }
        return sign + (value == 0 ? "0.0" : layOut(shortest(Math.abs(value), single)));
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
            if (value - Math.scalb(1.0, Math.getExponent(value)) == 0 && readsBack(above, value, single)) {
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
