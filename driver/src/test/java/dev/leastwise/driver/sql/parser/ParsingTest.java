package dev.leastwise.driver.sql.parser;

import static dev.leastwise.driver.sql.binder.Fixture.assertFails;
import static dev.leastwise.driver.sql.binder.Fixture.assertMeans;
import static dev.leastwise.driver.sql.binder.Fixture.command;
import static dev.leastwise.driver.sql.binder.Fixture.labels;
import static dev.leastwise.driver.sql.binder.Fixture.select;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Command;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.Limit;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.sql.binder.Fixture;
import dev.leastwise.driver.sql.syntax.StatementSyntax;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ParsingTest {
    @Test
    void nothingButASemicolonEndsAStatement() {
        String filtered = "SELECT a FROM t WHERE a = 1";
        assertMeans(filtered, "SELECT a FROM t\n\n\n\nWHERE a = 1");
        assertMeans(filtered, "SELECT a -- one; 'two\r\nFROM t /* a /* nested */ ; */ WHERE a = 1 ; ; -- end");
        assertMeans(filtered, "\uFEFFSELECT\u00A0a FROM t WHERE a == 1");
        assertMeans("SELECT a / b FROM t", "SELECT a\n/\nb FROM t");
        assertMeans("SELECT a FROM t go WHERE a = 1", "SELECT a FROM t\ngo\nWHERE a = 1");
    }

    @Test
    void textsStayAsTheyAre() {
        for (String text : List.of("a\n\n\nb", "\n/\ngo\n", "C:\\", "\\'", "-- /* ? {d ;", "", "é😀")) {
            Project select = select("SELECT '" + text.replace("'", "''") + "'");
            assertEquals(Typing.literal(text), select.outputs().get(0));
        }
        assertMeans("SELECT 'a'", "SELECT N'a'");
    }

    @Test
    void mostKeywordsAreAlsoNames() {
        String words =
                "year month day hour value key date time timestamp role rank order group start end level user left"
                        + " offset limit first next rows range top interval filter over percent escape desc table update replace"
                        + " window position trim cast any sample nulls within div fetch inner comment";
        for (String word : words.split(" ", -1)) {
            String sql = "SELECT #, z.# + 1, MAX(#) FROM t z(#) JOIN u y(#) USING (#)"
                    + " WHERE CASE WHEN # > 0 THEN # END > # - 1 GROUP BY # ORDER BY # DESC";
            assertMeans(sql.replace("#", "plain"), sql.replace("#", word));
            assertEquals(List.of(word), labels("SELECT a AS " + word + " FROM t"));
        }
    }

    @Test
    void quotedNamesHoldAnything() {
        assertEquals(
                List.of("2020 total", "a.b", "say \"hi\""),
                labels("SELECT `2020 TOTAL`, \"x.csv\".\"a.b\", x.\"say \"\"hi\"\"\" FROM \"x.csv\""));
        assertMeans("SELECT * FROM \"x.csv\"", "SELECT * FROM 'x.csv'");
        assertMeans("SELECT * FROM \"x.csv\"", "SELECT x.csv.* FROM x.csv");
    }

    @Test
    void operatorsBindAsInDuckDb() {
        Map<String, String> grouped = Map.ofEntries(
                Map.entry("a * b ^ 2", "a * (b ^ 2)"),
                Map.entry("a ** b ^ 2", "(a ^ b) ^ 2"),
                Map.entry("-a ^ 2", "(-a) ^ 2"),
                Map.entry("s || a + b", "s || (a + b)"),
                Map.entry("a - b - 1 // a % b * 2", "(a - b) - (((1 // a) % b) * 2)"),
                Map.entry("-s::INT", "-(CAST(s AS INT))"),
                Map.entry("NOT a IN (1, 2) AND b = 1 OR b = 2", "((NOT (a IN (1, 2))) AND (b = 1)) OR (b = 2)"),
                Map.entry("NOT a IS NULL", "a NOTNULL"),
                Map.entry("a BETWEEN 1 AND b + 1 AND b > 0", "a >= 1 AND a <= (b + 1) AND b > 0"),
                Map.entry("a NOT BETWEEN 1 AND b", "a < 1 OR a > b"),
                Map.entry("s LIKE s || '%'", "s LIKE (s || '%')"),
                Map.entry("CAST(a > 1 AS INT)", "(a > 1)::INT"));
        grouped.forEach((sql, meaning) -> assertMeans("SELECT " + meaning + " FROM t", "SELECT " + sql + " FROM t"));
        assertFails(SqlState.SYNTAX, "parentheses", "SELECT a BETWEEN 1 AND 2 = TRUE FROM t");
        assertFails(SqlState.SYNTAX, "parentheses", "SELECT a = b IS NULL FROM t");
    }

    @Test
    void signsStandWhereverAnOperandMay() {
        String places = """
                SELECT #a, 2 * #b ^ 2, s || #a, #s::INT, #NULL, #(SELECT 1), #CAST(s AS INT), #{fn abs(#a)} FROM t
                SELECT DISTINCT #a, #CASE #a WHEN #b THEN #1 ELSE #2 END, SUBSTRING(s FROM #a FOR #b) FROM t
                SELECT ALL #a FROM t WHERE NOT #a BETWEEN #1 AND #b AND #a IN (#1, #b) OR #a IS DISTINCT FROM #b
                SELECT #SUM(#a), MAX(ALL #a), COUNT(DISTINCT #a) FILTER (WHERE #b > 0) FROM t GROUP BY #b HAVING #b > 0
                SELECT #ROW_NUMBER() OVER (ORDER BY #a) FROM t JOIN u ON #a = #c ORDER BY #c
                FROM t WHERE #a > ALL (SELECT #c FROM u) AND #a IN (SELECT #c FROM u) AND (#a, #b) < (#1, #2)
                SELECT day + INTERVAL (#1) DAY FROM kinds LIMIT #1 + 9 OFFSET #0
                FROM t OFFSET #0 ROWS FETCH FIRST #0 ROWS ONLY
                """;
        for (String sql : places.lines().toList()) {
            assertMeans(sql.replace("#", "+"), sql.replace("#", "+ + +"));
            assertMeans(sql.replace("#", "-"), sql.replace("#", "+ - +"));
        }
        assertMeans("SELECT -(-a) * b FROM t", "SELECT - - a * b FROM t");
        assertMeans("SELECT a FROM t ORDER BY 1", "SELECT a FROM t ORDER BY - - 1");
        assertEquals(List.of("- - a"), labels("SELECT - - a FROM t"));
    }

    @Test
    void aLongRunOfSignsMeetsTheLimit() {
        assertMeans("SELECT 1", "SELECT " + "- + ".repeat(200) + "1");
        assertFails(SqlState.LIMIT_EXCEEDED, "500 operators", "SELECT " + "- + ".repeat(200_000) + "1");
    }

    @Test
    void specialFormsAndEscapesArePlainCalls() {
        Map<String, String> plain = Map.ofEntries(
                Map.entry("EXTRACT(YEAR FROM day)", "date_part('year', day)"),
                Map.entry("TRIM(LEADING 'x' FROM s)", "ltrim(s, 'x')"),
                Map.entry("TRIM(TRAILING FROM s)", "rtrim(s)"),
                Map.entry("TRIM('x' FROM s)", "trim(s, 'x')"),
                Map.entry("SUBSTRING(s FROM 2 FOR a)", "substring(s, 2, a)"),
                Map.entry("POSITION('x' IN (s))", "strpos(s, 'x')"),
                Map.entry("CASE a WHEN 1 THEN s END", "CASE WHEN a = 1 THEN s ELSE NULL END"),
                Map.entry("{d '2024-02-29'}", "DATE '2024-02-29'"),
                Map.entry("{t '10:00:00'}", "'10:00:00'::TIME"),
                Map.entry("{ts '2024-02-29 10:00:00'}", "TIMESTAMP WITHOUT TIME ZONE '2024-02-29 10:00:00'"),
                Map.entry("s LIKE '!%' {escape '!'}", "s LIKE '!%' ESCAPE '!'"),
                Map.entry("{fn ucase({fn concat(s, 'x')})}", "upper(s || 'x')"),
                Map.entry("{fn locate('x', s)}", "strpos(s, 'x')"),
                Map.entry("{fn log(a)}", "ln(a)"),
                Map.entry("{fn convert(a, SQL_DOUBLE)}", "a::DOUBLE PRECISION"),
                Map.entry("{fn timestampadd(SQL_TSI_DAY, a, at)}", "at + INTERVAL (a) DAYS"),
                Map.entry("INTERVAL '1 year 1 month' + day", "day + INTERVAL '13' MONTH"),
                Map.entry("day - INTERVAL 2 DAY", "day + INTERVAL -2 DAY"),
                Map.entry("1_000", "1000"));
        plain.forEach((sql, meaning) ->
                assertMeans("SELECT " + meaning + " FROM t, kinds", "SELECT " + sql + " FROM t, kinds"));
    }

    @Test
    void everyPageKeepsItsOwnNumbers() {
        for (int digits = 1; digits < 50; digits += 7) {
            BigInteger offset = BigInteger.TEN.pow(digits);
            Limit page = (Limit) select("SELECT a FROM t LIMIT " + digits + " OFFSET " + offset)
                    .input();
            assertEquals(List.of(BigInteger.valueOf(digits), offset), List.of(page.count(), page.offset()));
        }
        assertEquals(new Tokens("FROM t LIMIT 5 OFFSET 7").shape(), new Tokens("FROM t LIMIT 50 OFFSET 7000").shape());
        assertNotEquals(new Tokens("SELECT 'LIMIT 5'").shape(), new Tokens("SELECT 'LIMIT 6'").shape());
        assertFails(SqlState.UNKNOWN_COLUMN, "column 28)", "SELECT (SELECT 1 LIMIT 1), z");
        assertFails(SqlState.UNKNOWN_COLUMN, "column 30)", "SELECT (SELECT 1 LIMIT 100), z");
    }

    @Test
    void pagingHasManySpellings() {
        String page = "SELECT a FROM t LIMIT 5 OFFSET 10";
        assertMeans(page, "SELECT ALL a, FROM t OFFSET 10 LIMIT 2 + 3");
        assertMeans(page, "SELECT a FROM t OFFSET 10 ROWS FETCH NEXT 5 ROWS ONLY");
        assertMeans(page, "SELECT a FROM t {limit 5 offset 10}");
        assertMeans(page, "SELECT a FROM t OFFSET ? ROWS FETCH FIRST ? ROWS ONLY", 10L, "5");
        assertMeans(page, "(SELECT a FROM t) LIMIT ? OFFSET ?", 4.6, BigInteger.TEN);
        assertMeans("SELECT a FROM t LIMIT 1", "SELECT a FROM t FETCH FIRST ROW ONLY");
        assertMeans("SELECT * FROM t", "FROM t LIMIT ALL OFFSET NULL");
    }

    @Test
    void otherStatementsAreRecognised() {
        assertEquals(new Command.ShowTables(), command("show tables;"));
        assertEquals(new Command.Explain(Fixture.statement("FROM t"), false), command("EXPLAIN SELECT * FROM t"));
        assertEquals(new Command.Explain(Fixture.statement("FROM t"), true), command("EXPLAIN ANALYZE (FROM t)"));
        assertEquals(new Command.DescribeQuery(Fixture.statement("SELECT 1")), command("DESCRIBE SELECT 1"));
        for (String sql : List.of("DESCRIBE x.csv", "DESC 'x.csv'", "DESCRIBE TABLE \"X.csv\"")) {
            assertEquals(
                    "x.csv",
                    assertInstanceOf(Command.Describe.class, command(sql))
                            .table()
                            .name());
        }
    }

    @Test
    void longListsNeedNoStack() {
        RankedJoin chain = Fixture.join("SELECT a FROM t WHERE " + "a = b AND s > '' OR ".repeat(2500) + "b = 0");
        assertInstanceOf(Expr.Or.class, chain.where().get(0));
        String values = IntStream.range(0, 30_000).mapToObj(String::valueOf).collect(Collectors.joining(","));
        Expr in = select("SELECT a IN (" + values + ") FROM t").outputs().get(0);
        assertEquals(30_000, assertInstanceOf(Expr.In.class, in).candidates().size());
    }

    @Test
    void theCacheForgetsWhatWasUsedLongestAgo() {
        SyntaxCache cache = new SyntaxCache();
        StatementSyntax statement = StatementParser.parse(new Tokens("SHOW TABLES"));
        cache.put("kept", statement);
        for (int i = 0; i < 1000; i++) {
            cache.put("text " + i, statement);
            assertNotNull(cache.get("kept"));
        }
        assertNull(cache.get("text 0"));
        cache.put("a".repeat(400_000), statement);
        cache.put("b".repeat(400_000), statement);
        assertNull(cache.get("a".repeat(400_000)));
    }
}
