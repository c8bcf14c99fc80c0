package dev.leastwise.driver.sql.parser;

import static dev.leastwise.driver.sql.parser.Phrase.Effect.ALIAS;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.ALL_COLUMNS;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.CHAIN;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.CLOSE;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.CONSTANT_ESCAPE;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.CONSTANT_INTERVAL;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.DESCRIBE;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.END_CASE;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.END_OPERAND;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.EXPLAIN;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.EXPLAIN_ANALYZE;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.INCOMPLETE;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.INCOMPLETE_JOIN;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.MISPLACED;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.NAME;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.NO_LIMIT;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.OPEN;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.PLAIN;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.QUERY;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.SEPARATE;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.SHOW_TABLES;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.START_BRANCH;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.START_CASE;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.START_PAGING;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.START_SELECT;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.TYPE;
import static dev.leastwise.driver.sql.parser.Phrase.Place.AFTER_OPERAND;
import static dev.leastwise.driver.sql.parser.Phrase.Place.AFTER_OPERAND_IN_CASE;
import static dev.leastwise.driver.sql.parser.Phrase.Place.AFTER_OPERAND_IN_PAGING;
import static dev.leastwise.driver.sql.parser.Phrase.Place.AFTER_OPERAND_IN_SUBSTRING;
import static dev.leastwise.driver.sql.parser.Phrase.Place.AFTER_WITH;
import static dev.leastwise.driver.sql.parser.Phrase.Place.AFTER_WITHIN_GROUP;
import static dev.leastwise.driver.sql.parser.Phrase.Place.ANYWHERE;
import static dev.leastwise.driver.sql.parser.Phrase.Place.BEFORE_OPERAND;
import static dev.leastwise.driver.sql.parser.Phrase.Place.BEFORE_SELECT;
import static dev.leastwise.driver.sql.parser.Phrase.Place.FIRST;
import static dev.leastwise.driver.sql.parser.Phrase.Place.IN_FILTER;
import static dev.leastwise.driver.sql.parser.Phrase.Place.IN_FN_ESCAPE;
import static dev.leastwise.driver.sql.parser.Phrase.Place.IN_PAGING;
import static dev.leastwise.driver.sql.parser.Phrase.Place.IN_TRIM;
import static dev.leastwise.driver.sql.parser.Phrase.Place.STATEMENT;
import static dev.leastwise.driver.sql.parser.Phrase.Place.VERB;
import static dev.leastwise.driver.sql.parser.Phrase.accept;
import static dev.leastwise.driver.sql.parser.Phrase.refuse;
import static dev.leastwise.driver.sql.parser.Phrase.refuseAs;
import static dev.leastwise.driver.sql.parser.Phrase.reject;
import static dev.leastwise.driver.sql.parser.Phrase.write;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Every keyword and symbol that the parser knows, as rows of {@link Phrase}s. The first row that fits a token decides.
 * A word that none fits is a name, so a column may be called {@code end}, {@code offset} or {@code year}.
 *
 * <p>A new construct is a row here, a branch in {@link QueryReader} or {@link ExprReader}, and a record of the syntax.
 */
final class Phrases {
    static final String STATEMENTS = "The statements are SELECT, EXPLAIN, DESCRIBE and SHOW TABLES.";
    static final String MISSING = "A name or a value is missing.";

    private static final String JOIN = "Use JOIN, EXISTS or NOT EXISTS.";
    private static final String SAMPLE = "Use ORDER BY random() with a LIMIT.";

    private static final String PIVOT = "Use GROUP BY with a FILTER on each aggregate, or UNION ALL.";
    private static final String ASOF =
            "Join with the inequality, and keep the nearest row by QUALIFY ROW_NUMBER() OVER (...) = 1.";
    private static final String LATERAL =
            "Use a subquery in the select list, or join it and keep the first rows by QUALIFY.";
    private static final String BY_POSITION = "Number the rows of each side by ROW_NUMBER() OVER (), and join on that.";
    private static final String QUANTILES = "Put it after quantile_disc(x, f) or quantile_cont(x, f).";
    private static final String LIMIT = "Use LIMIT with a number of rows.";
    private static final String LIKE = "Use LIKE or ILIKE.";
    private static final String OPERATORS = "Use arithmetic, AND, OR, NOT, LIKE or a function.";
    private static final String IS = "IS takes NULL, TRUE, FALSE or DISTINCT FROM. Compare values with =.";
    private static final String READ_ONLY = "Leastwise is read-only.";
    private static final String FILES = READ_ONLY + " Change the files instead.";
    private static final String REMOVE = "Remove it.";

    private static final String[] WRITES =
            ("INSERT UPDATE DELETE MERGE UPSERT REPLACE TRUNCATE CREATE ALTER DROP RENAME"
                            + " COMMENT GRANT REVOKE COPY IMPORT EXPORT ATTACH DETACH INSTALL LOAD VACUUM CHECKPOINT LOCK")
                    .split(" ", -1);
    private static final String[] INFIXES = "FROM WHERE HAVING AND OR ON USING JOIN THEN ELSE".split(" ", -1);

    private static final List<List<Phrase>> VERBS = List.of(
            accept(STATEMENT, SHOW_TABLES, "SHOW TABLES"),
            accept(STATEMENT, EXPLAIN_ANALYZE, "EXPLAIN ANALYZE", "EXPLAIN ANALYSE"),
            accept(STATEMENT, EXPLAIN, "EXPLAIN"),
            accept(STATEMENT, DESCRIBE, "DESCRIBE", "DESC"),
            accept(VERB, QUERY, "SELECT", "WITH", "FROM", "VALUES", "("),
            refuse(VERB, FILES, WRITES),
            refuse(VERB, STATEMENTS, "SET", "RESET", "USE", "BEGIN", "START", "COMMIT", "ROLLBACK", "SAVEPOINT"),
            refuse(VERB, STATEMENTS, "CALL", "EXEC", "EXECUTE", "PREPARE", "DECLARE", "PRAGMA", "SUMMARIZE"),
            refuse(VERB, STATEMENTS, "PIVOT", "UNPIVOT", "TABLE", "ANALYZE", "SHOW"));

    private static final List<List<Phrase>> REFUSED = List.of(
            // Joins
            refuseAs("(+)", ANYWHERE, "Write LEFT JOIN with ON.", "( + )"),
            refuse(ANYWHERE, JOIN, "SEMI JOIN", "ANTI JOIN", "ANY JOIN", "LEFT SEMI JOIN", "LEFT ANTI JOIN"),
            refuse(ANYWHERE, ASOF, "ASOF JOIN", "ASOF LEFT"),
            refuse(ANYWHERE, BY_POSITION, "POSITIONAL JOIN"),
            refuse(ANYWHERE, LATERAL, "CROSS APPLY", "OUTER APPLY", "LATERAL ("),
            refuse(AFTER_OPERAND, JOIN, "SEMI", "ANTI", "ASOF", "POSITIONAL", "LATERAL", "STRAIGHT_JOIN"),
            // Queries
            refuse(ANYWHERE, "Write EXCEPT.", "MINUS SELECT", "MINUS ( SELECT"),
            refuseAs(
                    "UNION BY NAME",
                    ANYWHERE,
                    "List the columns of each query in one order.",
                    "[BY] NAME SELECT",
                    "[BY] NAME ( SELECT"),
            refuse(
                    ANYWHERE,
                    "Write each step as a join, with UNION ALL between them.",
                    "WITH RECURSIVE",
                    "CONNECT BY",
                    "START WITH"),
            refuseAs("EXCEPT after *", ANYWHERE, "Write * EXCLUDE (...).", "* [EXCEPT]"),
            refuse(ANYWHERE, "List the columns.", "* REPLACE (", "* RENAME (", "COLUMNS ("),
            refuse(ANYWHERE, SAMPLE, "USING SAMPLE"),
            refuse(AFTER_OPERAND, SAMPLE, "TABLESAMPLE", "SAMPLE ( number"),
            refuse(ANYWHERE, REMOVE, "USE INDEX", "FORCE INDEX", "IGNORE INDEX", "WITH ( NOLOCK"),
            refuse(ANYWHERE, REMOVE, "FOR XML", "FOR JSON", "FOR SYSTEM_TIME"),
            refuse(AFTER_OPERAND, REMOVE, "OPTION ("),
            // Groups and windows
            refuse(ANYWHERE, "Write GROUP BY ROLLUP (...) or GROUP BY CUBE (...).", "WITH ROLLUP", "WITH CUBE"),
            refuse(AFTER_OPERAND, PIVOT, "PIVOT", "UNPIVOT"),
            refuseAs("FILTER after WITHIN GROUP", AFTER_WITHIN_GROUP, QUANTILES, ") [FILTER] ("),
            // Paging
            refuse(ANYWHERE, LIMIT, "SELECT TOP number", "SELECT TOP ?", "SELECT TOP (", "DISTINCT TOP number"),
            refuse(ANYWHERE, "Use QUALIFY RANK() OVER (ORDER BY ...) <= n.", "WITH TIES"),
            refuseAs("A limit in PERCENT", AFTER_OPERAND_IN_PAGING, LIMIT, "PERCENT"),
            refuseAs("A limit in PERCENT", IN_PAGING, LIMIT, "[%] nothing", "[%] )", "[%] OFFSET"),
            refuseAs("LIMIT with a comma", IN_PAGING, "Write LIMIT n OFFSET k.", ","),
            // Expressions
            refuse(AFTER_OPERAND, "Text sorts by code point. Use lower() to ignore case.", "COLLATE"),
            refuse(ANYWHERE, "Use regexp_full_match(text, pattern).", "SIMILAR TO"),
            refuse(AFTER_OPERAND, "Use regexp_matches(text, pattern).", "REGEXP", "RLIKE"),
            refuse(ANYWHERE, LIKE, "NOT GLOB", "LIKE ANY", "LIKE ALL"),
            refuse(AFTER_OPERAND, LIKE, "GLOB"),
            refuse(ANYWHERE, "Timestamps with a time zone are seen in UTC.", "AT TIME ZONE"),
            refuse(ANYWHERE, "Write the lower bound first.", "BETWEEN SYMMETRIC"),
            refuse(ANYWHERE, OPERATORS, "&", "|", "~", "!", "<<", ">>", "->", "=>"),
            refuseAs("A list or a name in square brackets", ANYWHERE, "Put a name in double quotes.", "["),
            refuseAs("A named or numbered parameter", ANYWHERE, "Write ? for each parameter.", ":", "$", "@"),
            // Other statements
            refuse(ANYWHERE, READ_ONLY, "FOR UPDATE", "FOR SHARE", "FOR NO KEY", "LOCK IN SHARE"),
            refuse(ANYWHERE, READ_ONLY, "( INSERT INTO", "( DELETE FROM"),
            refuse(AFTER_OPERAND, READ_ONLY, "INTO", "RETURNING"),
            refuse(AFTER_WITH, FILES, WRITES),
            refuse(ANYWHERE, "There are no stored procedures.", "{ CALL", "{ ? = CALL"),
            refuseAs("More than one statement", ANYWHERE, "Run them one at a time.", ";"));

    /** The accepted constructs, each with the rows that catch its misuse. */
    private static final List<List<Phrase>> ACCEPTED = List.of(
            // Clauses
            accept(ANYWHERE, START_SELECT, "SELECT"),
            accept(ANYWHERE, PLAIN, "[DISTINCT ON] (", "WITH", "DISTINCT"),
            write(
                    "SELECT * FROM",
                    BEFORE_OPERAND,
                    START_SELECT,
                    "UNION [FROM]",
                    "UNION ALL [FROM]",
                    "INTERSECT [FROM]",
                    "EXCEPT [FROM]"),
            accept(
                    AFTER_OPERAND,
                    START_BRANCH,
                    "UNION ALL",
                    "UNION",
                    "INTERSECT ALL",
                    "INTERSECT",
                    "EXCEPT ALL",
                    "EXCEPT"),
            accept(BEFORE_OPERAND, PLAIN, "[VALUES] ("),
            accept(BEFORE_SELECT, PLAIN, ") [VALUES] ("),
            accept(BEFORE_OPERAND, NAME, "[GROUPING SETS] ("),
            accept(IN_FILTER, SEPARATE, INFIXES),
            accept(IN_TRIM, SEPARATE, "FROM"),
            write("SELECT * FROM", FIRST, START_SELECT, "FROM"),
            reject(BEFORE_OPERAND, MISPLACED, MISSING, INFIXES),
            reject(BEFORE_OPERAND, MISPLACED, MISSING, ",", "AS", "}"),
            accept(AFTER_OPERAND, SEPARATE, INFIXES),
            write("", AFTER_OPERAND, SEPARATE, "[,] FROM"),
            accept(AFTER_OPERAND, SEPARATE, ","),
            write("AS", BEFORE_SELECT, PLAIN, "[AS MATERIALIZED] (", "[AS NOT MATERIALIZED] ("),
            accept(AFTER_OPERAND, ALIAS, "AS"),
            accept(BEFORE_OPERAND, END_OPERAND, "*"),
            accept(AFTER_OPERAND, PLAIN, "* [EXCLUDE]", "."),
            reject(BEFORE_OPERAND, MISPLACED, Repairs.DOTS, "."),
            // Joins
            accept(AFTER_OPERAND, PLAIN, "CROSS JOIN", "NATURAL JOIN"),
            write("LEFT JOIN", AFTER_OPERAND, PLAIN, "LEFT JOIN", "LEFT OUTER JOIN"),
            write("RIGHT JOIN", AFTER_OPERAND, PLAIN, "RIGHT JOIN", "RIGHT OUTER JOIN"),
            write("FULL JOIN", AFTER_OPERAND, PLAIN, "FULL JOIN", "FULL OUTER JOIN"),
            accept(AFTER_OPERAND, END_OPERAND, "[NATURAL] LEFT", "[NATURAL] RIGHT", "[NATURAL] FULL"),
            reject(
                    AFTER_OPERAND,
                    INCOMPLETE_JOIN,
                    "Write LEFT JOIN, RIGHT JOIN or FULL JOIN.",
                    "LEFT",
                    "RIGHT",
                    "FULL"),
            reject(AFTER_OPERAND, MISPLACED, "Write LEFT JOIN, RIGHT JOIN or FULL JOIN.", "OUTER"),
            write("JOIN", AFTER_OPERAND, PLAIN, "INNER JOIN"),
            reject(AFTER_OPERAND, INCOMPLETE_JOIN, "JOIN must follow INNER.", "INNER"),
            reject(AFTER_OPERAND, INCOMPLETE_JOIN, "JOIN must follow CROSS.", "CROSS"),
            reject(AFTER_OPERAND, INCOMPLETE_JOIN, "JOIN must follow NATURAL.", "NATURAL INNER", "NATURAL"),
            // Order and paging
            reject(IN_PAGING, MISPLACED, "LIMIT and OFFSET come last.", "GROUP BY", "ORDER BY"),
            accept(ANYWHERE, PLAIN, "GROUP BY", "ORDER BY"),
            accept(BEFORE_OPERAND, ALL_COLUMNS, "BY [ALL]"),
            accept(AFTER_OPERAND, END_OPERAND, "ASC", "DESC", "NULLS FIRST", "NULLS LAST"),
            accept(AFTER_OPERAND, START_PAGING, "LIMIT", "OFFSET"),
            accept(BEFORE_OPERAND, NO_LIMIT, "LIMIT [ALL]"),
            write("FETCH FIRST", AFTER_OPERAND, START_PAGING, "FETCH FIRST", "FETCH NEXT"),
            reject(AFTER_OPERAND, INCOMPLETE, "Write FETCH FIRST n ROWS ONLY.", "FETCH"),
            accept(IN_PAGING, END_OPERAND, "ROW", "ROWS", "ONLY"),
            // Operators
            accept(ANYWHERE, PLAIN, "+", "-", "*", "/", "%", "^", "||", "=", "<>", "!=", "<", "<=", ">", ">="),
            write("=", ANYWHERE, PLAIN, "=="),
            write("DIV", ANYWHERE, PLAIN, "//"),
            write("^", ANYWHERE, PLAIN, "**"),
            accept(ANYWHERE, TYPE, "::"),
            // Conditions
            accept(ANYWHERE, CHAIN, "NOT"),
            accept(ANYWHERE, PLAIN, "IN", "BETWEEN", "LIKE", "ILIKE", "WHEN"),
            accept(AFTER_OPERAND, PLAIN, "[ESCAPE] constant", "IS DISTINCT FROM", "IS NOT DISTINCT FROM"),
            accept(AFTER_OPERAND, END_OPERAND, "IS TRUE", "IS FALSE", "IS NOT TRUE", "IS NOT FALSE"),
            write("IS NULL", AFTER_OPERAND, END_OPERAND, "IS NULL", "IS UNKNOWN", "ISNULL"),
            write("IS NOT NULL", AFTER_OPERAND, END_OPERAND, "IS NOT NULL", "IS NOT UNKNOWN", "NOTNULL"),
            reject(AFTER_OPERAND, INCOMPLETE, IS, "IS NOT DISTINCT", "IS NOT", "IS DISTINCT", "IS"),
            accept(BEFORE_OPERAND, PLAIN, "comparison [ALL] (", "comparison [ANY] (", "comparison [SOME] ("),
            accept(BEFORE_OPERAND, START_CASE, "CASE"),
            accept(AFTER_OPERAND_IN_CASE, END_CASE, "END"),
            // Calls
            accept(ANYWHERE, OPEN, "("),
            accept(ANYWHERE, CLOSE, ")"),
            accept(BEFORE_OPERAND, PLAIN, "[CAST] (", "[TRY_CAST] (", "[EXTRACT] (", "[POSITION] (", "[SUBSTRING] ("),
            accept(AFTER_OPERAND_IN_SUBSTRING, PLAIN, "FOR"),
            accept(BEFORE_OPERAND, PLAIN, "[TRIM] (", "TRIM ( [BOTH]", "TRIM ( [LEADING]", "TRIM ( [TRAILING]"),
            accept(BEFORE_OPERAND, CONSTANT_INTERVAL, "INTERVAL"),
            // Aggregates and windows. ALL is the default of a select list and of an aggregate.
            accept(BEFORE_OPERAND, NAME, "( [ALL] )"),
            write("", BEFORE_OPERAND, PLAIN, "SELECT [ALL]", "aggregate ( [ALL]"),
            accept(AFTER_OPERAND, PLAIN, "WITHIN GROUP"),
            accept(AFTER_OPERAND, END_OPERAND, "IGNORE NULLS", "RESPECT NULLS"),
            accept(AFTER_OPERAND, OPEN, ") [FILTER (] WHERE"),
            write("FILTER ( WHERE", AFTER_OPERAND, OPEN, ") [FILTER (]"),
            accept(AFTER_OPERAND, NAME, ") [OVER] ,", ") [OVER] FROM"),
            accept(AFTER_OPERAND, ALIAS, ") [OVER]", "NULLS [OVER]"),
            accept(AFTER_OPERAND, SEPARATE, "QUALIFY"),
            // JDBC's escapes
            write("(", ANYWHERE, OPEN, "[{] FN"),
            write("", ANYWHERE, PLAIN, "{ [FN]", "{ [OJ]"),
            write("", ANYWHERE, OPEN, "[{] ESCAPE", "[{] LIMIT", "[{] OJ"),
            accept(ANYWHERE, CONSTANT_ESCAPE, "{"),
            reject(ANYWHERE, INCOMPLETE, "The JDBC escapes are d, t, ts, fn, escape, limit and oj.", "{"),
            write(")", IN_FN_ESCAPE, CLOSE, "}"),
            write("", ANYWHERE, CLOSE, "}"),
            // Before a text, any other word is its type.
            accept(BEFORE_OPERAND, NAME, "EXISTS", "ALL", "ANY", "SOME", "INTERVAL", "BOTH", "LEADING", "TRAILING"));

    private static final Map<String, List<Phrase>> BY_FIRST_TOKEN = new HashMap<>();

    static {
        for (List<List<Phrase>> rows : List.of(REFUSED, Repairs.PHRASES, WindowReader.PHRASES, ACCEPTED, VERBS)) {
            for (List<Phrase> row : rows) {
                for (Phrase phrase : row) {
                    String first = phrase.pattern().get(phrase.start());
                    List<Phrase> known = BY_FIRST_TOKEN.getOrDefault(first, new ArrayList<>());
                    known.add(phrase);
                    BY_FIRST_TOKEN.put(first, known);
                }
            }
        }
    }

    private Phrases() {}

    /** Returns the phrases that start with a token, in the order of their rows. */
    static List<Phrase> startingWith(Tokens tokens, int at) {
        return BY_FIRST_TOKEN.getOrDefault(tokens.upper(at), List.of());
    }

    /** Returns the first phrase of a place that matches at a token. */
    static @Nullable Phrase find(Tokens tokens, int at, Phrase.Place place) {
        for (Phrase phrase : startingWith(tokens, at)) {
            if (phrase.place() == place && phrase.matches(tokens, at)) {
                return phrase;
            }
        }
        return null;
    }

    /** Blames a token that is wrong in any case on the refused phrase that it starts. A stray symbol is not one. */
    static void checkNotRefused(Tokens tokens, int at, Phrase.Place place) {
        Phrase phrase = find(tokens, at, place);
        if (phrase != null
                && phrase.effect() == Phrase.Effect.REFUSE
                && (phrase.length() > 1 || tokens.kind(at) == Tokens.Kind.WORD)) {
            throw phrase.failure(tokens, at);
        }
    }
}
