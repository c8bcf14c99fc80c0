package dev.leastwise.driver.expr.value;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.List;

/** A format of STRFTIME and STRPTIME, such as {@code %d/%m/%Y}. Names are English, whatever the locale. */
public final class DatePattern {
    private static final String SPECIFIERS = "aAbBhdfgGHIjmMnpSuUVwWyYzZ";
    private static final int SHORT_NAME = 3;

    /** Two-digit years from this one on are in the 1900s. */
    private static final int CENTURY_PIVOT = 69;

    /** A character that stands for itself, or else a specifier. */
    private record Token(char symbol, boolean literal, boolean padded) {}

    private final String format;
    private final List<Token> tokens = new ArrayList<>();

    public DatePattern(String format) {
        this.format = format;
        add(format);
    }

    private void add(String text) {
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at++);
            if (c != '%') {
                tokens.add(new Token(c, true, false));
                continue;
            }
            boolean padded = !text.startsWith("-", at);
            at += padded ? 0 : 1;
            char specifier = at < text.length() ? text.charAt(at++) : ' ';
            switch (specifier) {
                case 'c' -> add("%x %X");
                case 'x', 'F' -> add("%Y-%m-%d");
                case 'X', 'T' -> add("%H:%M:%S");
                default -> {
                    if (specifier != '%' && SPECIFIERS.indexOf(specifier) < 0) {
                        throw unknown(specifier);
                    }
                    tokens.add(new Token(specifier, specifier == '%', padded));
                }
            }
        }
    }

    /** Returns the English name of a month or a day. */
    public static String title(Enum<?> constant) {
        return constant.name().charAt(0) + Names.fold(constant.name().substring(1));
    }

    public boolean hasOffset() {
        return tokens.stream().anyMatch(token -> !token.literal() && token.symbol() == 'z');
    }

    public String print(LocalDateTime time) {
        StringBuilder text = new StringBuilder();
        for (Token token : tokens) {
            text.append(token.literal() ? String.valueOf(token.symbol()) : print(token, time));
            Texts.checkLength(text.length());
        }
        return text.toString();
    }

    private static String print(Token token, LocalDateTime time) {
        int weekday = time.getDayOfWeek().getValue();
        return switch (token.symbol()) {
            case 'a' -> title(time.getDayOfWeek()).substring(0, SHORT_NAME);
            case 'A' -> title(time.getDayOfWeek());
            case 'b', 'h' -> title(time.getMonth()).substring(0, SHORT_NAME);
            case 'B' -> title(time.getMonth());
            case 'd' -> digits(token, time.getDayOfMonth());
            case 'f' -> digits(token, time.getNano() / Moments.NANOS_PER_MICRO);
            case 'g' -> digits(token, time.getNano() / Moments.NANOS_PER_MILLI);
            case 'G' -> digits(token, time.get(IsoFields.WEEK_BASED_YEAR));
            case 'H' -> digits(token, time.getHour());
            case 'I' -> digits(token, (time.getHour() + 11) % 12 + 1);
            case 'j' -> digits(token, time.getDayOfYear());
            case 'm' -> digits(token, time.getMonthValue());
            case 'M' -> digits(token, time.getMinute());
            case 'n' -> digits(token, time.getNano());
            case 'p' -> time.getHour() < 12 ? "AM" : "PM";
            case 'S' -> digits(token, time.getSecond());
            case 'u' -> digits(token, weekday);
            case 'U' -> digits(token, (time.getDayOfYear() + 6 - weekday % 7) / 7);
            case 'V' -> digits(token, time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR));
            case 'w' -> digits(token, weekday % 7);
            case 'W' -> digits(token, (time.getDayOfYear() + 7 - weekday) / 7);
            case 'y' -> digits(token, Math.abs(time.getYear()) % 100);
            case 'Y' -> digits(token, time.getYear());
            case 'z' -> "+00";
            default -> "";
        };
    }

    private static String digits(Token token, long value) {
        String digits = Long.toString(value);
        int missing = token.padded() && value >= 0 ? width(token.symbol()) - digits.length() : 0;
        return "0".repeat(Math.max(0, missing)) + digits;
    }

    private static int width(char specifier) {
        return switch (specifier) {
            case 'u', 'w' -> 1;
            case 'g', 'j' -> 3;
            case 'G', 'Y' -> 4;
            case 'f' -> 6;
            case 'n' -> 9;
            default -> 2;
        };
    }

    /** Returns the time in UTC. Fields that the format lacks are those of 1900-01-01 00:00. */
    public LocalDateTime parse(String text) {
        try {
            return new Reading(new TextScanner(text)).time();
        } catch (DateTimeException e) {
            throw new Failure(
                    SqlState.BAD_DATE_TIME,
                    Texts.quote(text) + " does not fit the format " + Texts.quote(format) + ": " + e.getMessage() + ".",
                    e);
        }
    }

    private Failure unknown(char specifier) {
        return new Failure(
                SqlState.BAD_ARGUMENT,
                "%" + specifier + " cannot be used in the format " + Texts.quote(format)
                        + ". Write it like '%Y-%m-%d %H:%M:%S'.");
    }

    private final class Reading {
        private final TextScanner in;
        private int year = 1900;
        private int month = 1;
        private int day = 1;
        private int dayOfYear = -1;
        private int hour;
        private int minute;
        private int second;
        private int nano;
        private int halfDay = -1;
        private ZoneOffset offset = ZoneOffset.UTC;

        Reading(TextScanner in) {
            this.in = in;
        }

        LocalDateTime time() {
            in.skipSpaces();
            for (Token token : tokens) {
                if (!token.literal()) {
                    read(token.symbol());
                } else if (Character.isWhitespace(token.symbol())) {
                    in.skipSpaces();
                } else {
                    in.require(in.accept(String.valueOf(token.symbol())));
                }
            }
            in.skipSpaces();
            in.require(in.atEnd() && (halfDay < 0 || hour <= 12));
            LocalDate date = dayOfYear < 0 ? LocalDate.of(year, month, day) : LocalDate.ofYearDay(year, dayOfYear);
            int hourOfDay = halfDay < 0 ? hour : hour % 12 + 12 * halfDay;
            return MomentText.inUtc(date.atTime(hourOfDay, minute, second, nano), offset);
        }

        private void read(char specifier) {
            int width = width(specifier);
            switch (specifier) {
                case 'a', 'A' -> name(DayOfWeek.values());
                case 'b', 'B', 'h' -> month = name(Month.values());
                case 'd' -> day = in.number(width);
                case 'f', 'g', 'n' -> nano = in.fraction(width);
                case 'H', 'I' -> hour = in.number(width);
                case 'j' -> dayOfYear = in.number(width);
                case 'm' -> month = in.number(width);
                case 'M' -> minute = in.number(width);
                case 'p' -> {
                    halfDay = in.accept("PM") ? 1 : 0;
                    in.require(halfDay == 1 || in.accept("AM"));
                }
                case 'S' -> second = in.number(width);
                case 'y' -> year = 1900 + CENTURY_PIVOT + Math.floorMod(in.number(width) - CENTURY_PIVOT, 100);
                case 'Y' -> year = in.number(width);
                case 'z' -> offset = in.offset();
                default -> throw unknown(specifier);
            }
        }

        /** Reads a whole or a short name, and returns its number from 1. */
        private int name(Enum<?>[] constants) {
            for (int i = 0; i < constants.length; i++) {
                String name = constants[i].name();
                if (in.accept(name) || in.accept(name.substring(0, SHORT_NAME))) {
                    return i + 1;
                }
            }
            throw new DateTimeException("A name is missing");
        }
    }
}
