package dev.leastwise.driver.endtoend;

import static dev.leastwise.driver.endtoend.Workload.RANKED_TEAMS;
import static dev.leastwise.driver.endtoend.Workload.SCORE;
import static dev.leastwise.driver.endtoend.Workload.TEAMS;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Conditions and orders that have an index in another form: OR across tables, keysets and falling functions. */
class DisguisesTest {
    private static final int QUERIES = Integer.getInteger("queries", 80);
    private static final String STAR = " FROM r a JOIN s b USING (k) JOIN t c USING (k)";
    private static final String LEAST = "LEAST(a.y, b.y, c.y)";

    private static Oracle oracle;
    private Random random;

    @BeforeAll
    static void createTables(@TempDir Path folder) throws SQLException {
        oracle = new Oracle(folder);
        QueryGenerator.createTables(oracle);
        Workload.create(oracle, 60, 3);
        oracle.table("n.parquet", "FROM (VALUES (1, 'nan'::DOUBLE), (1, 2), (1, NULL), (1, '-inf')) v(k, d)");
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String onOneTable() {
        return pick(
                        "@.x > 0",
                        "@.w = 'a'",
                        "@.y IS NULL",
                        "@.id IN (SELECT x FROM u)",
                        "NOT @.j < 1",
                        "@.w NOT LIKE 'b%'")
                .replace("@", pick("a", "b", "c"));
    }

    @Test
    void anOrOfConditionsOnSingleTablesOrOnTheScore() throws SQLException {
        for (int seed = 0; seed < QUERIES; seed++) {
            random = new Random(31L * seed);
            String or =
                    " WHERE (" + onOneTable() + " AND " + onOneTable() + ") OR " + pick(onOneTable(), LEAST + " >= 1")
                            + pick("", " OR (" + onOneTable() + " AND (" + onOneTable() + " OR " + onOneTable() + "))");
            oracle.check(
                    "direct",
                    "SELECT " + LEAST + ", a.id, b.id, c.id" + STAR + or
                            + pick(" ORDER BY 1", " ORDER BY 1 DESC, 2, 3"),
                    1);
            oracle.check(
                    "direct",
                    pick(
                            "SELECT count(*), median(" + LEAST + "), sum(b.x)" + STAR + or,
                            "SELECT k, count(*)" + STAR + or + " GROUP BY k"));
        }
    }

    @Test
    void anOrOfComparisonsAndOneThatRepeatsTheJoinKey() throws SQLException {
        for (String operator : List.of("<", "<=", "=", "<>", ">=", ">")) {
            oracle.check("direct", "SELECT a.id, b.id, c.id" + STAR + " WHERE a.x " + operator + " b.x OR c.w = 'a'");
            oracle.check(
                    "direct", "SELECT count(*)" + STAR + " WHERE a.y " + operator + " LEAST(b.y, c.y) OR a.x IS NULL");
        }
        oracle.check(
                "direct", "SELECT a.id, b.id FROM r a, s b WHERE (a.k = b.k AND a.x > 1) OR (a.k = b.k AND b.y < 1)");
        oracle.check("direct", "SELECT a.id, b.id FROM r a, s b WHERE a.k = b.k OR (a.k = b.k AND b.y < a.x * b.x)");
        oracle.check("scan", "SELECT a.id, b.id, c.id" + STAR + " WHERE a.x * b.x > 1 OR c.w = 'a'");
    }

    @Test
    void keysetsInEverySpelling() throws SQLException {
        for (int seed = 0; seed < 2 * QUERIES; seed++) {
            random = new Random(31L * seed);
            boolean join = random.nextInt(4) > 0;
            String first = join ? pick(LEAST, "GREATEST(a.y, b.y)", "b.y") : "a.y";
            String second = pick("a.x", "a.id");
            String third = join ? "c.id" : "a.j";
            String op = pick("<", ">");
            String last = pick("<", ">", "<=", ">=");
            String condition = pick(
                            "$1 ~ 1 OR ($1 = 1 AND $2 ! 2)",
                            "1 ~ $1 OR ($1 = 1 AND ($2 ~ 2 OR ($2 = 2 AND $3 ! 1)))",
                            "$1 ~= 1 AND ($1 ~ 1 OR $2 ! 2)",
                            "$1 ~ 1 OR $1 IS NULL OR ($1 = 1 AND ($2 ! 2 OR $2 IS NULL))",
                            "$1 IS NULL AND $2 ! 2 OR $1 ~ 1",
                            "($1, $2) ! (1, 2)",
                            "($1, $2, $3) ! (1, 2, 1)",
                            "$1 ~ 1 OR $2 ! 2",
                            "$1 ~ 1 OR ($1 = 1.5 AND $2 ! 2)")
                    .replace("~", op)
                    .replace("!", last)
                    .replace("$1", first)
                    .replace("$2", second)
                    .replace("$3", third);
            String order = " ORDER BY "
                    + Stream.of("1", "2", "3")
                            .map(key -> key + pick("", " DESC") + pick("", " NULLS FIRST"))
                            .collect(Collectors.joining(", "));
            oracle.check(
                    "direct",
                    "SELECT " + first + ", " + second + ", " + third + ", a.id" + (join ? STAR : " FROM r a")
                            + " WHERE (" + condition + ")" + pick("", " AND a.w <> 'b'") + order,
                    3);
        }
    }

    @Test
    void everyPageOfAKeysetSharesOneIndex() throws SQLException {
        String page = "SELECT " + SCORE + " AS score, e.id, c.id, s.id" + TEAMS
                + " AND (%s) ORDER BY score DESC, e.id, c.id, s.id LIMIT 7";
        List<List<String>> all = oracle.rows(page.formatted("true").replace(" LIMIT 7", ""));
        for (int start = 0; start < all.size() - 7; start += 37) {
            List<String> last = all.get(start);
            String after = "score < %1$s OR (score = %1$s AND (e.id, c.id, s.id) > (%2$s, %3$s, %4$s))"
                    .formatted(last.toArray());
            assertEquals("0", oracle.explain("ANALYZE " + page.formatted(after)).get("indexes built"));
            assertEquals(all.subList(start + 1, start + 8), oracle.rows(page.formatted(after)));
        }
    }

    @Test
    void aKeysetStillGuardsWhatFollowsIt() throws SQLException {
        String sql = "SELECT x, id FROM r WHERE (x > 0 OR (x = 0 AND id > 99)) AND 10 // x > 1 ORDER BY x, id";
        assertEquals(oracle.expectedRows("SELECT x, id FROM r WHERE x > 0 ORDER BY x, id"), oracle.rows(sql));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"-@", "1 - @", "100 * (1 - @)", "round(@ * -2.5)", "floor(3 - @ / 2)", "2 - (1 - @)", "@ / -4"})
    void fallingFunctionsOfAScore(String function) throws SQLException {
        for (String score : List.of(LEAST, "GREATEST(a.x, b.x)", "LEAST(a.z, c.x, 2)")) {
            String key = function.replace("@", score);
            for (String direction : List.of("", " DESC", " NULLS FIRST, a.id DESC")) {
                oracle.check("direct", "SELECT " + key + ", a.id, b.id, c.id" + STAR + " ORDER BY 1" + direction, 1);
            }
            oracle.check("direct", "SELECT " + key + STAR + " WHERE " + key + " < 0 ORDER BY 1", 1);
            oracle.check("direct", "SELECT count(*)" + STAR + " WHERE c.y <= " + key);
        }
        oracle.check("direct", RANKED_TEAMS.replace(SCORE, function.replace("@", SCORE)), 1);
    }

    @Test
    void aNaNStaysAboveAllWhenAFunctionFalls() throws SQLException {
        String pairs = " FROM n a JOIN n b USING (k)";
        oracle.check("SELECT 1 - LEAST(a.d, b.d)" + pairs + " ORDER BY 1", 1);
        oracle.check("SELECT count(*)" + pairs + " WHERE a.d >= -GREATEST(a.d, b.d)", 0);
    }
}
