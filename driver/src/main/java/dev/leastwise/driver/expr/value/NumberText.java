package dev.leastwise.driver.expr.value;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Reads numbers from text, as CAST does. */
public final class NumberText {
    /** Reading a BigDecimal takes time that is quadratic in its length. */
    private static final int LONGEST_EXACT = 2 * Decimals.MOST_DIGITS;

    private NumberText() {}

    /** Returns a decimal number without padding and without underscores between digits, or null if it is none. */
    public static @Nullable String plain(String padded) {
        String text = padded.trim();
        int start = skipSign(text, 0);
        int at = skipDigits(text, start);
        boolean anyDigit = at > start;
        if (text.startsWith(".", at)) {
            int end = skipDigits(text, at + 1);
            anyDigit |= end > at + 1;
            at = end;
        }
        if (text.regionMatches(true, at, "e", 0, 1)) {
            int exponent = skipSign(text, at + 1);
            at = skipDigits(text, exponent);
            anyDigit &= at > exponent;
        }
        return anyDigit && at == text.length() ? text.replace("_", "") : null;
    }

    public static BigDecimal exact(String text, SqlType type) {
        String plain = plain(text);
        try {
            if (text.length() <= LONGEST_EXACT) {
                if (plain != null) {
                    return new BigDecimal(plain);
                }
                String lower = Names.fold(text.trim());
                int radix = lower.startsWith("0x") ? 16 : lower.startsWith("0b") ? 2 : 0;
                if (radix > 0 && type.isInteger() && lower.chars().skip(2).allMatch(HexFormat::isHexDigit)) {
                    return new BigDecimal(new BigInteger(lower.substring(2), radix));
                }
            }
        } catch (NumberFormatException e) {
            throw Texts.unreadable(text, type);
        }
        throw Texts.unreadable(text, type);
    }

    public static double floating(String text, SqlType type) {
        String plain = plain(text);
        if (plain != null) {
            return type.equals(SqlType.REAL) ? Float.parseFloat(plain) : Double.parseDouble(plain);
        }
        return switch (Names.fold(text.trim())) {
            case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            case "nan", "+nan", "-nan" -> Double.NaN;
            default -> throw Texts.unreadable(text, type);
        };
    }

    static boolean isDigit(String text, int at) {
        return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
    }

    private static int skipSign(String text, int at) {
        return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
    }

    private static int skipDigits(String text, int start) {
        int at = start;
        while (isDigit(text, at) || (at > start && text.startsWith("_", at) && isDigit(text, at + 1))) {
            at++;
        }
        return at;
    }
}
