package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.SqlState;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The tokens of a SQL text, without its comments. Every later step names a place in the text by a token's index. */
public final class Tokens {
    /** Converting digits takes quadratic time. */
    private static final int LONGEST_NUMBER = 1000;

    private static final int LONGEST_QUOTE = 60;
    private static final List<String> PAIRS =
            List.of("<=", ">=", "<>", "!=", "==", "||", "::", "//", "**", "<<", ">>", "->", "=>");

    public enum Kind {
        WORD,
        QUOTED_NAME,
        TEXT,
        NUMBER,
        SYMBOL,
        /** What lies before the first token and after the last. */
        NONE
    }

    private final String sql;
    private Kind[] kinds = new Kind[128];
    private int[] starts = new int[128];
    private int[] ends = new int[128];
    private int count;

    public Tokens(String sql) {
        if (sql.length() > Limits.SQL_LENGTH) {
            throw new Failure(
                    SqlState.LIMIT_EXCEEDED,
                    "The SQL has " + sql.length() + " characters, but the limit is 1 MB (" + Limits.SQL_LENGTH
                            + "). Put a long list of values in a file, and join it.");
        }
        this.sql = sql;
        for (int at = skipBlanks(0); at < sql.length(); at = skipBlanks(at)) {
            at = scan(at);
        }
        while (is(count - 1, ";")) {
            count--;
        }
    }

    public int count() {
        return count;
    }

    public Kind kind(int token) {
        return token >= 0 && token < count ? kinds[token] : Kind.NONE;
    }

    /** Returns whether the token is that symbol, or that word in any letter case. */
    public boolean is(int token, String text) {
        return kind(token) != Kind.NONE
                && ends[token] - starts[token] == text.length()
                && sql.regionMatches(true, starts[token], text, 0, text.length());
    }

    /** Returns the token as it is written. */
    String text(int token) {
        return kind(token) == Kind.NONE ? "" : sql.substring(starts[token], ends[token]);
    }

    public String upper(int token) {
        return text(token).toUpperCase(Locale.ROOT);
    }

    /** Returns a name or a text without its quotes, or a number without its underscores. */
    public String value(int token) {
        Kind kind = kind(token);
        if (kind == Kind.TEXT || kind == Kind.QUOTED_NAME) {
            String quote = String.valueOf(sql.charAt(starts[token]));
            return sql.substring(starts[token] + 1, ends[token] - 1).replace(quote + quote, quote);
        }
        return kind == Kind.NUMBER ? text(token).replace("_", "") : text(token);
    }

    public boolean isWholeNumber(int token) {
        return kind(token) == Kind.NUMBER && digits(starts[token]) == ends[token];
    }

    /** Returns whether the token is a value by itself. */
    boolean isConstant(int token) {
        return kind(token) == Kind.NUMBER
                || kind(token) == Kind.TEXT
                || is(token, "?")
                || is(token, "NULL")
                || is(token, "TRUE")
                || is(token, "FALSE");
    }

    /** Returns the parenthesis that closes one, or else the end. */
    int closing(int opening) {
        int token = opening;
        for (int open = 1; open > 0 && ++token < count; ) {
            open += is(token, "(") ? 1 : is(token, ")") ? -1 : 0;
        }
        return token;
    }

    /** Returns whether nothing stands between a token and the one before it. */
    boolean touchesPrevious(int token) {
        return token > 0 && token < count && ends[token - 1] == starts[token];
    }

    /** Returns the tokens from {@code from} to before {@code to}, on one line. */
    public String span(int from, int to) {
        StringBuilder span = new StringBuilder();
        for (int token = from; token < to; token++) {
            if (token > from && !touchesPrevious(token)) {
                span.append(' ');
            }
            span.append(sql, starts[token], ends[token]);
        }
        return span.toString();
    }

    /** Returns the text with 0 for each number of a page. Texts of one shape have the same syntax tree. */
    public String shape() {
        StringBuilder shape = new StringBuilder(sql.length());
        int copied = 0;
        for (int token = 1; token < count; token++) {
            if (isWholeNumber(token) && takesRowCount(token - 1)) {
                shape.append(sql, copied, starts[token]).append('0');
                copied = ends[token];
            }
        }
        return copied == 0 ? sql : shape.append(sql, copied, sql.length()).toString();
    }

    private boolean takesRowCount(int token) {
        return is(token, "LIMIT") || is(token, "OFFSET") || is(token, "FIRST") || is(token, "NEXT");
    }

    /** Returns a failure whose message ends with the token's line and column. */
    public Failure failure(int token, SqlState state, String message) {
        int end = count == 0 ? 0 : ends[count - 1];
        return failureAt(kind(token) == Kind.NONE ? end : starts[token], state, message);
    }

    /** Returns the syntax error for a token that may not stand where it does. */
    Failure unexpected(int token, String advice) {
        String text = text(token);
        String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
        String cause = text.isEmpty() ? "the SQL ends too early." : shown + " is not expected here.";
        return failure(token, SqlState.SYNTAX, "Syntax error: " + cause + (advice.isEmpty() ? "" : " " + advice));
    }

    /** Returns the refusal of SQL that is known and not supported. */
    public Failure refuse(int token, String what, String advice) {
        return failure(token, SqlState.REFUSED, what + " is not supported. " + advice);
    }

    public Failure tooDeep(int token) {
        return failure(
                token,
                SqlState.LIMIT_EXCEEDED,
                "The SQL is nested too deeply. The limit is " + Limits.NESTING + " levels of nesting, and "
                        + Limits.DEEPEST_EXPRESSION + " operators in a chain other than AND or OR. Simplify it.");
    }

    private Failure failureAt(int offset, SqlState state, String message) {
        int line = 1;
        int lineStart = 0;
        for (int at = 0; at < offset; at++) {
            if (charAt(at) == '\n' || (charAt(at) == '\r' && charAt(at + 1) != '\n')) {
                line++;
                lineStart = at + 1;
            }
        }
        int column = sql.codePointCount(lineStart, offset) + 1;
        return new Failure(state, message + " (SQL line " + line + ", column " + column + ")");
    }

    private int scan(int at) {
        char first = sql.charAt(at);
        if (first == '\'') {
            return add(Kind.TEXT, at, quotedEnd(at));
        } else if (first == '"' || first == '`') {
            return add(Kind.QUOTED_NAME, at, quotedEnd(at));
        } else if (isDigit(first) || (first == '.' && isDigit(charAt(at + 1)))) {
            return add(Kind.NUMBER, at, numberEnd(at));
        } else if (isLetter(first)) {
            return add(Kind.WORD, at, wordEnd(at));
        }
        for (String pair : PAIRS) {
            if (sql.startsWith(pair, at)) {
                return add(Kind.SYMBOL, at, at + 2);
            }
        }
        return add(Kind.SYMBOL, at, at + 1);
    }

    private int add(Kind kind, int start, int end) {
        if (count == kinds.length) {
            kinds = Arrays.copyOf(kinds, 2 * count);
            starts = Arrays.copyOf(starts, 2 * count);
            ends = Arrays.copyOf(ends, 2 * count);
        }
        kinds[count] = kind;
        starts[count] = start;
        ends[count++] = end;
        return end;
    }

    private int skipBlanks(int from) {
        int at = from;
        while (at < sql.length()) {
            if (isBlank(sql.charAt(at))) {
                at++;
            } else if (sql.startsWith("--", at)) {
                while (at < sql.length() && charAt(at) != '\n' && charAt(at) != '\r') {
                    at++;
                }
            } else if (sql.startsWith("/*", at)) {
                at = commentEnd(at);
            } else {
                break;
            }
        }
        return at;
    }

    private int commentEnd(int start) {
        int open = 0;
        int at = start;
        while (at < sql.length()) {
            int change = sql.startsWith("/*", at) ? 1 : sql.startsWith("*/", at) ? -1 : 0;
            open += change;
            at += change == 0 ? 1 : 2;
            if (open == 0) {
                return at;
            }
        }
        throw failureAt(start, SqlState.SYNTAX, "Syntax error: this comment is never closed. Add */ at its end.");
    }

    private int quotedEnd(int start) {
        char quote = sql.charAt(start);
        int at = sql.indexOf(quote, start + 1);
        while (at >= 0 && charAt(at + 1) == quote) {
            at = sql.indexOf(quote, at + 2);
        }
        if (at < 0) {
            throw failureAt(
                    start,
                    SqlState.SYNTAX,
                    "Syntax error: this " + quote + " is never closed. Inside quotes, write it twice.");
        } else if (at == start + 1 && quote != '\'') {
            throw failureAt(start, SqlState.SYNTAX, "Syntax error: a name cannot be empty. An empty text is ''.");
        }
        return at + 1;
    }

    private int numberEnd(int start) {
        int at = digits(start);
        if (charAt(at) == '.') {
            at = digits(at + 1);
        }
        if (charAt(at) == 'e' || charAt(at) == 'E') {
            int exponent = charAt(at + 1) == '+' || charAt(at + 1) == '-' ? at + 2 : at + 1;
            at = isDigit(charAt(exponent)) ? digits(exponent) : at;
        }
        if (at - start > LONGEST_NUMBER) {
            throw failureAt(start, SqlState.LIMIT_EXCEEDED, "A number may have " + LONGEST_NUMBER + " digits at most.");
        } else if (isLetter(charAt(at))) {
            throw failureAt(
                    start,
                    SqlState.SYNTAX,
                    "Syntax error: this is not a number. Put a name that starts with a digit in double quotes.");
        }
        return at;
    }

    private int digits(int from) {
        int at = from;
        while (isDigit(charAt(at)) || (at > from && charAt(at) == '_' && isDigit(charAt(at + 1)))) {
            at++;
        }
        return at;
    }

    private int wordEnd(int start) {
        int at = start;
        while (isLetter(charAt(at)) || isDigit(charAt(at)) || charAt(at) == '$') {
            at++;
        }
        return at;
    }

    private char charAt(int at) {
        return at < sql.length() ? sql.charAt(at) : ' ';
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isLetter(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c > 127 && !isBlank(c));
    }

    /** Pasted text brings no-break spaces, zero-width spaces and byte-order marks. */
    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || (c > 127 && (Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF));
    }
}
