package dev.leastwise.driver.expr;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.leastwise.driver.base.Failure;
import dev.leastwise.driver.base.SqlState;
import java.util.Objects;

/** A regular expression in RE2's syntax, which matches in time linear in the text. For one thread. */
final class Regex {
    private final Pattern pattern;
    private final boolean global;

    Regex(String source, String options) {
        int flags = 0;
        String expression = source;
        for (char option : options.toCharArray()) {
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
        RegexLimits.check(expression, (flags & Pattern.CASE_INSENSITIVE) != 0);
        this.global = options.contains("g");
        try {
            this.pattern = Pattern.compile(expression, flags);
        } catch (PatternSyntaxException e) {
            throw new Failure(
                    SqlState.BAD_ARGUMENT,
                    Operation.quote(source) + " is not a regular expression: " + e.getDescription() + ".",
                    e);
        }
    }

    boolean isIn(String text) {
        return pattern.matcher(text).find();
    }

    boolean isAll(String text) {
        return pattern.matcher(text).matches();
    }

    String extract(String text, long group) {
        Matcher matcher = pattern.matcher(text);
        if (group < 0) {
            throw new Failure(SqlState.BAD_ARGUMENT, "The group of REGEXP_EXTRACT must not be negative.");
        }
        return group <= matcher.groupCount() && matcher.find() ? group(matcher, (int) group) : "";
    }

    /** In {@code replacement}, a backslash and a digit stand for a group. */
    String replace(String text, String replacement) {
        Matcher matcher = pattern.matcher(text);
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
                        "In the replacement " + Operation.quote(replacement)
                                + ", a backslash must come before another or before the number of a group.");
            }
            Texts.checkLength(result.length());
        }
    }

    private static String group(Matcher matcher, int group) {
        return Objects.requireNonNullElse(matcher.group(group), "");
    }
}
