package dev.leastwise.driver.expr.value;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.type.Promotion;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Exact arithmetic on integers and decimals. What does not fit is an ArithmeticException. */
public final class Decimals {
    /** Far more digits than any count has, and few enough that no operation on them takes long. */
    public static final int MOST_DIGITS = 2000;

    /** Every integer of smaller magnitude is a double. */
    public static final long EXACT_DOUBLES = 1L << 53;

    private static final long[] POWERS = new long[SqlType.LONG_DIGITS + 1];

    static {
        POWERS[0] = 1;
        for (int i = 1; i < POWERS.length; i++) {
            POWERS[i] = 10 * POWERS[i - 1];
        }
    }

    private Decimals() {}

    public static SqlType type(long precision, int scale) {
        if (precision > MOST_DIGITS) {
            throw new Failure(
                    SqlState.LIMIT_EXCEEDED,
                    "A DECIMAL of " + precision + " digits passes the limit of " + MOST_DIGITS + ". Use DOUBLE.");
        }
        return SqlType.decimal((int) precision, scale);
    }

    /** Returns ten to a power from 0 to {@link SqlType#LONG_DIGITS}. */
    public static long power(int exponent) {
        return POWERS[exponent];
    }

    /** Returns the largest long that a type stores. */
    public static long largest(SqlType type) {
        return switch (type.kind()) {
            case TINYINT -> Byte.MAX_VALUE;
            case SMALLINT -> Short.MAX_VALUE;
            case NULL, BOOLEAN, INTEGER, DATE -> Integer.MAX_VALUE;
            case DECIMAL -> power(type.precision()) - 1;
            default -> Long.MAX_VALUE;
        };
    }

    /** Returns the value that an evaluated cell of an integer or DECIMAL type holds. */
    public static BigDecimal of(Cell cell) {
        return cell.type.storage() == SqlType.Storage.LONG
                ? BigDecimal.valueOf(cell.whole, cell.type.scale())
                : (BigDecimal) cell.object;
    }

    public static long unscaled(BigDecimal value) {
        return value.scaleByPowerOfTen(value.scale()).longValueExact();
    }

    /** Rounds to the scale of {@code type}, without ever spelling out a value such as 1e999999999. */
    public static BigDecimal fit(BigDecimal value, SqlType type) {
        long wholeDigits = (long) value.precision() - value.scale();
        if (value.signum() == 0 || wholeDigits < -type.scale()) {
            return BigDecimal.valueOf(0, type.scale());
        }
        int allowed = Promotion.wholeDigits(type);
        if (wholeDigits <= allowed) {
            BigDecimal rounded = value.setScale(type.scale(), RoundingMode.HALF_UP);
            if (rounded.precision() <= allowed + type.scale()) {
                return rounded;
            }
        }
        throw new ArithmeticException();
    }

    /** Divides by a positive number, rounding by FLOOR, CEILING, HALF_UP or DOWN. */
    public static long divide(long value, long divisor, RoundingMode mode) {
        long rest = value % divisor;
        boolean away = switch (mode) {
            case FLOOR -> rest < 0;
            case CEILING -> rest > 0;
            case HALF_UP -> Math.abs(rest) >= divisor - Math.abs(rest);
            default -> false;
        };
        return value / divisor + (away ? Long.signum(rest) : 0);
    }

    /** Returns the double nearest to a decimal that is stored as a long. */
    public static double toDouble(long unscaled, int scale) {
        if (scale == 0) {
            return (double) unscaled;
        }
        return Math.abs(unscaled) < EXACT_DOUBLES
                ? (double) unscaled / (double) POWERS[scale]
                : BigDecimal.valueOf(unscaled, scale).doubleValue();
    }

    /** Rounds to a whole number, with halves away from zero. */
    public static double roundHalfUp(double value) {
        double nearest = Math.rint(value);
        return Math.abs(value - nearest) == 0.5 ? value + Math.copySign(0.5, value) : nearest;
    }
}
