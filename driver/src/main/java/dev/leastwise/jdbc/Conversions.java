package dev.leastwise.jdbc;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.UUID;

/**
 * JDBC's conversions between Java values, for getters and setters alike. A value is of a class that {@link
 * Values#toJava} gives. A number that is out of the target's range is a failure; only a fraction may be dropped.
 */
final class Conversions {
    private static final int SHOWN_CHARACTERS = 60;

    /** Far above any real number, and low enough that text such as 1e999999999 cannot exhaust the heap. */
    private static final int MOST_DIGITS = 10_000;

    private Conversions() {}

    static boolean toBoolean(Object value) {
        if (value instanceof Boolean truth) {
            return truth;
        }
        if (value instanceof BigDecimal decimal) {
            return decimal.signum() != 0;
        }
        if (value instanceof Number number) {
            return number.doubleValue() != 0;
        }
        return switch (value instanceof String text ? Names.fold(text.strip()) : "") {
            case "true", "t", "yes", "y", "1" -> true;
            case "false", "f", "no", "n", "0" -> false;
            default -> throw cannotConvert(value, "a boolean");
        };
    }

    static long toLong(Object value) {
        if (value instanceof Long || value instanceof Integer) {
            return ((Number) value).longValue();
        }
        BigInteger whole = toBigInteger(value);
        if (whole.bitLength() >= Long.SIZE) {
            throw outOfRange(value, "a long");
        }
        return whole.longValue();
    }

    static int toInt(long value) {
        if (value != (int) value) {
            throw outOfRange(value, "an int");
        }
        return (int) value;
    }

    static short toShort(long value) {
        if (value != (short) value) {
            throw outOfRange(value, "a short");
        }
        return (short) value;
    }

    static byte toByte(long value) {
        if (value != (byte) value) {
            throw outOfRange(value, "a byte");
        }
        return (byte) value;
    }

    static BigInteger toBigInteger(Object value) {
        BigDecimal decimal = toDecimal(value);
        boolean binary = value instanceof Double || value instanceof Float;
        // The shortest decimal form of a large double is not its exact whole value.
        return (binary ? new BigDecimal(((Number) value).doubleValue()) : decimal).toBigInteger();
    }

    static double toDouble(Object value) {
        if (value instanceof Double || value instanceof Float) {
            return ((Number) value).doubleValue();
        }
        return switch (value instanceof String text ? Names.fold(text.strip()) : "") {
            case "nan" -> Double.NaN;
            case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            default -> {
                double real = toDecimal(value).doubleValue();
                if (Double.isInfinite(real)) {
                    throw outOfRange(value, "a double");
                }
                yield real;
            }
        };
    }

    static float toFloat(double value) {
        if (Double.isFinite(value) && Float.isInfinite((float) value)) {
            throw outOfRange(value, "a float");
        }
        return (float) value;
    }

    static BigDecimal toDecimal(Object value) {
        if (value instanceof BigDecimal decimal) {
            return decimal;
        }
        if (value instanceof Boolean truth) {
            return truth ? BigDecimal.ONE : BigDecimal.ZERO;
        }
        if (value instanceof Number || value instanceof String) {
            return parseDecimal(value.toString().strip());
        }
        throw cannotConvert(value, "a number");
    }

    private static BigDecimal parseDecimal(String text) {
        if (text.length() > MOST_DIGITS) {
            throw cannotConvert(text, "a number");
        }
        try {
            BigDecimal decimal = new BigDecimal(text);
            if (Math.abs((long) decimal.scale()) > MOST_DIGITS) {
                throw new Failure(SqlState.OUT_OF_RANGE, "The exponent of " + show(text) + " is too large.");
            }
            return decimal;
        } catch (NumberFormatException e) {
            throw cannotConvert(text, "a number");
        }
    }

    static BigDecimal rescale(BigDecimal value, int scale) {
        if (scale < 0 || scale > MOST_DIGITS) {
            throw new Failure(
                    SqlState.BAD_ARGUMENT, "The scale is " + scale + ", but must be from 0 to " + MOST_DIGITS + ".");
        }
        return value.setScale(scale, RoundingMode.HALF_UP);
    }

    static byte[] toBytes(Object value) {
        if (value instanceof byte[] bytes) {
            return bytes.clone();
        }
        if (value instanceof String text) {
            return text.getBytes(StandardCharsets.UTF_8);
        }
        throw cannotConvert(value, "bytes");
    }

    static UUID toUuid(Object value) {
        try {
            return UUID.fromString(value.toString().strip());
        } catch (IllegalArgumentException e) {
            throw cannotConvert(value, "a UUID");
        }
    }

    static URL toUrl(Object value) {
        try {
            return URI.create(value.toString().strip()).toURL();
        } catch (IllegalArgumentException | MalformedURLException e) {
            throw cannotConvert(value, "a URL");
        }
    }

    static Failure cannotConvert(Object value, String target) {
        return new Failure(SqlState.BAD_CONVERSION, "Cannot convert " + show(value) + " to " + target + ".");
    }

    private static Failure outOfRange(Object value, String target) {
        return new Failure(
                SqlState.OUT_OF_RANGE,
                show(value) + " does not fit in " + target + ". Use a wider type, such as BigDecimal.");
    }

    private static String show(Object value) {
        if (value instanceof byte[]) {
            return "binary data";
        }
        String text = value.toString();
        String shown = text.length() > SHOWN_CHARACTERS ? text.substring(0, SHOWN_CHARACTERS) + "..." : text;
        return value instanceof String ? "'" + shown + "'" : shown;
    }
}
