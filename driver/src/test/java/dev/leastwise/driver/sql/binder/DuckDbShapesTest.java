package dev.leastwise.driver.sql.binder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the rewrites of the binder against DuckDB, over small tables full of NULLs and repeats. */
class DuckDbShapesTest {
    private static final int ROUNDS = Integer.getInteger("rounds", 150);

    @TempDir
    static Path folder;

    private static Connection ours;
    private static Connection duck;

    @BeforeAll
    static void connect() throws IOException, SQLException {
        SplittableRandom random = new SplittableRandom(7);
        duck = DriverManager.getConnection("jdbc:duckdb:");
        try (Statement statement = duck.createStatement()) {
            statement.execute("SET threads = 1; SET disabled_optimizers = 'partial_aggregate_pushdown'");
            for (Map.Entry<String, String> table : List.of(Map.entry("t", "id,a,b"), Map.entry("u", "k,b,c"))) {
                StringBuilder text = new StringBuilder(table.getValue());
                for (int row = 0; row < 14; row++) {
                    text.append('\n')
                            .append(row)
                            .append(',')
                            .append(cell(random))
                            .append(',')
                            .append(cell(random));
                }
                Path file = Files.writeString(folder.resolve(table.getKey() + ".csv"), text);
                String quoted = file.toString().replace("'", "''");
                statement.execute("CREATE TABLE " + table.getKey() + " AS FROM '" + quoted + "'");
            }
        }
        ours = DriverManager.getConnection("jdbc:leastwise:" + folder);
    }

    private static String cell(SplittableRandom random) {
        return random.nextInt(5) == 0 ? "" : String.valueOf(random.nextInt(4));
    }

    @AfterAll
    static void close() throws SQLException {
        ours.close();
        duck.close();
    }

    @Test
    void namesAndOperatorsMeanTheSame() {
        assertAllAgree("""
                SELECT -2 ^ 2, 2 * 3 ^ 2, 2 ^ 3 ** 2, 'a' || 1 + 2, 7 // 2 * 2, 7 - 2 - 1, -7 % 4
                SELECT * FROM t NATURAL JOIN u
                SELECT b, u.*, t.* FROM t JOIN u USING (b) JOIN u v USING (b, c)
                SELECT * FROM t, t v JOIN u USING (b) WHERE t.id = k
                SELECT * FROM (t JOIN u ON a = c) z WHERE b_1 > b
                SELECT id, x FROM t, (SELECT c + a AS x FROM u WHERE k = id) z
                SELECT a x, b x, id FROM t ORDER BY x DESC, id
                SELECT -a AS a, id FROM t WHERE a > 0 ORDER BY a + 0, id
                SELECT b, SUM(a) a FROM t GROUP BY b HAVING a > 2
                SELECT a + 1 x FROM t WHERE EXISTS (SELECT 1 FROM u WHERE c = x)
                SELECT NOT (a < b), COUNT(*) FROM t GROUP BY a < b
                SELECT LEAST(a, b) + 0.5, LEAST(LEAST(a, b), 1), COUNT(*) FROM t GROUP BY LEAST(a, b)
                SELECT a > 1 AND b > 1, COUNT(*) FROM t GROUP BY 1 HAVING NOT (a > 1 AND b > 1)
                SELECT x, COUNT(*) FROM (SELECT a > 1 AND b > 1 x FROM t) GROUP BY x HAVING x
                SELECT DISTINCT LEAST(a, b) m FROM t ORDER BY m + 0.5 DESC
                SELECT DISTINCT a < b x FROM t ORDER BY NOT x
                SELECT COUNT(*) FROM t WHERE a > 9 GROUP BY 'x'
                SELECT 1, COUNT(*) FROM t WHERE a > 9 GROUP BY ALL
                SELECT 1 FROM t HAVING COUNT(*) > 1
                SELECT 5 FROM (SELECT COUNT(*) FROM t)
                SELECT COUNT(*) FILTER (a > 1), COUNT(DISTINCT b) FILTER (WHERE a > 1), SUM(a > 1), COUNT(NULL) FROM t
                SELECT quantile_disc(a, -0.25), quantile_cont(id, 0.3), MEDIAN(DISTINCT a), MEDIAN(id / 4) FROM t
                SELECT a IS TRUE, a IS NOT FALSE, a IS NOT DISTINCT FROM b, (a > b) IS UNKNOWN FROM t
                SELECT CAST(DATE '2024-02-29' + INTERVAL '1 year 1 month 1.5 hours' - a * INTERVAL 2 DAY AS VARCHAR) FROM t
                SELECT n, id FROM (SELECT ROW_NUMBER() OVER () n, id FROM (FROM t ORDER BY a DESC, id)) WHERE n BETWEEN 3 AND 6
                SELECT a, ROW_NUMBER() OVER (ORDER BY COUNT(*) DESC, a) FROM t GROUP BY a
                SELECT EXISTS (FROM t OFFSET 13), EXISTS (SELECT DISTINCT a FROM t OFFSET 6), EXISTS (SELECT MAX(a) FROM t WHERE FALSE)
                SELECT a, EXISTS (FROM u WHERE c > a GROUP BY ALL) = TRUE FROM t GROUP BY a
                SELECT a IN (SELECT 1), a NOT IN (SELECT NULL), a IN (SELECT b WHERE b > 1) FROM t
                WITH w AS (SELECT a, COUNT(*) n FROM t GROUP BY a) SELECT * FROM w WHERE n = (SELECT MAX(n) FROM w)
                """.lines().toList());
    }

    @Test
    void rowsCompareWithTheirNulls() {
        List<String> queries = new ArrayList<>();
        for (String operator : List.of("=", "<>", "<", "<=", ">", ">=")) {
            queries.add("SELECT id, k, (a, t.b) " + operator + " (c, u.b) FROM t, u");
            queries.add("SELECT id FROM t WHERE (a, b, id) " + operator + " (2, 1, 5)");
        }
        queries.add("SELECT id, (a, b) IN ((1, 2), (3, NULL)) FROM t");
        assertAllAgree(queries);
    }

    @Test
    void quantifiersKeepThreeValues() {
        List<String> queries = new ArrayList<>();
        for (String filter : List.of("k > 99", "c > 1", "k < 9", "k > id + 8")) {
            for (String test : List.of("a IN", "a > ANY", "a <= ALL", "a <> ANY")) {
                String condition = test + " (SELECT c FROM u WHERE " + filter + ")";
                queries.add("SELECT id, " + condition + " FROM t");
                queries.add("SELECT id FROM t WHERE NOT " + condition);
                queries.add("SELECT id FROM t WHERE b = 1 OR " + condition);
            }
        }
        queries.add("SELECT id, (a, b) IN (SELECT c, b FROM u WHERE k < 6) FROM t");
        queries.add("SELECT id FROM t WHERE (a, b) NOT IN (SELECT c, b FROM u WHERE k < 4)");
        queries.add("SELECT id FROM t WHERE a NOT IN (SELECT COUNT(*) FROM u GROUP BY c)");
        assertAllAgree(queries);
    }

    @Test
    void stacksOfWrappersGiveTheSameRows() {
        SplittableRandom random = new SplittableRandom(Long.getLong("seed", 1));
        List<String> queries = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            String query = pick(random, "SELECT a x, b y FROM t", "SELECT LEAST(a, c) x, b y FROM t JOIN u USING (b)");
            for (int depth = 1 + random.nextInt(4); depth > 0; depth--) {
                query = wrap(query, random);
            }
            queries.add(query);
        }
        assertAllAgree(queries);
    }

    /** Every layer has the columns x and y, and sorts by both before it takes a page, so that its rows are defined. */
    private static String wrap(String inner, SplittableRandom random) {
        String[] shape = pick(
                        random,
                        "x, y|",
                        "y x, x y|",
                        "x, 1 y|",
                        "x + y x, y|",
                        "x, x y|",
                        "x, COUNT(*) y|GROUP BY 1",
                        "MAX(x) x, y % 2 y|GROUP BY 2 HAVING COUNT(*) > 1",
                        "COUNT(*) x, MIN(y) y|")
                .split("\\|", -1);
        String where = pick(
                random,
                "",
                "",
                "",
                "WHERE z.x > 0",
                "WHERE z.y IS NULL OR z.x < z.y",
                "WHERE 1 = 0 OR z.y = 1",
                "WHERE z.x IN (SELECT c FROM u WHERE k > z.y + 8)");
        String order = pick(random, "ORDER BY 1, 2", "ORDER BY 2 DESC, 1 NULLS FIRST");
        String page = pick(random, "", "", order, order + " LIMIT 7", order + " LIMIT 9 OFFSET 1", order + " OFFSET 2");
        return String.join(
                " ",
                pick(random, "SELECT", "SELECT", "SELECT DISTINCT"),
                shape[0],
                "FROM (" + inner + ") z",
                where,
                shape[1],
                page);
    }

    private static String pick(SplittableRandom random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static void assertAllAgree(List<String> queries) {
        List<String> differences = new ArrayList<>();
        for (String sql : queries) {
            try {
                assertEquals(rows(duck, sql), rows(ours, sql));
            } catch (SQLException | AssertionError e) {
                differences.add(sql + "\n  " + e.getMessage());
            }
        }
        assertTrue(differences.isEmpty(), () -> String.join("\n", differences));
    }

    /** Returns the rows in their own order if the outermost query has one, and otherwise sorted. */
    private static List<String> rows(Connection connection, String sql) throws SQLException {
        List<String> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            while (result.next()) {
                StringJoiner row = new StringJoiner(" ");
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    Object value = result.getObject(column);
                    row.add(String.valueOf(value instanceof Number number ? (Object) number.floatValue() : value));
                }
                rows.add(row.toString());
            }
        }
        if (sql.lastIndexOf("ORDER BY") <= sql.lastIndexOf(')')) {
            Collections.sort(rows);
        }
        return rows;
    }
}
