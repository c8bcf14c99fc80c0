package dev.leastwise.driver.format.csv.value;

import dev.leastwise.driver.format.csv.text.Ascii;
import java.nio.charset.StandardCharsets;

/**
 * What the spelling of a column's numbers says on whether they are numbers at all. Only cells that take the slow path
 * are seen, which are all those of a small file or of a sample.
 */
public final class Spellings {
    private static final int ADDRESS_PARTS = 4;
    private static final int LONGEST_ADDRESS = 15;

    /** Versions seldom pass x.40, and prices often end in .50. */
    private static final int MINORS = 4;

    private boolean address;
    private boolean notAddress;

    /** Whether a cell is written as no version or code is, such as -1, 3.05 or 1e-5. */
    private boolean quantity;

    private boolean exponentCode;

    /** For x.1 to x.4, and for x.10 to x.40, a bit for each x that was seen, modulo 64. An x.9 counts as x.1. */
    private final long[] shortMinors = new long[MINORS];

    private final long[] longMinors = new long[MINORS];
    private boolean oneDecimal;
    private boolean trailingZero;

    /** Returns whether every cell is an IPv4 address, such as 192.168.100.200. */
    public boolean areAddresses() {
        return address && !notAddress;
    }

    /** Returns whether some cells are like 12E3, and no cell is plainly a quantity. */
    public boolean haveExponentCodes() {
        return exponentCode && !quantity;
    }

    /** Returns whether cells such as 3.10 stand beside cells such as 3.9, so that the zero is no padding. */
    public boolean haveTellingZeros() {
        return trailingZero && oneDecimal && !quantity;
    }

    /** Returns whether a cell such as 3.10 has a twin, 3.1, or follows 3.9. */
    public boolean haveTwins() {
        boolean twins = false;
        for (int minor = 0; minor < MINORS; minor++) {
            twins |= (shortMinors[minor] & longMinors[minor]) != 0;
        }
        return twins && !quantity;
    }

    /** Adds the cell that {@code number} has just read. */
    void add(NumberReader number, byte[] bytes, int from, int to) {
        if (!notAddress) {
            address = number.grouped && isAddress(bytes, from, to);
            notAddress = !address;
        }
        if (quantity) {
            return;
        } else if (!Ascii.isDigit(bytes[from]) || number.grouped) {
            quantity = true;
        } else if (number.hasExponent) {
            addExponent(bytes, from);
        } else if (number.hasMark) {
            addFraction(bytes, from, to, number.scale());
        }
    }

    void merge(Spellings other) {
        address |= other.address;
        notAddress |= other.notAddress;
        quantity |= other.quantity;
        exponentCode |= other.exponentCode;
        oneDecimal |= other.oneDecimal;
        trailingZero |= other.trailingZero;
        for (int minor = 0; minor < MINORS; minor++) {
            shortMinors[minor] |= other.shortMinors[minor];
            longMinors[minor] |= other.longMinors[minor];
        }
    }

    /** Programs write a mark or a sign, as in 1.0E2 and 1E+02, and people write 1E6 or 5e3. */
    private void addExponent(byte[] bytes, int from) {
        int letter = from;
        while (Ascii.isDigit(bytes[letter])) {
            letter++;
        }
        quantity = !Ascii.isLetter(bytes[letter]) || !Ascii.isDigit(bytes[letter + 1]);
        exponentCode |= letter - from > 1
                ? bytes[letter - 1] != '0' || bytes[letter] == 'E'
                : bytes[letter] == 'E' && bytes[from] != '1';
    }

    private void addFraction(byte[] bytes, int from, int to, int scale) {
        int mark = to - scale - 1;
        quantity = bytes[mark] != '.' || scale == 0 || scale > 2 || (scale == 2 && bytes[mark + 1] == '0');
        if (quantity || (scale == 2 && bytes[to - 1] != '0')) {
            return;
        }
        oneDecimal |= scale == 1;
        trailingZero |= scale == 2;
        int minor = scale == 1 && bytes[mark + 1] == '9' ? 0 : bytes[mark + 1] - '1';
        if (minor >= 0 && minor < MINORS) {
            int major = 0;
            for (int at = from; at < mark; at++) {
                major = (10 * major + bytes[at] - '0') % Long.SIZE;
            }
            long[] seen = scale == 1 ? shortMinors : longMinors;
            seen[minor] |= 1L << major;
        }
    }

    /** Parts such as 001 count only where all four are padded, and the whole is no round sum. */
    private static boolean isAddress(byte[] bytes, int from, int to) {
        if (to - from > LONGEST_ADDRESS || !Ascii.isDigit(bytes[from])) {
            return false;
        }
        String cell = new String(bytes, from, to - from, StandardCharsets.US_ASCII);
        String[] parts = cell.split("\\.", -1);
        boolean padded = cell.length() == LONGEST_ADDRESS && !cell.endsWith(".000.000");
        boolean address = parts.length == ADDRESS_PARTS;
        for (String part : parts) {
            address &= part.length() < 3
                    || (part.length() == 3 && part.compareTo("255") <= 0 && (padded || part.charAt(0) != '0'));
        }
        return address && cell.indexOf(',') < 0;
    }
}
