package dev.leastwise.driver.format.csv.value;

import dev.leastwise.driver.format.csv.text.Ascii;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.List;

/** Reads dates, times and timestamps, and holds the last one. For one thread. */
public final class TimeReader {
    /** A year of two digits is in the 1900s from here on, as in POSIX. */
    static final int PIVOT = 69;

    private static final int INVALID = Integer.MIN_VALUE;
    private static final int LONGEST = 64;
    private static final long NANOS = 1_000_000_000L;
    private static final long SECONDS_IN_DAY = 86_400;
    private static final List<String> MONTHS = List.of(
            "january",
            "february",
            "march",
            "april",
            "may",
            "june",
            "july",
            "august",
            "september",
            "october",
            "november",
            "december");
    private static final List<String> WEEKDAYS =
            List.of("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday");
    private static final List<String> ORDINALS = List.of("st", "nd", "rd", "th");
    private static final List<String> UTC_NAMES = List.of("z", "utc", "gmt");

    boolean hasDate;
    boolean hasTime;
    boolean hasZone;
    boolean hasShortYear;

    /** Whether the spelling leaves the order of day and month open. */
    boolean needsOrder;

    private int dayFirst;
    private int monthFirst;
    private int yearFirst;
    private int second;
    private int nano;
    private int offsetSeconds;

    private byte[] bytes = {};
    private int at;
    private int end;

    /** The digits in the number that was read last. */
    private int digits;

    /** Returns whether a cell is a time, or a date in some order with or without a time. */
    public boolean parse(byte[] text, int from, int to) {
        if (to - from < "0:00".length() || to - from > LONGEST) {
            return false;
        }
        bytes = text;
        at = from;
        end = to;
        hasZone = false;
        hasShortYear = false;
        needsOrder = false;
        second = 0;
        nano = 0;
        offsetSeconds = 0;
        hasDate = text[from + 1] != ':' && text[from + 2] != ':';
        if (!hasDate) {
            hasTime = true;
            return readTime() && at == end;
        }
        if (!readDate() || (dayFirst == INVALID && monthFirst == INVALID && yearFirst == INVALID)) {
            return false;
        }
        hasTime = at < end;
        return !hasTime || ((accept('T') || skipGap()) && readTime() && (at == end || readZone()) && at == end);
    }

    boolean isValid(DateOrder order) {
        return epochDay(order) != INVALID;
    }

    int epochDay(DateOrder order) {
        return order == DateOrder.DMY ? dayFirst : order == DateOrder.MDY ? monthFirst : yearFirst;
    }

    long nanoOfDay() {
        return second * NANOS + nano;
    }

    boolean needsNanos() {
        return nano % 1000 != 0;
    }

    /** Returns whether the date lies outside the 292 years around 1970 that a long counts in nanoseconds. */
    boolean overflowsNanos() {
        int day = Math.max(dayFirst, Math.max(monthFirst, yearFirst));
        return Math.abs(day) > Long.MAX_VALUE / NANOS / SECONDS_IN_DAY - 366;
    }

    /** Returns the microseconds or nanoseconds since 1970. */
    long sinceEpoch(DateOrder order, boolean nanos) {
        long seconds = epochDay(order) * SECONDS_IN_DAY + second - offsetSeconds;
        return nanos ? seconds * NANOS + nano : seconds * 1_000_000 + nano / 1000;
    }

    private boolean readDate() {
        if (Ascii.isLetter(peek()) && name(WEEKDAYS) > 0) {
            skipGap();
        }
        if (Ascii.isLetter(peek())) {
            int month = name(MONTHS);
            skipSeparator();
            int day = dayNumber();
            return skipSeparator() && setDate(year(), month, day);
        }
        int first = number();
        int firstDigits = digits;
        if (firstDigits != 4 && (firstDigits == 0 || firstDigits > 2)) {
            return false;
        }
        int separator = peek();
        if ((separator == '-' || separator == '/' || separator == '.')
                && at + 1 < end
                && Ascii.isDigit(bytes[at + 1])) {
            at++;
            return readNumericDate(first, firstDigits, separator);
        }
        word(ORDINALS);
        skipSeparator();
        int month = name(MONTHS);
        skipSeparator();
        return firstDigits == 4 ? setDate(first, month, dayNumber()) : setDate(year(), month, first);
    }

    private boolean readNumericDate(int first, int firstDigits, int separator) {
        int middle = number();
        int middleDigits = digits;
        if (middleDigits > 2 || !accept(separator)) {
            return false;
        }
        if (firstDigits == 4) {
            int day = number();
            return digits <= 2 && setDate(first, middle, day);
        }
        int year = year();
        // 1.2.10 is a version.
        if (hasShortYear && separator == '.' && firstDigits + middleDigits < 4) {
            return false;
        }
        needsOrder = true;
        dayFirst = epochDay(year, middle, first);
        monthFirst = epochDay(year, first, middle);
        yearFirst = hasShortYear && firstDigits == 2 ? epochDay(fullYear(first), middle, year % 100) : INVALID;
        return true;
    }

    private boolean setDate(int year, int month, int day) {
        dayFirst = epochDay(year, month, day);
        monthFirst = dayFirst;
        yearFirst = dayFirst;
        return true;
    }

    private static int epochDay(int year, int month, int day) {
        boolean valid = year >= 1 && month >= 1 && month <= 12 && day >= 1;
        return valid && (day <= 28 || day <= Month.of(month).length(Year.isLeap(year)))
                ? (int) LocalDate.of(year, month, day).toEpochDay()
                : INVALID;
    }

    private int year() {
        int year = number();
        hasShortYear = digits == 2;
        return hasShortYear ? fullYear(year) : digits == 4 ? year : 0;
    }

    private static int fullYear(int twoDigits) {
        return twoDigits + (twoDigits >= PIVOT ? 1900 : 2000);
    }

    private int dayNumber() {
        int day = number();
        word(ORDINALS);
        return digits <= 2 ? day : 0;
    }

    private boolean readTime() {
        int hour = number();
        if (digits == 0 || digits > 2 || !accept(':')) {
            return false;
        }
        int minute = sixtieths();
        int seconds = 0;
        if (accept(':')) {
            seconds = sixtieths();
            if ((accept('.') || accept(',')) && !readFraction()) {
                return false;
            }
        }
        hour = at < end ? onFullClock(hour) : hour;
        second = 3600 * hour + 60 * minute + seconds;
        return hour >= 0 && hour < 24 && minute >= 0 && seconds >= 0;
    }

    private boolean readFraction() {
        nano = number();
        for (int place = digits; place < 9; place++) {
            nano *= 10;
        }
        return digits > 0;
    }

    /** Applies AM or PM if one follows. Returns -1 for an hour that cannot have one. */
    private int onFullClock(int hour) {
        int before = at;
        skipSpaces();
        int half = peek() | 0x20;
        if ((half == 'a' || half == 'p') && at + 1 < end && (bytes[at + 1] | 0x20) == 'm') {
            at += 2;
            return hour < 1 || hour > 12 ? -1 : hour % 12 + (half == 'p' ? 12 : 0);
        }
        at = before;
        return hour;
    }

    private boolean readZone() {
        hasZone = true;
        skipSpaces();
        if (word(UTC_NAMES) && at == end) {
            return true;
        }
        int sign = accept('+') ? 1 : accept('-') ? -1 : 0;
        int hours = number();
        int minutes = 0;
        if (digits == 4) {
            minutes = hours % 100;
            hours /= 100;
        } else if (digits == 0 || digits > 2) {
            return false;
        } else if (accept(':')) {
            minutes = sixtieths();
        }
        offsetSeconds = sign * (3600 * hours + 60 * minutes);
        return sign != 0 && hours <= 18 && minutes >= 0 && minutes < 60;
    }

    /** Reads two digits below 60, or returns -1. */
    private int sixtieths() {
        int value = number();
        return digits == 2 && value < 60 ? value : -1;
    }

    /** Reads up to nine digits. */
    private int number() {
        int from = at;
        int limit = Math.min(end, from + 9);
        int value = 0;
        int place = from;
        for (; place < limit && Ascii.isDigit(bytes[place]); place++) {
            value = 10 * value + (bytes[place] - '0');
        }
        at = place;
        digits = place - from;
        return value;
    }

    /** Reads one of {@code names}, or its first three letters or more. Returns its place counting from 1, or 0. */
    private int name(List<String> names) {
        int to = lettersEnd();
        for (int i = 0; to - at >= 3 && i < names.size(); i++) {
            if (Ascii.abbreviates(bytes, at, to, names.get(i))) {
                at = to;
                return i + 1;
            }
        }
        return 0;
    }

    private boolean word(List<String> words) {
        int to = lettersEnd();
        for (int i = 0; to > at && i < words.size(); i++) {
            if (Ascii.spells(bytes, at, to, words.get(i))) {
                at = to;
                return true;
            }
        }
        return false;
    }

    private int lettersEnd() {
        int to = at;
        while (to < end && Ascii.isLetter(bytes[to])) {
            to++;
        }
        return to;
    }

    private boolean skipSeparator() {
        boolean mark = accept('-') || accept('/') || accept('.');
        return skipGap() || mark;
    }

    private boolean skipGap() {
        int from = at;
        accept(',');
        skipSpaces();
        return at > from;
    }

    /** Skips spaces, and the narrow one that newer locale data puts before AM and PM. */
    private void skipSpaces() {
        while (peek() == ' ') {
            at++;
        }
        if (at + 2 < end && bytes[at] == (byte) 0xE2 && bytes[at + 1] == (byte) 0x80 && bytes[at + 2] == (byte) 0xAF) {
            at += 3;
        }
    }

    private boolean accept(int character) {
        boolean found = peek() == character;
        at += found ? 1 : 0;
        return found;
    }

    private int peek() {
        return at < end ? bytes[at] : 0;
    }
}
