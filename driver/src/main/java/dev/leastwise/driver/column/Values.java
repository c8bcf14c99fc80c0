package dev.leastwise.driver.column;

import dev.leastwise.driver.type.Bytes;
import dev.leastwise.driver.type.FloatText;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Converts, compares and prints values in stored form (see {@link Cell#stored}). */
public final class Values {
    private static final long NANOS_PER_SECOND = 1_000_000_000L;
    private static final long MICROS_PER_SECOND = 1_000_000L;

    private static final int BYTES_PER_OBJECT = 64;

    private Values() {}

    /**
     * Returns the Java value: Boolean, Integer (up to INTEGER), Long, BigDecimal, Float, Double, String, byte[],
     * LocalDate, LocalTime, LocalDateTime or OffsetDateTime in UTC.
     */
    public static Object toJava(SqlType type, Object stored) {
        return switch (type.kind()) {
            case NULL, BIGINT, DOUBLE, VARCHAR -> stored;
            case BOOLEAN -> Boolean.valueOf((Long) stored != 0);
            case TINYINT, SMALLINT, INTEGER -> Integer.valueOf(((Long) stored).intValue());
            case DECIMAL -> toDecimal(type, stored);
            case REAL -> Float.valueOf(((Double) stored).floatValue());
            case VARBINARY -> ((Bytes) stored).array().clone();
            case DATE -> LocalDate.ofEpochDay((Long) stored);
            case TIME -> toTime((Long) stored);
            case TIMESTAMP -> toDateTime(type, (Long) stored);
            case TIMESTAMP_TZ -> toDateTime(type, (Long) stored).atOffset(ZoneOffset.UTC);
        };
    }

    /** Returns the text that {@code CAST(value AS VARCHAR)} gives. */
    public static String toText(SqlType type, Object stored) {
        return switch (type.kind()) {
            case NULL, TINYINT, SMALLINT, INTEGER, BIGINT, VARCHAR -> stored.toString();
            case BOOLEAN -> (Long) stored != 0 ? "true" : "false";
            case DECIMAL -> toDecimal(type, stored).toPlainString();
            case REAL -> FloatText.of((Double) stored, true);
            case DOUBLE -> FloatText.of((Double) stored, false);
            case VARBINARY -> binaryText(((Bytes) stored).array());
            case DATE -> dateText(LocalDate.ofEpochDay((Long) stored));
            case TIME -> timeText((Long) stored);
            case TIMESTAMP -> timestampText(toDateTime(type, (Long) stored));
            case TIMESTAMP_TZ -> timestampText(toDateTime(type, (Long) stored)) + "+00";
        };
    }

    /** Orders two values of one type: text by code point, NaN above every number, and the two zeros as equal. */
    public static int compare(Object left, Object right) {
        if (left instanceof Long whole) {
            return Long.compare(whole, (Long) right);
        } else if (left instanceof Double real) {
            return compareDoubles(real, (Double) right);
        } else if (left instanceof String text) {
            return compareText(text, (String) right);
        } else if (left instanceof BigDecimal decimal) {
            return decimal.compareTo((BigDecimal) right);
        }
        return ((Bytes) left).compareTo((Bytes) right);
    }

    /** Orders doubles as {@link #compare} does. */
    public static int compareDoubles(double left, double right) {
        return left == right ? 0 : Double.compare(left, right);
    }

    /** Orders the values that two cells of one type have just evaluated to. */
    public static int compare(Cell left, Cell right) {
        return switch (left.storage) {
            case LONG -> Long.compare(left.whole, right.whole);
            case DOUBLE -> compareDoubles(left.real, right.real);
            case OBJECT -> compare(left.object, right.object);
        };
    }

    /** Returns a long that orders and equates doubles as {@link #compare} does. */
    public static long orderKey(double value) {
        long bits = Double.doubleToLongBits(value + 0.0);
        return bits ^ (bits >> 63 >>> 1);
    }

    /** Returns the double that has an {@link #orderKey}. */
    public static double fromOrderKey(long key) {
        return Double.longBitsToDouble(key ^ (key >> 63 >>> 1));
    }

    /** Returns about how much memory it takes to keep a value in stored form, with a reference to it. */
    public static long bytesOf(@Nullable Object stored) {
        if (stored instanceof String text) {
            return BYTES_PER_OBJECT + (long) Character.BYTES * text.length();
        }
        return BYTES_PER_OBJECT + (stored instanceof Bytes binary ? binary.array().length : 0L);
    }

    /** Returns an integer or a DECIMAL as a BigDecimal. */
    public static BigDecimal toDecimal(SqlType type, Object stored) {
        return stored instanceof Long unscaled ? BigDecimal.valueOf(unscaled, type.scale()) : (BigDecimal) stored;
    }

    /** Returns how many units of a timestamp type make a second. */
    public static long ticksPerSecond(SqlType type) {
        return type.scale() == SqlType.TIMESTAMP.scale() ? MICROS_PER_SECOND : NANOS_PER_SECOND;
    }

    /** Returns a timestamp as the clock in UTC shows it. */
    public static LocalDateTime toDateTime(SqlType type, long ticks) {
        long perSecond = ticksPerSecond(type);
        int nanos = (int) (Math.floorMod(ticks, perSecond) * (NANOS_PER_SECOND / perSecond));
        return LocalDateTime.ofEpochSecond(Math.floorDiv(ticks, perSecond), nanos, ZoneOffset.UTC);
    }

    /** A file may hold 24:00:00, which Java lacks. */
    private static LocalTime toTime(long nanos) {
        return LocalTime.ofNanoOfDay(Math.min(nanos, LocalTime.MAX.toNanoOfDay()));
    }

    private static int compareText(String left, String right) {
        int shared = Math.min(left.length(), right.length());
        for (int i = 0; i < shared; i++) {
            char a = left.charAt(i);
            char b = right.charAt(i);
            if (a != b) {
                // A surrogate belongs to a code point above every char.
                boolean surrogate = Character.isSurrogate(a);
                return surrogate == Character.isSurrogate(b) ? a - b : surrogate ? 1 : -1;
            }
        }
        return left.length() - right.length();
    }

    private static String binaryText(byte[] bytes) {
        StringBuilder text = new StringBuilder();
        HexFormat hex = HexFormat.of().withUpperCase();
        for (byte b : bytes) {
            if (b >= ' ' && b <= '~' && b != '\\' && b != '\'' && b != '"') {
                text.append((char) b);
            } else {
                hex.toHexDigits(text.append("\\x"), b);
            }
        }
        return text.toString();
    }

    private static String timestampText(LocalDateTime time) {
        return dateText(time.toLocalDate()) + " " + timeText(time.toLocalTime().toNanoOfDay());
    }

    private static String dateText(LocalDate date) {
        int year = date.getYear();
        StringBuilder text = new StringBuilder();
        pad(text, year > 0 ? year : 1 - year, 4).append('-');
        pad(text, date.getMonthValue(), 2).append('-');
        return pad(text, date.getDayOfMonth(), 2)
                .append(year > 0 ? "" : " (BC)")
                .toString();
    }

    private static String timeText(long nanos) {
        long seconds = nanos / NANOS_PER_SECOND;
        StringBuilder text = new StringBuilder();
        pad(text, seconds / 3600, 2).append(':');
        pad(text, seconds / 60 % 60, 2).append(':');
        pad(text, seconds % 60, 2);
        if (nanos % NANOS_PER_SECOND != 0) {
            pad(text.append('.'), nanos % NANOS_PER_SECOND, 9);
            while (text.charAt(text.length() - 1) == '0') {
                text.setLength(text.length() - 1);
            }
        }
        return text.toString();
    }

    private static StringBuilder pad(StringBuilder text, long number, int width) {
        String digits = Long.toString(number);
        return text.append("0".repeat(Math.max(0, width - digits.length()))).append(digits);
    }
}
