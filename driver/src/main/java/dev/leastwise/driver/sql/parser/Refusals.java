package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.sql.syntax.Syntax;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The SQL that is known and not supported, with what to tell a user who writes it. */
final class Refusals {
    private static final Set<String> WRITES = Set.of(
            "INSERT",
            "UPDATE",
            "DELETE",
            "MERGE",
            "UPSERT",
            "REPLACE",
            "TRUNCATE",
            "CREATE",
            "ALTER",
            "DROP",
            "RENAME",
            "COMMENT",
            "GRANT",
            "REVOKE",
            "COPY",
            "IMPORT",
            "EXPORT",
            "ATTACH",
            "DETACH",
            "INSTALL",
            "LOAD",
            "VACUUM",
            "CHECKPOINT",
            "LOCK");

    private static final String OUTER =
            "Outer joins can be replaced by an inner join, and NOT EXISTS for the rows without a match.";
    private static final String SETS =
            "In place of set operations use OR, EXISTS or NOT EXISTS, or put files in one sub-folder to read them as one table.";
    private static final String SAMPLE = "Use ORDER BY random() with a LIMIT.";
    private static final String GROUPS = "Run one query for each grouping.";
    private static final String JOIN = "Use JOIN, EXISTS or NOT EXISTS.";
    private static final String REMOVE = "Remove it.";

    /** Phrases by their first token. {@code #} stands for a number, and {@code _} for the end of an operand. */
    private static final Map<String, List<Phrase>> PHRASES = new HashMap<>();

    private record Phrase(boolean afterOperand, List<String> tokens, String advice) {}

    static {
        add(OUTER, "LEFT JOIN", "RIGHT JOIN", "FULL JOIN", "OUTER JOIN", "LEFT OUTER JOIN", "RIGHT OUTER JOIN");
        add(OUTER, "FULL OUTER JOIN", "_ LEFT", "_ RIGHT", "_ FULL", "_ OUTER", "( + )", "{ OJ");
        add(JOIN, "SEMI JOIN", "ANTI JOIN", "ASOF JOIN", "POSITIONAL JOIN", "CROSS APPLY", "LATERAL (", "ANY JOIN");
        add(
                JOIN,
                "_ SEMI",
                "_ ANTI",
                "_ ASOF",
                "_ POSITIONAL",
                "_ LATERAL",
                "_ STRAIGHT_JOIN",
                "CONNECT BY",
                "START WITH");
        add(SETS, "_ UNION", "_ INTERSECT", "_ EXCEPT", "MINUS SELECT", "MINUS ( SELECT");
        add(SAMPLE, "_ TABLESAMPLE", "USING SAMPLE", "_ SAMPLE ( #");
        add(GROUPS, "ROLLUP (", "CUBE (", "GROUPING SETS", "GROUPING (", "WITH ROLLUP", "WITH CUBE");
        add(Syntax.RowNumber.ADVICE, "PARTITION BY", "_ WINDOW", "ROWS BETWEEN", "_ RANGE BETWEEN", "_ GROUPS BETWEEN");
        add(Syntax.RowNumber.ADVICE, "ROWS UNBOUNDED", "RANGE UNBOUNDED", "IGNORE NULLS", "RESPECT NULLS");
        add("Put the query in a FROM clause, and filter it with WHERE.", "_ QUALIFY");
        add("Use GROUP BY with aggregates.", "DISTINCT ON", "_ PIVOT", "_ UNPIVOT");
        add("Use LIMIT with a number of rows.", "SELECT TOP #", "SELECT TOP ?", "SELECT TOP (", "DISTINCT TOP #");
        add("Use LIMIT with a number of rows.", "WITH TIES");
        add("Write each step as a join.", "WITH RECURSIVE");
        add("Text sorts by code point. Use lower() to ignore case.", "_ COLLATE");
        add("Use LIKE or ILIKE.", "SIMILAR TO", "_ GLOB", "_ REGEXP", "_ RLIKE", "NOT GLOB", "LIKE ANY", "LIKE ALL");
        add("Timestamps with a time zone are seen in UTC.", "AT TIME ZONE");
        add("Put the rows in a CSV file, or use IN.", "( VALUES (");
        add("Write the lower bound first.", "BETWEEN SYMMETRIC");
        add("List the columns.", "* REPLACE (", "* RENAME (", "COLUMNS (");
        add("Leastwise is read-only.", "_ INTO", "FOR UPDATE", "FOR SHARE", "FOR NO KEY", "_ RETURNING");
        add("Leastwise is read-only.", "( INSERT INTO", "( DELETE FROM", "LOCK IN SHARE");
        add("There are no stored procedures.", "{ CALL", "{ ? = CALL");
        add(REMOVE, "USE INDEX", "FORCE INDEX", "IGNORE INDEX", "WITH ( NOLOCK", "FOR XML", "FOR JSON");
        add(REMOVE, "FOR SYSTEM_TIME", "_ OPTION (");
    }

    private Refusals() {}

    private static void add(String advice, String... phrases) {
        for (String phrase : phrases) {
            boolean afterOperand = phrase.startsWith("_ ");
            List<String> tokens = List.of(phrase.substring(afterOperand ? 2 : 0).split(" ", -1));
            List<Phrase> known = new ArrayList<>(PHRASES.getOrDefault(tokens.get(0), List.of()));
            known.add(new Phrase(afterOperand, tokens, advice));
            PHRASES.put(tokens.get(0), known);
        }
    }

    /** Fails if an unsupported phrase starts at a token. */
    static void check(Tokens tokens, int at, boolean afterOperand) {
        for (Phrase phrase : PHRASES.getOrDefault(tokens.upper(at), List.of())) {
            if ((afterOperand || !phrase.afterOperand()) && matches(tokens, at, phrase.tokens())) {
                throw tokens.refuse(at, nameOf(phrase), phrase.advice());
            }
        }
    }

    private static boolean matches(Tokens tokens, int at, List<String> phrase) {
        for (int i = 1; i < phrase.size(); i++) {
            String expected = phrase.get(i);
            if (expected.equals("#") ? tokens.kind(at + i) != Tokens.Kind.NUMBER : !tokens.is(at + i, expected)) {
                return false;
            }
        }
        return true;
    }

    private static String nameOf(Phrase phrase) {
        String words = String.join(" ", phrase.tokens()).replaceAll("[^A-Z_]+", " ");
        return words.isBlank() ? String.join("", phrase.tokens()) : words.strip();
    }

    /** Fails if a token is the verb of a statement that writes. */
    static void checkNotWrite(Tokens tokens, int at) {
        if (WRITES.contains(tokens.upper(at))) {
            throw tokens.refuse(at, tokens.upper(at), "Leastwise is read-only. Change the files instead.");
        }
    }
}
