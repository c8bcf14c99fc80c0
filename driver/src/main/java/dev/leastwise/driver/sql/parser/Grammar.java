package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import java.util.List;
import net.sf.jsqlparser.parser.CCJSqlParser;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.parser.StringProvider;
import net.sf.jsqlparser.parser.Token;
import net.sf.jsqlparser.statement.select.Select;

/** Runs JSqlParser on the caller's thread, and turns its faults into failures that point into the user's text. */
final class Grammar {
    private static final List<String> KEYWORDS = List.of(
            "SELECT",
            "FROM",
            "WHERE",
            "JOIN",
            "GROUP",
            "HAVING",
            "ORDER",
            "LIMIT",
            "OFFSET",
            "DISTINCT",
            "BETWEEN",
            "DESC",
            "AND");
    private static final List<String> PREDICATES =
            List.of("=", "<>", "!=", "<", "<=", ">", ">=", "IS", "IN", "LIKE", "BETWEEN");

    private Grammar() {}

    static Select parse(Skeleton skeleton) {
        CCJSqlParser parser = new QuietParser(skeleton.text()).withAllowComplexParsing(true);
        try {
            Select select = parser.Select();
            if (Repairs.reachedEnd(parser)) {
                return select;
            }
        } catch (ParseException | RuntimeException e) {
            throw syntaxError(skeleton, parser.token);
        }
        throw syntaxError(skeleton, parser.token);
    }

    private static Failure syntaxError(Skeleton skeleton, Token lastAccepted) {
        Token blamed = lastAccepted.next == null ? lastAccepted : lastAccepted.next;
        Tokens tokens = skeleton.tokens();
        return unexpected(
                tokens,
                blamed.kind == CCJSqlParserConstants.EOF ? tokens.count() : skeleton.tokenAt(blamed.beginColumn));
    }

    /** Returns the syntax error for a token, with a guess at what was meant. */
    static Failure unexpected(Tokens tokens, int at) {
        return tokens.unexpected(at, advice(tokens, at));
    }

    private static String advice(Tokens tokens, int at) {
        if (PREDICATES.contains(tokens.upper(at))) {
            return "If a condition stands before it, put that in parentheses.";
        }
        // A misspelt keyword passes for an alias, so the fault shows one token later.
        for (int token = at - 1; token <= at; token++) {
            if (tokens.kind(token) == Tokens.Kind.WORD
                    && tokens.text(token).length() > 2
                    && !KEYWORDS.contains(tokens.upper(token))) {
                String suggestion = Names.suggestion(tokens.text(token), KEYWORDS);
                if (!suggestion.isEmpty()) {
                    return suggestion.strip();
                }
            }
        }
        return "";
    }

    /** Does not work out which tokens it expected, which means running every look-ahead again. */
    private static final class QuietParser extends CCJSqlParser {
        QuietParser(String text) {
            super(new StringProvider(text));
        }

        @Override
        public ParseException generateParseException(String location) {
            return new ParseException();
        }
    }
}
