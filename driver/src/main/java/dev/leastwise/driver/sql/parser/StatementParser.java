package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.StatementSyntax;
import dev.leastwise.driver.sql.syntax.StatementSyntax.Kind;
import java.util.List;

/** Tells the kinds of statement apart by their first words, and has the query in one parsed. */
public final class StatementParser {
    private static final List<String> VERBS = List.of("SELECT", "WITH", "EXPLAIN", "DESCRIBE", "SHOW");

    private StatementParser() {}

    public static StatementSyntax parse(Tokens tokens) {
        if (tokens.count() == 0) {
            throw new Failure(SqlState.SYNTAX, "The SQL is empty. " + Phrases.STATEMENTS);
        }
        Phrase verb = Phrases.find(tokens, 0, Phrase.Place.STATEMENT);
        int next = verb == null ? 0 : verb.length();
        return switch (verb == null ? Phrase.Effect.QUERY : verb.effect()) {
            case SHOW_TABLES -> {
                if (tokens.count() > next) {
                    throw tokens.unexpected(next, "SHOW TABLES takes nothing more.");
                }
                yield new StatementSyntax(Kind.SHOW_TABLES, null, 0);
            }
            case EXPLAIN -> query(Kind.EXPLAIN, tokens, next);
            case EXPLAIN_ANALYZE -> query(Kind.EXPLAIN_ANALYZE, tokens, next);
            case DESCRIBE ->
                startsQuery(tokens, next) ? query(Kind.DESCRIBE_QUERY, tokens, next) : describeTable(tokens);
            default -> query(Kind.RUN, tokens, next);
        };
    }

    private static StatementSyntax describeTable(Tokens tokens) {
        int start = tokens.is(1, "TABLE") && tokens.count() > 2 ? 2 : 1;
        int end = start;
        StringBuilder name = new StringBuilder();
        do {
            if (end > start) {
                name.append(tokens.text(end++));
            }
            if (tokens.kind(end) == Tokens.Kind.SYMBOL || tokens.kind(end) == Tokens.Kind.NONE) {
                throw tokens.unexpected(end, "DESCRIBE takes a table or a query.");
            }
            name.append(tokens.value(end++));
        } while (tokens.is(end, "."));
        if (end < tokens.count()) {
            throw tokens.unexpected(end, "Put a name with spaces or signs in double quotes.");
        }
        QuerySyntax.From table = new QuerySyntax.Named(start, name.toString(), null);
        return new StatementSyntax(Kind.DESCRIBE_TABLE, QuerySyntax.everythingFrom(start, table), 0);
    }

    private static boolean startsQuery(Tokens tokens, int at) {
        Phrase verb = Phrases.find(tokens, at, Phrase.Place.VERB);
        return verb != null && verb.effect() == Phrase.Effect.QUERY;
    }

    private static StatementSyntax query(Kind kind, Tokens tokens, int start) {
        if (!startsQuery(tokens, start)) {
            Phrases.checkNotRefused(tokens, start, Phrase.Place.ANYWHERE);
            Phrases.checkNotRefused(tokens, start, Phrase.Place.VERB);
            throw tokens.unexpected(start, Phrases.STATEMENTS + Names.suggestion(tokens.text(start), VERBS));
        }
        SkeletonWriter writer = new SkeletonWriter(tokens, start);
        return new StatementSyntax(kind, QueryReader.parse(writer.skeleton()), writer.parameterCount());
    }
}
