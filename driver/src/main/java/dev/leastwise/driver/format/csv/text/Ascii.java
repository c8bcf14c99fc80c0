package dev.leastwise.driver.format.csv.text;

/** Tests on ASCII bytes. */
public final class Ascii {
    private Ascii() {}

    public static boolean isDigit(int b) {
        return b >= '0' && b <= '9';
    }

    public static boolean isLetter(int b) {
        return (b | 0x20) >= 'a' && (b | 0x20) <= 'z';
    }

    public static boolean isLineEnd(int b) {
        return b == '\n' || b == '\r';
    }

    /** Returns whether a range spells {@code lowerCase}, in any letter case. */
    public static boolean spells(byte[] bytes, int from, int to, String lowerCase) {
        return to - from == lowerCase.length() && abbreviates(bytes, from, to, lowerCase);
    }

    /** Returns whether a range spells the start of {@code lowerCase}, in any letter case. */
    public static boolean abbreviates(byte[] bytes, int from, int to, String lowerCase) {
        if (to - from > lowerCase.length()) {
            return false;
        }
        for (int at = from; at < to; at++) {
            int b = bytes[at];
            if ((isLetter(b) ? b | 0x20 : b) != lowerCase.charAt(at - from)) {
                return false;
            }
        }
        return true;
    }

    /** Counts LF, CRLF and CR in a range. */
    public static int lineEnds(byte[] bytes, int from, int to) {
        int count = 0;
        for (int at = from; at < to; at++) {
            if (bytes[at] == '\r' || (bytes[at] == '\n' && (at == from || bytes[at - 1] != '\r'))) {
                count++;
            }
        }
        return count;
    }
}
