package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two tables that are compared twice, or once under a score of both, as people write it. */
class TwoComparisonsSqlTest {
    private static final int QUERIES = Integer.getInteger("queries", 40);

    private static final List<String> JOINS = List.of(
            "t a, u b",
            "t a JOIN u b ON a.k = b.k",
            "t a JOIN u b ON a.k = b.k JOIN names n ON n.id = b.id",
            "t a JOIN u b ON a.k = b.k JOIN tags g ON g.x = a.x",
            "t a JOIN u b ON a.k = b.k JOIN tags g ON g.x = b.x");
    private static final List<String> UNDER_A_SCORE = List.of(
            "a.role = 'cloud' AND a.id < b.id",
            "a.x <> b.x",
            "b.day > a.day",
            "a.x + 1 >= b.y",
            "b.y BETWEEN a.x - 2 AND a.x + 2",
            "a.y > b.x - 3 AND a.y < b.x + 3",
            "b.x BETWEEN a.x AND a.y");
    private static final List<String> TWICE = List.of(
            "a.x <= b.y AND b.x <= a.y",
            "a.x < b.x AND a.day < b.day",
            "a.x <> b.x AND a.y <> b.y",
            "b.y BETWEEN a.x - 2 AND a.x + 2",
            "a.id < b.id AND a.y BETWEEN b.x AND b.y");

    private static Oracle oracle;

    @BeforeAll
    static void createTables(@TempDir Path folder) throws SQLException {
        oracle = new Oracle(folder);
        for (String table : List.of("t", "u")) {
            oracle.table(table + ".parquet", """
                    SELECT (i % 30)::INTEGER AS id, ['cloud', 'other'][1 + i % 2] AS role,
                      nullif(hash(i, '@k') % 4, 3)::INTEGER AS k,
                      nullif(hash(i, '@x') % 9, 8)::INTEGER AS x, nullif(hash(i, '@y') % 9, 0)::INTEGER AS y,
                      nullif(hash(i, '@r') % 6, 5) / 4 AS r, DATE '2024-01-01' + (hash(i, '@d') % 9)::INTEGER AS day
                    FROM range(40) z(i)""".replace("@", table));
        }
        oracle.table("names.parquet", "SELECT i::INTEGER AS id, 'n' || i AS name FROM range(28) z(i)");
        oracle.table("tags.parquet", "SELECT (i % 7)::INTEGER AS x FROM range(12) z(i)");
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    private static String pick(Random random, List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static void check(List<String> conditions, List<String> scores) throws SQLException {
        for (int seed = 0; seed < QUERIES; seed++) {
            Random random = new Random(seed * 7919L);
            String from = " FROM " + pick(random, JOINS) + " WHERE " + conditions.get(seed % conditions.size());
            String score = pick(random, scores);
            String ordered = "SELECT " + score + " AS s, a.id, b.id" + from + " ORDER BY s"
                    + pick(random, List.of("", " DESC", " DESC NULLS FIRST"));
            switch (random.nextInt(6)) {
                case 0 -> oracle.check("direct", "SELECT count(*), median(" + score + "), avg(" + score + ")" + from);
                case 1 -> oracle.check("direct", "SELECT floor(" + score + " * 2), count(*)" + from + " GROUP BY 1");
                case 2 ->
                    oracle.check(
                            "direct",
                            "SELECT " + pick(random, List.of("a.id", "b.y")) + ", count(*)" + from + " GROUP BY 1");
                case 3 -> oracle.check("direct", "SELECT count(*)" + from + " AND " + score + " < 0.75");
                default -> oracle.check("direct", ordered, 1);
            }
            oracle.check(ordered + ", a.id, b.id DESC", 3);
            assertNotEquals(
                    "scan", oracle.explain(ordered + ", a.id, b.id DESC").get("access"), ordered);
        }
    }

    @Test
    void aComparisonOrABandIsDirectUnderAScore() throws SQLException {
        check(UNDER_A_SCORE, List.of("LEAST(a.r, b.r)", "GREATEST(a.r, b.r)", "LEAST(a.r, a.x, b.r)"));
    }

    @Test
    void twoComparisonsAreDirectUnderAnOrderByEitherTable() throws SQLException {
        check(TWICE, List.of("a.r", "b.r", "b.y"));
    }
}
