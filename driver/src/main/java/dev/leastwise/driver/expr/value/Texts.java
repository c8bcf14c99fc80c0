package dev.leastwise.driver.expr.value;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.type.Bytes;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Operations on text, which count code points rather than chars. */
public final class Texts {
    /** The most chars in a computed value. */
    static final int LONGEST = Limits.CSV_FIELD_BYTES;

    private static final Pattern GRAPHEME = Pattern.compile("\\X");
    private static final int LONGEST_QUOTED = 60;
    private static final int SHARP_S = 0xDF;
    private static final int CAPITAL_SHARP_S = 0x1E9E;

    private Texts() {}

    /** Returns a user's value, shortened for a message. */
    public static String quote(String text) {
        return "'" + (text.length() > LONGEST_QUOTED ? text.substring(0, LONGEST_QUOTED) + "..." : text) + "'";
    }

    public static Failure unreadable(String text, Object wanted) {
        return new Failure(
                SqlState.BAD_CONVERSION,
                "Cannot read " + quote(text) + " as " + wanted + ". TRY_CAST gives NULL for such text.");
    }

    public static int checkLength(long length) {
        if (length > LONGEST) {
            throw new Failure(
                    SqlState.LIMIT_EXCEEDED,
                    "A computed text would pass the limit of " + LONGEST + " characters. Make it shorter.");
        }
        return (int) length;
    }

    /** Returns the bytes of a VARCHAR or VARBINARY. */
    public static byte[] bytes(Object stored) {
        return stored instanceof Bytes binary ? binary.array() : ((String) stored).getBytes(StandardCharsets.UTF_8);
    }

    /** Reads UTF-8. Where the bytes are not that, {@code onError} says what to do: strict, replace or ignore. */
    public static String decode(byte[] bytes, String onError) {
        CodingErrorAction action = switch (Names.fold(onError)) {
            case "strict" -> CodingErrorAction.REPORT;
            case "replace" -> CodingErrorAction.REPLACE;
            case "ignore" -> CodingErrorAction.IGNORE;
            default ->
                throw new Failure(
                        SqlState.BAD_ARGUMENT,
                        "DECODE takes 'strict', 'replace' or 'ignore', not " + quote(onError) + ".");
        };
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .onMalformedInput(action)
                    .replaceWith("?")
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            throw new Failure(
                    SqlState.BAD_CONVERSION,
                    "DECODE is given bytes that are not UTF-8. Write DECODE(x, 'replace').",
                    e);
        }
    }

    public static int length(String text) {
        return text.codePointCount(0, text.length());
    }

    public static String lower(String text) {
        return map(text, Character::toLowerCase);
    }

    public static String upper(String text) {
        return map(text, c -> c == SHARP_S ? CAPITAL_SHARP_S : Character.toUpperCase(c));
    }

    /** Keeps accents with their letters. */
    public static String reverse(String text) {
        if (text.chars().allMatch(c -> c < 0x80)) {
            return new StringBuilder(text).reverse().toString();
        }
        char[] reversed = new char[text.length()];
        for (Matcher grapheme = GRAPHEME.matcher(text); grapheme.find(); ) {
            text.getChars(grapheme.start(), grapheme.end(), reversed, text.length() - grapheme.end());
        }
        return new String(reversed);
    }

    public static String trim(String text, IntPredicate unwanted, boolean leading, boolean trailing) {
        int from = 0;
        int to = text.length();
        while (leading && from < to && unwanted.test(text.codePointAt(from))) {
            from += Character.charCount(text.codePointAt(from));
        }
        while (trailing && from < to && unwanted.test(text.codePointBefore(to))) {
            to -= Character.charCount(text.codePointBefore(to));
        }
        return text.substring(from, to);
    }

    /** A negative position counts from the end, and a negative count takes what comes before the position. */
    public static String substring(String text, long position, long count) {
        long start = position < 0 ? length(text) + tame(position) : tame(position) - 1;
        long end = count == Long.MAX_VALUE ? count : start + tame(count);
        return slice(text, Math.min(start, end), Math.max(start, end));
    }

    public static String left(String text, long count) {
        return slice(text, 0, count < 0 ? length(text) + count : count);
    }

    public static String right(String text, long count) {
        return slice(text, count < 0 ? -tame(count) : length(text) - count, Long.MAX_VALUE);
    }

    public static String replace(String text, String target, String replacement) {
        if (target.isEmpty()) {
            return text;
        }
        StringBuilder result = new StringBuilder();
        int copied = 0;
        for (int at = TextSearch.indexOf(text, target, 0); at >= 0; at = TextSearch.indexOf(text, target, copied)) {
            checkLength(result.append(text, copied, at).append(replacement).length());
            copied = at + target.length();
        }
        checkLength((long) result.length() + text.length() - copied);
        return copied == 0 ? text : result.append(text, copied, text.length()).toString();
    }

    public static String repeat(String text, long count) {
        int times = (int) Math.max(0, Math.min(count, Integer.MAX_VALUE));
        checkLength((long) text.length() * times);
        return text.repeat(times);
    }

    public static String pad(String text, long width, String filler, boolean leading) {
        int missing = checkLength(Math.max(0, width)) - length(text);
        if (missing <= 0) {
            return slice(text, 0, width);
        } else if (filler.isEmpty()) {
            throw new Failure(SqlState.BAD_ARGUMENT, "LPAD and RPAD cannot pad with empty text.");
        }
        String padding = filler.repeat(missing / length(filler)) + slice(filler, 0, missing % length(filler));
        return leading ? padding + text : text + padding;
    }

    /** Returns where {@code needle} first stands at or after {@code start}, counting from 1, or 0 if nowhere. */
    public static int position(String text, String needle, long start) {
        if (start > length(text) + 1L) {
            return 0;
        }
        int found = TextSearch.indexOf(text, needle, text.offsetByCodePoints(0, (int) Math.max(1, start) - 1));
        return found < 0 ? 0 : text.codePointCount(0, found) + 1;
    }

    /** Counts parts from 1, or from -1 at the end. */
    public static String splitPart(String text, String separator, long part) {
        long parts = separator.isEmpty() ? length(text) : occurrences(text, separator) + 1L;
        long index = part < 0 ? parts + part : part - 1;
        if (index < 0 || index >= parts) {
            return "";
        } else if (separator.isEmpty()) {
            return slice(text, index, index + 1);
        }
        int from = 0;
        for (long i = 0; i < index; i++) {
            from = TextSearch.indexOf(text, separator, from) + separator.length();
        }
        int to = TextSearch.indexOf(text, separator, from);
        return text.substring(from, to < 0 ? text.length() : to);
    }

    public static String character(long codePoint) {
        boolean surrogate = codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
        if (codePoint < 0 || codePoint > Character.MAX_CODE_POINT || surrogate) {
            throw new Failure(SqlState.BAD_ARGUMENT, "CHR needs a Unicode code point, and " + codePoint + " is none.");
        }
        return Character.toString((int) codePoint);
    }

    private static int occurrences(String text, String needle) {
        int count = 0;
        for (int at = TextSearch.indexOf(text, needle, 0);
                at >= 0;
                at = TextSearch.indexOf(text, needle, at + needle.length())) {
            count++;
        }
        return count;
    }

    /** Returns the code points that have an index from {@code from} up to {@code to}. */
    private static String slice(String text, long from, long to) {
        int length = length(text);
        int first = (int) Math.max(0, Math.min(from, length));
        int last = (int) Math.max(first, Math.min(to, length));
        if (length == text.length()) {
            return text.substring(first, last);
        }
        int start = text.offsetByCodePoints(0, first);
        return text.substring(start, text.offsetByCodePoints(start, last - first));
    }

    /** Brings a count into a range where sums cannot wrap, far beyond the length of any text. */
    private static long tame(long count) {
        return Math.max(Long.MIN_VALUE / 4, Math.min(count, Long.MAX_VALUE / 4));
    }

    private static String map(String text, IntUnaryOperator change) {
        StringBuilder changed = new StringBuilder(text.length());
        int at = 0;
        while (at < text.length()) {
            int c = text.codePointAt(at);
            changed.appendCodePoint(change.applyAsInt(c));
            at += Character.charCount(c);
        }
        return changed.toString();
    }
}
