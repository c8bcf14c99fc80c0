package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.StatementSyntax;
import dev.leastwise.driver.sql.syntax.StatementSyntax.Kind;
import java.util.List;
import java.util.Set;

/** Tells the kinds of statement apart by their first words, and has the query in one parsed. */
public final class StatementParser {
    private static final List<String> VERBS = List.of("SELECT", "WITH", "EXPLAIN", "DESCRIBE", "SHOW");
    private static final Set<String> OTHER_VERBS = Set.of(
            "SET",
            "RESET",
            "USE",
            "BEGIN",
            "START",
            "COMMIT",
            "ROLLBACK",
            "SAVEPOINT",
            "CALL",
            "EXEC",
            "EXECUTE",
            "PREPARE",
            "DECLARE",
            "PRAGMA",
            "SUMMARIZE",
            "PIVOT",
            "UNPIVOT",
            "VALUES",
            "TABLE",
            "ANALYZE",
            "SHOW");
    private static final String STATEMENTS = "The statements are SELECT, EXPLAIN, DESCRIBE and SHOW TABLES.";

    private StatementParser() {}

    public static StatementSyntax parse(Tokens tokens) {
        if (tokens.count() == 0) {
            throw new Failure(SqlState.SYNTAX, "The SQL is empty. " + STATEMENTS);
        } else if (tokens.is(0, "SHOW") && tokens.is(1, "TABLES")) {
            if (tokens.count() > 2) {
                throw tokens.unexpected(2, "SHOW TABLES takes nothing more.");
            }
            return new StatementSyntax(Kind.SHOW_TABLES, null, 0);
        } else if (tokens.is(0, "EXPLAIN")) {
            boolean analyze = tokens.is(1, "ANALYZE") || tokens.is(1, "ANALYSE");
            return query(analyze ? Kind.EXPLAIN_ANALYZE : Kind.EXPLAIN, tokens, analyze ? 2 : 1);
        } else if (tokens.is(0, "DESCRIBE") || tokens.is(0, "DESC")) {
            return startsQuery(tokens, 1) ? query(Kind.DESCRIBE_QUERY, tokens, 1) : describeTable(tokens);
        }
        return query(Kind.RUN, tokens, 0);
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
        return tokens.is(at, "SELECT") || tokens.is(at, "WITH") || tokens.is(at, "FROM") || tokens.is(at, "(");
    }

    private static StatementSyntax query(Kind kind, Tokens tokens, int start) {
        if (!startsQuery(tokens, start)) {
            Refusals.checkNotWrite(tokens, start);
            Refusals.check(tokens, start, false);
            if (OTHER_VERBS.contains(tokens.upper(start))) {
                throw tokens.refuse(start, tokens.upper(start), STATEMENTS);
            }
            throw tokens.unexpected(start, STATEMENTS + Names.suggestion(tokens.text(start), VERBS));
        }
        SkeletonWriter writer = new SkeletonWriter(tokens, start);
        return new StatementSyntax(kind, QueryReader.parse(writer.skeleton()), writer.parameterCount());
    }
}
