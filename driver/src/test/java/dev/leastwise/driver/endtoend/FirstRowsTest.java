package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Orders that no index serves. Most joins here have thousands of rows, so that the first are only a part. */
class FirstRowsTest {
    private static final int QUERIES = Integer.getInteger("queries", 40);
    private static final String STAR = " FROM t a JOIN t b ON b.g = a.g JOIN t c ON c.g = b.g";
    private static final String PATH = " FROM t a JOIN t b ON b.g = a.h JOIN t c ON c.g = b.h";
    private static final String TRIANGLE = PATH + " AND c.h = a.g";

    private static Oracle oracle;
    private final SplittableRandom random = new SplittableRandom(Long.getLong("seed", 12));

    @BeforeAll
    static void writeTables(@TempDir Path folder) throws SQLException {
        oracle = new Oracle(folder);
        oracle.table("t.parquet", """
                SELECT i::INTEGER id, nullif(hash(i, 1) % 5, 4)::INTEGER g, (hash(i, 2) % 4)::INTEGER h,
                  (hash(i, 3) % 3)::INTEGER few, nullif(hash(i, 4) % 20, 0)::BIGINT - 9 n, (hash(i, 5) % 4) / 10 tenth,
                  (hash(i, 6) % 1000) / 7 - 50 x, ((hash(i, 7) % 5) / 10)::REAL r,
                  ((hash(i, 8) % 9) / 4 - 1)::DECIMAL(9, 2) d, ((hash(i, 9) % 9) / 10)::DECIMAL(30, 3) wide,
                  (1::BIGINT << 60) + (hash(i, 10) % 5)::BIGINT big,
                  (['NaN', 'inf', NULL, '-0.0', '0', '1', '1e17', '-1e17', '0.1', '3'])[1 + i % 10]::DOUBLE odd,
                  (['-inf', 'inf', '1', '2', '1e308', '5'])[1 + i % 6]::DOUBLE wild,
                  DATE '2024-01-01' + (hash(i, 11) % 30)::INTEGER AS day, nullif('w' || hash(i, 12) % 7, 'w0') word
                FROM range(40) t(i)""");
        oracle.table(
                "many.parquet", "SELECT i::INTEGER id, (i % 2)::INTEGER g, (hash(i) % 3) / 10 x FROM range(2500) t(i)");
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    @Test
    void pagesOfAnyOrderAreThoseOfTheStoredRows() throws SQLException {
        for (int i = 0; i < QUERIES / 4; i++) {
            String from = pick(STAR, PATH, TRIANGLE, STAR + " WHERE a.id + b.id <> c.id", PATH + " WHERE a.n <= b.n");
            String key = pick("a.n * b.few", "a.word || c.word", "abs(a.odd - c.tenth)", "a.wide * b.d", "a.n < c.n");
            String rows = "SELECT " + key + " k, b.word, a.id i, b.id j, c.id m" + from;
            String order = " ORDER BY 1" + direction() + pick("", ", 2" + direction());
            List<List<String>> all = oracle.check(rows + order, order.contains(",") ? 2 : 1);
            assertEquals("materialized", oracle.explain(rows + order).get("access"), rows + order);
            assertEquals(oracle.rows("SELECT * FROM (" + rows + " LIMIT 1000000)" + order), all, rows + order);
            checkPages(from.equals(TRIANGLE) ? "materialized" : "scan", rows + order, all);
        }
    }

    @Test
    void sumsAgreeWithDuckDbAndTheirPagesFitTogether() throws SQLException {
        for (int i = 0; i < QUERIES; i++) {
            String from = pick(STAR, PATH, PATH + " AND c.n = b.n", " FROM t a JOIN t b USING (g, few), t c");
            String sum = sum();
            List<String> keys = new ArrayList<>(List.of(sum));
            while (random.nextInt(3) > 0 && keys.size() < 4) {
                keys.add(pick("a.id", "b.id", "c.id", "c.word", "b.few", "a.n", "b.tenth + c.tenth"));
            }
            String where =
                    pick("true", "true", "a.id < b.id", "a.id < c.id AND b.few <> c.few", sum + " > 1", "c.n > 0");
            StringJoiner order = new StringJoiner(", ", " ORDER BY ", "");
            for (int key = 1; key <= keys.size(); key++) {
                order.add(key + direction());
            }
            String sql = "SELECT " + String.join(", ", keys) + ", a.id, b.id, c.id" + from + " WHERE " + where + order;
            assertEquals(
                    !sum.contains("wild"), oracle.explain(sql).get("reason").contains("first rows are quick"), sql);
            checkPages("scan", sql, oracle.check(sql, keys.size()));
        }
    }

    private String sum() {
        String column = pick("few", "n", "tenth", "x", "r", "d", "wide", "big", "odd", "wild");
        String linear = pick(
                        "a.# + b.# + c.#",
                        "c.# + (a.# + b.#)",
                        "(2 * a.# + b.#) / 3",
                        "a.# + b.# - c.tenth",
                        "a.# + b.# + a.few + c.n",
                        column.equals("odd") ? "0.5 * b.# + c.# * 3" : "0.5 * b.# - c.# * 3")
                .replace("#", column);
        if (List.of("odd", "wild", "big", "x", "r").contains(column)) {
            return pick(linear, "-(" + linear + ")");
        }
        return pick("@", "@", "round(@)", "floor(2 * (@))", "10 - (@)", "(b.day - a.day) + c.n", "sqrt(@ + 100)")
                .replace("@", linear);
    }

    @Test
    void theFirstRowsOfBillionsComeWithoutALimitWhateverTheTies() throws SQLException {
        String from = " FROM many a JOIN many b USING (g) JOIN many c USING (g) JOIN many d USING (g)";
        String best = "(SELECT * FROM many WHERE x = 0.2 ORDER BY id DESC LIMIT 30)";
        for (String sum : List.of("a.x + b.x + c.x + d.x", "round(10 * (a.x + b.x + c.x + d.x))")) {
            String sql = "SELECT a.id, b.id, c.id, d.id" + from + " WHERE a.id > b.id ORDER BY " + sum
                    + " DESC, a.id DESC, b.id DESC, c.id DESC, d.id DESC";
            try (Statement statement = oracle.ours.createStatement()) {
                statement.setMaxRows(8);
                ResultSet result = statement.executeQuery(sql);
                for (List<String> row : oracle.expectedRows(sql.replace("many", best) + " LIMIT 8")) {
                    assertTrue(result.next(), sql);
                    assertEquals(row, Oracle.row(result), sql);
                }
            }
        }
    }

    @Test
    void aLargeGroupIsSortedAsFarAsItIsRead() throws SQLException {
        String sql = "SELECT (a.id * 7919) % 2503 + b.few, a.id, b.id FROM many a JOIN t b ON b.id = a.g ORDER BY 1, 2";
        checkPages("scan", sql, oracle.check(sql, 2));
    }

    @Test
    void aScoreBeforeAnyOtherKeyStopsTheScan() throws SQLException {
        String sql = "SELECT least(a.few, c.n), a.x * b.x, c.id" + STAR + " ORDER BY 1 DESC, 2";
        checkPages("scan", sql, oracle.check(sql, 2));
        assertTrue(oracle.explain(sql).get("reason").contains("first rows are quick"));
    }

    @Test
    void aSelectiveConditionKeepsItsIndex() throws SQLException {
        String sql = "SELECT a.x + b.x, a.id, b.id FROM many a, many b WHERE b.id BETWEEN a.id AND a.id + 1 ORDER BY 1";
        checkPages("scan", sql, oracle.check(sql, 1));
    }

    @Test
    void distinctRowsGoThroughTheHeapToo() throws SQLException {
        String sql = "SELECT DISTINCT a.x + b.x, a.x, b.x, a.g FROM t a JOIN t b USING (g) ORDER BY 1 DESC";
        checkPages("scan", sql, oracle.check(sql, 1));
        sql = "SELECT DISTINCT a.x * c.x, a.x, c.x" + PATH + " ORDER BY 1";
        checkPages("materialized", sql, oracle.check(sql, 1));
    }

    @Test
    void aLimitStoresNoJoin() throws SQLException {
        String sql = "SELECT a.id * b.id FROM many a JOIN many b USING (g) ORDER BY 1 DESC LIMIT 3 OFFSET 1";
        try (Connection small = oracle.connect("?memoryLimit=2MB")) {
            assertEquals(oracle.expectedRows(sql), Oracle.rows(small, sql));
        }
    }

    private void checkPages(String access, String sql, List<List<String>> all) throws SQLException {
        for (int offset : new int[] {0, 14, 250, 1000, random.nextInt(all.size() + 1)}) {
            int limit = 1 + random.nextInt(offset == 0 ? 16 : 60);
            String page = sql + " LIMIT " + limit + " OFFSET " + offset;
            assertEquals(access, oracle.explain(page).get("access"), page);
            assertEquals(
                    all.subList(Math.min(offset, all.size()), Math.min(offset + limit, all.size())),
                    oracle.rows(page),
                    page);
        }
    }

    private String direction() {
        return pick("", " DESC") + pick("", " NULLS FIRST");
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
