package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Joins and correlated subqueries over large tables, whose filters are passed on before anything is loaded. */
class EarlyFiltersTest {
    private static final int QUERIES = Integer.getInteger("queries", 120);

    @TempDir
    static Path root;

    private static Path folder;
    private static Oracle oracle;

    /** Keys repeat, dangle, are NULL and differ in width. The padding makes a file count as large. */
    @BeforeAll
    static void createTables() throws SQLException, IOException {
        folder = Files.createDirectory(root.resolve("data"));
        oracle = new Oracle(folder);
        oracle.table(
                "shops.csv",
                "SELECT nullif(i % 45, 7) AS shop, (i % 6)::INTEGER AS town, 'shop ' || i AS title FROM range(50) g(i)");
        oracle.table("orders.parquet", """
                SELECT nullif(i, 11) AS ord, nullif(hash(i) % 48, 3)::INTEGER AS shop, (hash(i, 1) % 10)::INTEGER AS kind,
                       DATE '2020-01-01' + (i // 90)::INTEGER AS day, repeat('o', 1000) || i AS padding FROM range(9000) g(i)""");
        oracle.table("items.parquet", """
                SELECT CASE WHEN i % 101 > 0 THEN (i // 3)::INTEGER END AS ord, nullif(hash(i, 2) % 50, 9)::BIGINT AS shop,
                       (hash(i, 3) % 7)::INTEGER AS amount, (hash(i, 4) % 900 / 100)::DECIMAL(9, 2) AS price,
                       DATE '2020-01-01' + (hash(i, 5) % 120)::INTEGER AS day, repeat('i', 300) || i AS padding FROM range(30000) g(i)""");
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    private static String pick(SplittableRandom random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static String link(SplittableRandom random, String inner) {
        return pick(
                        random,
                        "@.ord = o.ord",
                        "@.ord = o.ord",
                        "@.ord IS NOT DISTINCT FROM o.ord",
                        "@.ord = o.ord AND @.shop <> o.shop",
                        "@.shop = o.shop AND @.day = o.day",
                        "@.ord = o.ord + 1")
                .replace("@", inner);
    }

    private static String subquery(SplittableRandom random) {
        String rows = " FROM items j WHERE " + link(random, "j")
                + pick(
                        random,
                        "",
                        " AND j.amount < 2",
                        " AND j.padding LIKE '%77%'",
                        " AND j.shop IN (SELECT shop FROM shops WHERE town = 2)");
        return pick(
                random,
                "EXISTS (SELECT 1" + rows + ")",
                "NOT EXISTS (SELECT 1" + rows + ")",
                "(o.kind = 1 OR EXISTS (SELECT 1" + rows + "))",
                "o.kind < (SELECT sum(amount)" + rows + ")",
                "(SELECT count(*)" + rows + ") = 0",
                "o.ord IN (SELECT ord FROM items GROUP BY ord HAVING sum(price) > 19.5)",
                "o.ord NOT IN (SELECT ord FROM items WHERE amount = 1" + pick(random, ")", " AND ord > 0)"),
                "o.shop IN (SELECT shop FROM shops WHERE town < 2)",
                "true");
    }

    private static String query(SplittableRandom random) {
        String items = pick(
                random,
                "",
                " JOIN items i ON " + link(random, "i"),
                " JOIN items i ON i.ord = o.ord AND i.price < 1",
                " LEFT JOIN items i ON i.ord = o.ord AND i.amount = 0",
                " JOIN (SELECT ord, sum(price) AS price FROM items GROUP BY ord) i ON i.ord = o.ord",
                " JOIN (SELECT ord, price FROM items ORDER BY padding LIMIT 9000) i ON i.ord = o.ord");
        String rows = " FROM shops s " + pick(random, "JOIN", "JOIN", "RIGHT JOIN") + " orders o ON o.shop "
                + pick(random, "=", "=", "IS NOT DISTINCT FROM") + " s.shop" + items
                + " WHERE "
                + pick(
                        random,
                        "s.town = 1",
                        "s.title LIKE '%3'",
                        "o.kind = 4",
                        "o.day < DATE '2020-01-20'",
                        "s.town = 9",
                        "((s.town = 1 AND o.kind < 3) OR (s.town = 2 AND o.kind = 5))",
                        "true")
                + " AND " + subquery(random) + " AND " + subquery(random);
        String price = items.isEmpty() ? "o.kind" : "i.price";
        return pick(
                random,
                "SELECT count(*)" + rows,
                "SELECT s.town, count(*), sum(" + price + " * o.kind), max(o.day)" + rows + " GROUP BY 1 ORDER BY 1",
                "SELECT o.ord, s.title, " + price + ", (SELECT max(price) FROM items k WHERE k.ord = o.ord)" + rows
                        + " ORDER BY 1, 2, 3 LIMIT 40");
    }

    @Test
    void randomQueriesAgreeWithDuckDb() throws SQLException {
        for (int seed = 0; seed < QUERIES; seed++) {
            String sql = query(new SplittableRandom(seed));
            assertEquals(oracle.expectedRows(sql), oracle.rows(sql), sql);
        }
    }

    @Test
    void theOrderOfTiesDoesNotDependOnTheCache() throws SQLException, IOException {
        oracle.rows(
                "SELECT LEAST(o.kind, i.amount) AS score, o.*, i.* FROM orders o JOIN items i USING (ord) ORDER BY score LIMIT 5000");
        for (int seed = 0; seed < QUERIES / 10; seed++) {
            String sql = query(new SplittableRandom(seed)).replaceFirst(" ORDER BY 1(, 2, 3)?", "");
            assertEquals(UnseenFolder.firstRun(folder, "", sql), oracle.rows(sql), sql);
        }
    }

    @Test
    void onlyRowsWithAPartnerAreHeld() throws SQLException, IOException {
        Path narrow = Files.createDirectory(root.resolve("narrow"));
        Files.createLink(narrow.resolve("shops.csv"), folder.resolve("shops.csv"));
        oracle.inDuckDb("COPY items TO '" + narrow.resolve("items.parquet") + "' (ROW_GROUP_SIZE 2048)");
        String sql =
                "SELECT title, max(padding) FROM shops JOIN items USING (shop) WHERE town %s GROUP BY 1 ORDER BY 1";
        String options = "?memoryLimit=8m";
        assertEquals(
                oracle.expectedRows(sql.formatted("= 1")),
                UnseenFolder.firstRun(narrow, options, sql.formatted("= 1")));
        SQLException refusal =
                assertThrows(SQLException.class, () -> UnseenFolder.firstRun(narrow, options, sql.formatted(">= 0")));
        assertTrue(refusal.getMessage().contains("memoryLimit"), refusal.getMessage());
    }

    @Test
    void aFilterFailsOnlyOnRowsThatTheJoinReaches() throws SQLException {
        String sql =
                "SELECT count(*) FROM orders o JOIN items i ON i.ord = o.ord + 0 WHERE o.ord < %d AND i.ord * 4000000 > 0";
        assertEquals(
                oracle.expectedRows(
                        "SELECT count(*) FROM orders o JOIN items i USING (ord) WHERE ord BETWEEN 1 AND 499"),
                oracle.rows(sql.formatted(500)));
        assertEquals(
                "22003",
                assertThrows(SQLException.class, () -> oracle.rows(sql.formatted(900)))
                        .getSQLState());
    }
}
