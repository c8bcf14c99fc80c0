package dev.leastwise.driver.format.csv.value;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.leastwise.driver.format.csv.text.Ascii;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Reads numbers that are written with one decimal mark, and holds the last one. For one thread. */
public final class NumberReader {
    /** Longer numbers are text. Within this length, one without an exponent is in the range of a double. */
    public static final int LONGEST = 300;

    /** A double keeps any number with this many digits. */
    static final int SAFE_DIGITS = 15;

    /** The powers of ten that a double holds exactly. */
    static final double[] POWERS = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    private static final int PRINTED_DIGITS = 17;
    private static final int PHONE_DIGITS = 8;
    private static final int MINUS_SIGN = 0xE28892;

    /** The signs, and then the spaces that may part one from its number. */
    private static final byte[][] CURRENCY_SIGNS = {
        utf8("$"), utf8("€"), utf8("£"), utf8("¥"), utf8(" "), utf8("\u00a0"), utf8("\u202f")
    };

    private final byte mark;
    private final byte otherMark;
    private final boolean lenient;

    /** The number as Java writes it, without its sign. */
    private final byte[] plain = new byte[LONGEST + 1];

    private int length;
    private boolean negative;

    /** The digits without zeros at the start, or at the end of the fraction; unsigned, and valid up to 19 of them. */
    private long mantissa;

    private int mantissaDigits;
    private int mantissaScale;
    private int wholeDigits;
    private int scale;
    private int exponent;
    private double magnitude;
    private boolean converted;

    boolean grouped;
    boolean hasMark;
    boolean hasExponent;
    boolean finite;

    /** Whether the number has a currency or percent sign, or a minus as accountants write it. */
    public boolean isAmount;

    public boolean isPercentage;

    /** Only a lenient reader takes codes, such as 007 and +4930123456, and amounts, such as $5, 5%, (5) and 5-. */
    public NumberReader(char mark, boolean lenient) {
        this.mark = (byte) mark;
        this.otherMark = (byte) (mark == '.' ? ',' : '.');
        this.lenient = lenient;
    }

    /** Reads a cell that is not empty, and returns whether it is a number. */
    public boolean parse(byte[] bytes, int from, int to) {
        return to - from <= LONGEST && (parseBare(bytes, from, to) || (lenient && parseAmount(bytes, from, to)));
    }

    private boolean parseAmount(byte[] bytes, int start, int end) {
        boolean bracketed = bytes[start] == '(' && bytes[end - 1] == ')';
        int from = bracketed || bytes[start] == '-' ? start + 1 : start;
        int to = bracketed || (from == start && bytes[end - 1] == '-') ? end - 1 : end;
        boolean minus = to - from < end - start;
        boolean percent = to > from && bytes[to - 1] == '%';
        to -= percent ? 1 : 0;
        for (byte[] sign : CURRENCY_SIGNS) {
            int size = sign.length;
            if (to - from > size && Arrays.equals(bytes, from, from + size, sign, 0, size)) {
                from += size;
            } else if (to - from > size && Arrays.equals(bytes, to - size, to, sign, 0, size)) {
                to -= size;
            }
        }
        if (from >= to || !parseBare(bytes, from, to) || !finite || (minus && negative)) {
            return false;
        }
        negative |= minus;
        isAmount = true;
        isPercentage = percent;
        return true;
    }

    private boolean parseBare(byte[] bytes, int from, int to) {
        reset();
        int at = readSign(bytes, from, to);
        if (at < to && Ascii.isLetter(bytes[at])) {
            return readWord(bytes, at, to);
        }
        at = readWhole(bytes, at, to);
        if (at < 0) {
            return false;
        }
        int written = length;
        if (at < to && bytes[at] == mark) {
            at = readFraction(bytes, at + 1, to);
        }
        boolean code = (written > 1 && plain[0] == '0') || (bytes[from] == '+' && !hasMark && written >= PHONE_DIGITS);
        if (written + scale == 0 || (code && !lenient)) {
            return false;
        }
        return at == to || readExponent(bytes, at, to);
    }

    boolean isWhole() {
        return finite && !hasMark && !hasExponent;
    }

    boolean fitsLong() {
        return wholeDigits < 19 || (wholeDigits == 19 && (mantissa >= 0 || (negative && mantissa == Long.MIN_VALUE)));
    }

    /** Returns the digits before the mark. */
    int wholeDigits() {
        return Math.max(0, wholeDigits + exponent);
    }

    /** Returns the digits after the mark. */
    int scale() {
        return Math.max(0, scale - exponent);
    }

    long toLong() {
        return negative ? -mantissa : mantissa;
    }

    public double toDouble() {
        return negative ? -magnitude() : magnitude();
    }

    BigDecimal toDecimal() {
        BigDecimal value = new BigDecimal(new String(plain, 0, length, StandardCharsets.US_ASCII));
        return negative ? value.negate() : value;
    }

    /**
     * Returns whether a double would lose a digit: printed to as many places, it would read differently. A number with
     * an exponent is taken to be a double already.
     */
    boolean isRoundedByDouble() {
        if (hasExponent || mantissaDigits <= SAFE_DIGITS) {
            return false;
        } else if (mantissaDigits > PRINTED_DIGITS || mantissaScale == 0) {
            return mantissaDigits > PRINTED_DIGITS || mantissa > 1L << 53;
        } else if (mantissaScale >= POWERS.length) {
            BigDecimal scaled = new BigDecimal(magnitude()).movePointRight(mantissaScale);
            return Math.abs(scaled.subtract(BigDecimal.valueOf(mantissa)).doubleValue()) > 0.5;
        }
        double power = POWERS[mantissaScale];
        double product = magnitude() * power;
        double lost = Math.fma(magnitude(), power, -product);
        long floor = (long) product;
        return Math.abs((double) (floor - mantissa) + (product - (double) floor) + lost) > 0.5;
    }

    private double magnitude() {
        if (!converted) {
            boolean exact = !hasExponent && mantissaDigits <= SAFE_DIGITS && mantissaScale < POWERS.length;
            magnitude =
                    exact ? (double) mantissa / POWERS[mantissaScale] : JavaDoubleParser.parseDouble(plain, 0, length);
            converted = true;
        }
        return magnitude;
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private void reset() {
        length = 0;
        mantissa = 0;
        mantissaDigits = 0;
        mantissaScale = 0;
        wholeDigits = 0;
        scale = 0;
        exponent = 0;
        converted = false;
        grouped = false;
        hasMark = false;
        hasExponent = false;
        isAmount = false;
        isPercentage = false;
        finite = true;
    }

    private int readSign(byte[] bytes, int from, int to) {
        if (bytes[from] < 0 && packed(bytes, from, to, 3) == MINUS_SIGN) {
            negative = true;
            return from + 3;
        }
        negative = bytes[from] == '-';
        return negative || bytes[from] == '+' ? from + 1 : from;
    }

    private boolean readWord(byte[] bytes, int from, int to) {
        boolean infinite = Ascii.spells(bytes, from, to, "inf") || Ascii.spells(bytes, from, to, "infinity");
        magnitude = infinite ? Double.POSITIVE_INFINITY : Double.NaN;
        converted = true;
        finite = false;
        return infinite || Ascii.spells(bytes, from, to, "nan");
    }

    /** Reads digits, perhaps in groups of three or in India's groups of two. Returns -1 if the groups are wrong. */
    private int readWhole(byte[] bytes, int from, int to) {
        int at = readDigits(bytes, from, to);
        int size = at < to && at > from ? separatorSize(bytes, at, to) : 0;
        if (size > 0) {
            int separator = packed(bytes, at, to, size);
            int first = at - from;
            int inner = 0;
            int group = 0;
            while (packed(bytes, at, to, size) == separator) {
                if (group != 0 && inner != 0 && group != inner) {
                    return -1;
                }
                inner = group;
                int end = readDigits(bytes, at + size, to);
                group = end - at - size;
                at = end;
                if (group == 0) {
                    return -1;
                }
            }
            boolean indian = inner == 2 && separator == ',' && first <= 2;
            if (group != 3 || first > 3 || bytes[from] == '0' || !(inner == 0 || inner == 3 || indian)) {
                return -1;
            }
            grouped = true;
        }
        wholeDigits = mantissaDigits;
        return at;
    }

    /** Returns the bytes in a separator of thousands: the other mark, an apostrophe, or a space of any width. */
    private int separatorSize(byte[] bytes, int at, int to) {
        byte b = bytes[at];
        if (b >= 0) {
            return b == otherMark || b == ' ' || b == '\'' ? 1 : 0;
        }
        int three = packed(bytes, at, to, 3);
        return packed(bytes, at, to, 2) == 0xC2A0
                ? 2
                : three == 0xE280AF || three == 0xE28089 || three == 0xE28099 ? 3 : 0;
    }

    private static int packed(byte[] bytes, int from, int to, int size) {
        int packed = 0;
        for (int at = from; at < from + size; at++) {
            packed = packed << 8 | (at < to ? bytes[at] & 0xFF : 0);
        }
        return packed;
    }

    private int readDigits(byte[] bytes, int from, int to) {
        long value = mantissa;
        int digits = mantissaDigits;
        int written = length;
        int at = from;
        for (; at < to && Ascii.isDigit(bytes[at]); at++) {
            plain[written++] = bytes[at];
            value = 10 * value + (bytes[at] - '0');
            digits += digits > 0 || value != 0 ? 1 : 0;
        }
        mantissa = value;
        mantissaDigits = digits;
        length = written;
        return at;
    }

    private int readFraction(byte[] bytes, int from, int to) {
        hasMark = true;
        plain[length++] = '.';
        int end = from;
        while (end < to && Ascii.isDigit(bytes[end])) {
            end++;
        }
        int significantEnd = end;
        while (significantEnd > from && bytes[significantEnd - 1] == '0') {
            significantEnd--;
        }
        readDigits(bytes, from, significantEnd);
        mantissaScale = significantEnd - from;
        scale = end - from;
        if (length == 1) {
            plain[length++] = '0';
        }
        return end;
    }

    private boolean readExponent(byte[] bytes, int from, int to) {
        int digits = from + 1 < to && (bytes[from + 1] == '-' || bytes[from + 1] == '+') ? from + 2 : from + 1;
        if ((bytes[from] | 0x20) != 'e' || grouped || digits >= to || to - digits > 3) {
            return false;
        }
        for (int at = digits; at < to; at++) {
            if (!Ascii.isDigit(bytes[at])) {
                return false;
            }
            exponent = 10 * exponent + (bytes[at] - '0');
        }
        exponent = bytes[from + 1] == '-' ? -exponent : exponent;
        hasExponent = true;
        System.arraycopy(bytes, from, plain, length, to - from);
        length += to - from;
        return Double.isFinite(magnitude()) && (magnitude() != 0 || mantissaDigits == 0);
    }
}
