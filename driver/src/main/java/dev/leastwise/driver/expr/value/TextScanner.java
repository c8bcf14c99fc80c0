package dev.leastwise.driver.expr.value;

import java.time.DateTimeException;
import java.time.ZoneOffset;

/** Reads the pieces of a date or time from left to right. A piece that is missing is a DateTimeException. */
final class TextScanner {
    private static final int NANO_DIGITS = 9;

    private final String text;
    private int at;

    TextScanner(String text) {
        this.text = text;
    }

    boolean atEnd() {
        return at == text.length();
    }

    boolean atDigit() {
        return NumberText.isDigit(text, at);
    }

    boolean atSign() {
        return text.startsWith("+", at) || text.startsWith("-", at);
    }

    /** Passes {@code word}, in either case, if it comes next. */
    boolean accept(String word) {
        boolean found = text.regionMatches(true, at, word, 0, word.length());
        at += found ? word.length() : 0;
        return found;
    }

    void require(boolean condition) {
        if (!condition) {
            throw new DateTimeException("Unexpected text at position " + (at + 1));
        }
    }

    void skipSpaces() {
        while (!atEnd() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
    }

    /** Reads from one to {@code mostDigits} digits. */
    int number(int mostDigits) {
        require(atDigit());
        int value = 0;
        for (int digits = 0; digits < mostDigits && atDigit(); digits++) {
            value = 10 * value + text.charAt(at++) - '0';
        }
        return value;
    }

    /** Reads up to {@code mostDigits} digits that follow the point of the seconds, and returns nanoseconds. */
    int fraction(int mostDigits) {
        int start = at;
        int value = number(Math.min(mostDigits, NANO_DIGITS));
        int nanos = value * (int) Decimals.power(NANO_DIGITS - (at - start));
        while (at - start < mostDigits && atDigit()) {
            at++;
        }
        return nanos;
    }

    /** Reads Z, or an offset such as +02, -0230 or +02:30. */
    ZoneOffset offset() {
        if (accept("Z")) {
            return ZoneOffset.UTC;
        }
        int sign = accept("-") ? -1 : 1;
        require(sign < 0 || accept("+"));
        int hours = number(2);
        int minutes = accept(":") || atDigit() ? number(2) : 0;
        int seconds = accept(":") ? number(2) : 0;
        return ZoneOffset.ofHoursMinutesSeconds(sign * hours, sign * minutes, sign * seconds);
    }

    String rest() {
        String rest = text.substring(at);
        at = text.length();
        return rest;
    }
}
