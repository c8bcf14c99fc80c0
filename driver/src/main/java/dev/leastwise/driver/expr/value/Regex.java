package dev.leastwise.driver.expr.value;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import java.util.Objects;
import java.util.function.Function;

/** A regular expression in RE2's syntax, which matches in time linear in the text. For one thread. */
public final class Regex {
    /** RE2/J spells out counted repeats, and its recursion is as deep as the result is long. */
    private static final int LARGEST = 10_000;

    private static final int COUNT_DIGITS = 4;

    private final Pattern pattern;
    private final boolean global;

    public Regex(String source, String options) {
        int flags = 0;
        String expression = source;
        for (int i = 0; i < options.length(); i++) {
            char option = options.charAt(i);
            switch (option) {
                case 'c' -> flags &= ~Pattern.CASE_INSENSITIVE;
                case 'i' -> flags |= Pattern.CASE_INSENSITIVE;
                case 's' -> flags |= Pattern.DOTALL;
                case 'm', 'n', 'p' -> flags &= ~Pattern.DOTALL;
                case 'l' -> expression = Pattern.quote(source);
                case 'g' -> {}
                default ->
                    throw new Failure(
                            SqlState.BAD_ARGUMENT,
                            "A regular expression has no option " + option + ". Use c, i, l, s or g.");
            }
        }
        checkSize(expression);
        this.global = options.contains("g");
        try {
            this.pattern = Pattern.compile(expression, flags);
        } catch (PatternSyntaxException e) {
            throw new Failure(
                    SqlState.BAD_ARGUMENT,
                    Texts.quote(source) + " is not a regular expression: " + e.getDescription() + ".",
                    e);
        } catch (StackOverflowError e) {
            throw tooLarge(source);
        }
    }

    /** Bounds the size without parsing: a count after a group is taken to repeat everything. */
    private static void checkSize(String expression) {
        double size = expression.length();
        double copies = 1;
        for (int at = expression.indexOf('{'); at > 0; at = expression.indexOf('{', at + 1)) {
            if (size * copies > LARGEST
                    || (expression.startsWith("\\x", at - 2) && !expression.startsWith("\\", at - 3))) {
                continue;
            }
            TextScanner counts = new TextScanner(expression.substring(at + 1));
            int least = counts.atDigit() ? counts.number(COUNT_DIGITS) : 1;
            int most = counts.accept(",") && counts.atDigit() ? counts.number(COUNT_DIGITS) : least;
            if (expression.charAt(at - 1) == ')' || expression.startsWith("\\E", at - 2)) {
                copies *= Math.max(1, most);
            } else {
                size += most;
            }
        }
        if (size * copies > LARGEST) {
            throw tooLarge(expression);
        }
    }

    private static Failure tooLarge(String expression) {
        return new Failure(
                SqlState.LIMIT_EXCEEDED,
                "The regular expression " + Texts.quote(expression) + " is too large: the limit is " + LARGEST
                        + " characters with its repeats spelled out. Shorten it, or use + or * in place of counts.");
    }

    /** A thread with a small stack can run out before the limit on size is reached. */
    private <T> T run(String text, Function<Matcher, T> search) {
        try {
            return search.apply(pattern.matcher(TextSearch.watched(text)));
        } catch (StackOverflowError e) {
            throw tooLarge(pattern.pattern());
        }
    }

    public boolean isIn(String text) {
        return run(text, Matcher::find);
    }

    public boolean isAll(String text) {
        return run(text, Matcher::matches);
    }

    public String extract(String text, long group) {
        if (group < 0) {
            throw new Failure(SqlState.BAD_ARGUMENT, "The group of REGEXP_EXTRACT must not be negative.");
        }
        return run(text, matcher -> group <= matcher.groupCount() && matcher.find() ? group(matcher, (int) group) : "");
    }

    /** In {@code replacement}, a backslash and a digit stand for a group. */
    public String replace(String text, String replacement) {
        return run(text, matcher -> replace(matcher, text, replacement));
    }

    private String replace(Matcher matcher, String text, String replacement) {
        StringBuilder result = new StringBuilder();
        int copied = 0;
        int lastEnd = -1;
        int from = 0;
        while (from <= text.length() && (global || lastEnd < 0) && matcher.find(from)) {
            // An empty match that touches the one before does not count.
            if (matcher.end() > lastEnd) {
                substitute(result.append(text, copied, matcher.start()), replacement, matcher);
                copied = matcher.end();
                lastEnd = copied;
            }
            from = matcher.end();
            if (from == matcher.start()) {
                from += from < text.length() ? Character.charCount(text.codePointAt(from)) : 1;
            }
        }
        return result.append(text, copied, text.length()).toString();
    }

    private static void substitute(StringBuilder result, String replacement, Matcher matcher) {
        int at = 0;
        while (at < replacement.length()) {
            char c = replacement.charAt(at++);
            if (c != '\\') {
                result.append(c);
            } else if (replacement.startsWith("\\", at)) {
                result.append(replacement.charAt(at++));
            } else if (NumberText.isDigit(replacement, at) && replacement.charAt(at) - '0' <= matcher.groupCount()) {
                result.append(group(matcher, replacement.charAt(at++) - '0'));
            } else {
                throw new Failure(
                        SqlState.BAD_ARGUMENT,
                        "In the replacement " + Texts.quote(replacement)
                                + ", a backslash must come before another or before the number of a group.");
            }
            Texts.checkLength(result.length());
        }
    }

    private static String group(Matcher matcher, int group) {
        return Objects.requireNonNullElse(matcher.group(group), "");
    }
}
