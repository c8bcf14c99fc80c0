package dev.leastwise.driver.sql.binder;

import static dev.leastwise.driver.sql.binder.Fixture.assertFails;
import static dev.leastwise.driver.sql.binder.Fixture.select;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.SqlState;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ErrorsTest {
    /** Each line is the wording, then the SQL with a ^ before the token to blame. */
    private static void assertAllFail(SqlState state, String cases) {
        for (String line : cases.lines().toList()) {
            String[] parts = line.split(" \\| ", 2);
            String sql = parts[1].replace("^", "");
            String message = assertFails(state, parts[0], sql).getMessage();
            String place = "(SQL line 1, column " + (parts[1].indexOf('^') + 1) + ")";
            assertTrue(message.endsWith(place), line + " gave: " + message);
            assertEquals(message.indexOf("(SQL line"), message.lastIndexOf("(SQL line"), message);
        }
    }

    @Test
    void unsupportedClausesAreRefusedByName() {
        assertAllFail(SqlState.REFUSED, """
                LEFT JOIN | FROM t, u WHERE t.b = u.b^(+)
                SEMI JOIN | FROM t ^SEMI JOIN u USING (b)
                ANTI JOIN | FROM t ^ANTI JOIN u USING (b)
                ASOF JOIN | FROM t ^ASOF JOIN u USING (b)
                POSITIONAL JOIN | FROM t ^POSITIONAL JOIN u
                LATERAL | FROM t, ^LATERAL (SELECT a)
                CROSS APPLY | FROM t ^CROSS APPLY u
                MINUS | SELECT a FROM t ^MINUS SELECT b FROM u
                TOP | ^SELECT TOP 5 a FROM t
                WITH TIES | FROM t ORDER BY a FETCH FIRST 1 ROWS ^WITH TIES
                PERCENT | FROM t FETCH FIRST 1 ^PERCENT ROWS ONLY
                PERCENT | FROM t LIMIT 10^%
                LIMIT with a comma | FROM t LIMIT 1^, 2
                TABLESAMPLE | FROM t ^TABLESAMPLE BERNOULLI (10)
                USING SAMPLE | FROM t ^USING SAMPLE 10
                PIVOT | FROM t ^PIVOT (SUM(a) FOR b IN (1))
                COLLATE | FROM t ORDER BY s ^COLLATE nocase
                WITH ROLLUP | SELECT a FROM t GROUP BY a ^WITH ROLLUP
                RECURSIVE | ^WITH RECURSIVE w AS (SELECT 1) SELECT * FROM w
                CONNECT BY | FROM t ^CONNECT BY a = b
                USE INDEX | FROM t ^USE INDEX (i)
                NOLOCK | FROM t ^WITH (NOLOCK)
                SIMILAR TO | FROM t WHERE s NOT ^SIMILAR TO 'x'
                AT TIME ZONE | SELECT at ^AT TIME ZONE 'UTC' FROM kinds
                SYMMETRIC | FROM t WHERE a ^BETWEEN SYMMETRIC 2 AND 1
                REPLACE | SELECT ^* REPLACE (1 AS a) FROM t
                table function read_csv | FROM ^read_csv('x')
                aggregate LIST | SELECT ^LIST(a) FROM t
                ORDER BY inside | SELECT ^MIN(a ORDER BY b) FROM t
                random() | FROM t ORDER BY a, ^random()
                random() | FROM t WHERE ^random() < 0.1
                INTERVAL | SELECT ^INTERVAL 1 DAY
                parameter | FROM t WHERE a = ^:a
                operator & | SELECT a ^& b FROM t
                square brackets | SELECT ^[a] FROM t
                prefix E | SELECT ^E'a'
                More than one statement | SELECT 1^; SELECT 2
                SET | ^SET x = 1
                """);
    }

    @Test
    void everyWriteIsRefusedAsSuch() {
        assertAllFail(SqlState.REFUSED, """
                read-only | ^INSERT INTO t VALUES (1)
                read-only | /* first */ ^update t SET a = 1
                read-only | ^DELETE FROM t
                read-only | ^CREATE TABLE v AS SELECT 1
                read-only | ^DROP TABLE t
                read-only | ^COPY t TO 'x.csv'
                read-only | EXPLAIN ANALYZE ^DELETE FROM t
                read-only | WITH w AS (SELECT 1) ^UPDATE t SET a = 1
                read-only | WITH w AS ^(DELETE FROM t) SELECT 1
                read-only | SELECT a ^INTO v FROM t
                read-only | FROM t ^FOR UPDATE
                """);
    }

    @Test
    void syntaxErrorsPointAtTheirToken() {
        assertAllFail(SqlState.SYNTAX, """
                Did you mean SELECT? | ^SELCT 1
                Did you mean WHERE? | SELECT a FROM t WHER ^a = 1
                Did you mean LIMIT? | SELECT a FROM t LIMT ^5
                ends too early | SELECT a FROM t WHERE^
                missing | SELECT a FROM t WHERE (a = 1 OR b = ^) ORDER BY a
                missing | SELECT ^FROM t
                never closed | SELECT ^(1 + (2)
                never closed | SELECT ^'a
                never closed | SELECT 1 ^/* a
                Nothing is open | SELECT 1^)
                lacks its END | SELECT (CASE WHEN TRUE THEN 1^)
                starts with a digit | FROM ^2024_sales
                lacks its ON | FROM t JOIN ^u
                only one of | FROM t CROSS JOIN ^u ON TRUE
                repeated | FROM t LIMIT ^1 LIMIT 2
                not both | FROM t LIMIT ^1 FETCH FIRST 2 ROWS ONLY
                come last | FROM t LIMIT 1 ^ORDER BY a
                names one column | SELECT * ^x FROM t
                2 columns, but 3 names | FROM u ^z(p, q, r)
                needs a FROM | SELECT ^*
                """);
        assertFails(SqlState.SYNTAX, "empty", " -- nothing\n;");
        assertFails(SqlState.UNKNOWN_COLUMN, "(SQL line 3, column 8)", "SELECT a,\r\n\n  '😀', x FROM t");
    }

    @Test
    void unknownNamesSuggestTheNearest() {
        assertAllFail(SqlState.UNKNOWN_COLUMN, """
                Did you mean reliability? | SELECT 1 + ^relability FROM workers
                no column w.shif. Did you mean shift? | SELECT ^w.shif FROM workers w
                Did you mean score? | SELECT id score FROM workers ORDER BY ^scor
                single quotes | FROM workers WHERE role = ^"engineering"
                right side of this join has no column a | FROM t JOIN u USING (^a)
                from 1 to 3 | FROM t ORDER BY ^4
                no column name in common | FROM t NATURAL JOIN ^kinds
                no column z | SELECT * EXCLUDE (^z) FROM t
                """);
        assertAllFail(SqlState.UNKNOWN_TABLE, """
                Did you mean workers? | FROM t WHERE EXISTS (FROM ^worker)
                in sight are w | SELECT ^workers.id FROM workers w
                """);
        assertAllFail(SqlState.AMBIGUOUS_NAME, """
                Write t.b or u.b | SELECT ^b FROM t, u
                Write t.b or u.b | SELECT * FROM t, u ORDER BY ^b
                Two tables are called t | FROM t, ^t
                defines W twice | WITH w AS (SELECT 1), ^W AS (SELECT 2) SELECT 3
                """);
    }

    @Test
    void groupingIsChecked() {
        assertAllFail(SqlState.GROUPING, """
                t.b must be in GROUP BY | SELECT a, ^b + 1 FROM t GROUP BY a
                t.a must be in GROUP BY | SELECT ^a, COUNT(*) FROM t
                t.b must be in GROUP BY | SELECT ^* FROM t GROUP BY a
                t.b must be in GROUP BY | SELECT a FROM t GROUP BY a HAVING ^b > 0
                t.b must be in GROUP BY | SELECT a FROM t GROUP BY a ORDER BY a, ^b
                t.a must be in GROUP BY | SELECT ^ROW_NUMBER() OVER (ORDER BY a) FROM t GROUP BY b
                Use HAVING | FROM t WHERE ^SUM(a) > 0
                Use HAVING | SELECT SUM(a) x FROM t WHERE ^x > 0
                in an aggregate | SELECT SUM(^MAX(a)) FROM t
                in GROUP BY | SELECT SUM(a) FROM t GROUP BY ^1
                Use QUALIFY | SELECT ROW_NUMBER() OVER () n FROM t WHERE ^n < 5
                With DISTINCT | SELECT DISTINCT a FROM t ORDER BY ^b
                """);
    }

    @Test
    void typesAndArgumentsAreChecked() {
        assertAllFail(SqlState.WRONG_TYPE, """
                SUM is given a VARCHAR | SELECT ^SUM(s) FROM t
                has 2 columns, but must have 1 | FROM t WHERE ^a IN (FROM u)
                row of 2 values | FROM t WHERE (^a, b) < (1, 2, 3)
                DATE | FROM t, kinds WHERE a > 0 AND ^day < price
                """);
        assertAllFail(SqlState.BAD_ARGUMENT, """
                from 0 to 1 | SELECT PERCENTILE_DISC(^1.5) WITHIN GROUP (ORDER BY a) FROM t
                from 0 to 1 | SELECT quantile_cont(a, ^b) FROM t
                cannot be negative | FROM t OFFSET -^1
                """);
        assertAllFail(SqlState.UNKNOWN_FUNCTION, """
Did you mean COUNT? | SELECT ^cont(*) FROM t
Did you mean LEAST? | SELECT abs(^leest(a, b)) FROM t
Write PERCENTILE_DISC(fraction) WITHIN GROUP | SELECT ^percentile_disc(a, 0.5) FROM t
""");
        assertAllFail(SqlState.BAD_DATE_TIME, """
2020-13-45 | FROM kinds WHERE day > ^{d '2020-13-45'}
INTERVAL 3 DAY | SELECT ^day + INTERVAL '1 fortnight' FROM kinds
""");
        assertFails(SqlState.BAD_CONVERSION, "many", "FROM t LIMIT 'many'");
        assertFails(SqlState.WRONG_PARAMETERS, "1 parameters", "SELECT ?");
    }

    @Test
    void limitsAreStatedAndReachable() {
        assertEquals(
                1,
                select("SELECT " + "abs(".repeat(100) + "a" + ")".repeat(100) + " FROM t")
                        .outputs()
                        .size());
        assertEquals(
                1,
                Fixture.join("SELECT * FROM (".repeat(100) + "FROM t" + ")".repeat(100))
                        .sources()
                        .size());
        assertEquals(
                1, select("SELECT a" + " + b".repeat(490) + " FROM t").outputs().size());
        assertEquals(
                64, Fixture.join("FROM t" + chain(63, ", t t%2$d")).sources().size());

        assertFails(SqlState.LIMIT_EXCEEDED, "1 MB", "SELECT 1" + " ".repeat(Limits.SQL_LENGTH));
        assertFails(SqlState.LIMIT_EXCEEDED, "100 levels", "SELECT " + "(".repeat(101) + "1" + ")".repeat(101));
        assertFails(SqlState.LIMIT_EXCEEDED, "100 levels", "SELECT " + "CASE WHEN ".repeat(5000));
        assertFails(SqlState.LIMIT_EXCEEDED, "500 operators", "SELECT a" + " + b".repeat(600) + " FROM t");
        assertFails(SqlState.LIMIT_EXCEEDED, "500 operators", "SELECT " + "NOT ".repeat(50_000) + "TRUE");
        assertFails(SqlState.LIMIT_EXCEEDED, "500 operators", "SELECT 1" + "::INT".repeat(50_000));
        assertFails(SqlState.LIMIT_EXCEEDED, "64 tables", "FROM t" + chain(64, ", t t%2$d"));
    }

    @Test
    void aShortTextCannotStandForAHugeQuery() {
        String doubling = chain(60, ", w%2$d AS (SELECT p.x FROM w%1$d p, w%1$d q)") + " SELECT * FROM w60";
        assertFails(SqlState.LIMIT_EXCEEDED, "64 tables", "WITH w0 AS (SELECT a x FROM t)" + doubling);
        for (String sql : List.of(
                "WITH w0 AS (SELECT 1 x)" + doubling,
                "SELECT a x0" + chain(60, ", x%1$d + x%1$d x%2$d") + " FROM t",
                "SELECT " + "(".repeat(60) + "flag" + " BETWEEN flag AND flag)".repeat(60) + " FROM kinds",
                "FROM t" + " WHERE a NOT IN (SELECT a FROM t".repeat(40) + ")".repeat(40))) {
            assertFails(SqlState.LIMIT_EXCEEDED, "terms", sql);
        }
    }

    /** Repeats a pattern with the numbers 0 and 1, then 1 and 2, and so on. */
    private static String chain(int length, String pattern) {
        return IntStream.range(0, length)
                .mapToObj(i -> String.format(Locale.ROOT, pattern, i, i + 1))
                .collect(Collectors.joining());
    }
}
