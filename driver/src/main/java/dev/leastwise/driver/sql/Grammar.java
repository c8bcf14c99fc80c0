package dev.leastwise.driver.sql;

import dev.leastwise.driver.base.Failure;
import net.sf.jsqlparser.parser.CCJSqlParser;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.parser.StringProvider;
import net.sf.jsqlparser.parser.Token;
import net.sf.jsqlparser.statement.select.Select;

/** Runs JSqlParser on the caller's thread, and turns its faults into failures that point into the user's text. */
final class Grammar {
    private Grammar() {}

    static Select parse(Skeleton skeleton) {
        CCJSqlParser parser = new CCJSqlParser(new StringProvider(skeleton.text())).withAllowComplexParsing(true);
        try {
            Select select = parser.Select();
            if (parser.getToken(1).kind == CCJSqlParserConstants.EOF) {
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
        return tokens.unexpected(
                blamed.kind == CCJSqlParserConstants.EOF ? tokens.count() : skeleton.tokenAt(blamed.beginColumn), "");
    }
}
