package dev.leastwise.driver.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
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
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** DuckDB runs both the original query and the eliminated one. */
class EliminateCommandTest {
    private static final int SEEDS = Integer.getInteger("seeds", 40);
    private static final String[] OPERATORS = {"<=", "<", ">=", ">", "=", "<>"};

    @TempDir
    static Path root;

    private static Connection duckdb;
    private static Path data;
    private static int runs;

    private final Screen screen = new Screen();
    private Path out = root.resolve("out" + runs++);

    @BeforeAll
    static void writeTables() throws Exception {
        data = Files.createDirectory(root.resolve("data"));
        duckdb = DriverManager.getConnection("jdbc:duckdb:");
        execute("SET threads = 1");
        SplittableRandom random = new SplittableRandom(1);
        for (String table : List.of("a", "b", "c", "d")) {
            StringJoiner rows = new StringJoiner(", ");
            for (int id = 0; id < 12; id++) {
                rows.add("(" + id + ", " + value(random, 2) + ", " + value(random, 3) + ", " + value(random, 6) + ", "
                        + value(random, 6) + ")");
            }
            store(
                    table,
                    "SELECT id, j, k, x, (y / 2)::DECIMAL(4,1) AS y, 'é' || x AS s, DATE '2024-02-27' + x AS day"
                            + " FROM (VALUES " + rows + ") t(id, j, k, x, y)");
        }
        store("big", "SELECT i AS id, i % 2 AS k, i * 7919 % 4099 AS x FROM range(4096) t(i)");
        store("odd", "SELECT x AS \"x`; DROP TABLE a; --\", s AS \"naïve \"\"name\"\".\" FROM a");
    }

    @AfterAll
    static void close() throws SQLException {
        duckdb.close();
    }

    private static String value(SplittableRandom random, int domain) {
        return random.nextInt(6) == 0 ? "NULL" : Integer.toString(random.nextInt(domain));
    }

    private static void store(String table, String select) throws SQLException {
        execute("CREATE TABLE " + table + " AS " + select);
        execute("COPY " + table + " TO '" + data.resolve(table + ".parquet") + "'");
    }

    private static void execute(String sql) throws SQLException {
        try (Statement statement = duckdb.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Returns the labels, and then the rows. */
    private static List<List<String>> query(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            List<List<String>> rows = new ArrayList<>();
            for (boolean header = true; header || result.next(); header = false) {
                List<String> row = new ArrayList<>();
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(header ? result.getMetaData().getColumnLabel(i) : result.getString(i));
                }
                rows.add(row);
            }
            return rows;
        }
    }

    private int eliminate(String sql) {
        return Main.run(List.of("eliminate", data.toString(), sql, "--out", out.toString()), screen.console);
    }

    private List<String> files() throws IOException {
        try (Stream<Path> files = Files.list(out)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    private List<List<String>> runEliminated() throws Exception {
        for (String file : files()) {
            if (file.endsWith(".parquet")) {
                execute("CREATE OR REPLACE VIEW " + file.replace(".parquet", "") + " AS FROM '" + out.resolve(file)
                        + "'");
            }
        }
        String sql = Files.readString(out.resolve("query.sql"));
        assertFalse(Stream.of("<", ">", "WHERE", "\"", "`", "'").anyMatch(sql::contains), sql);
        return query(duckdb, sql);
    }

    private void assertSameResult(String sql) throws Exception {
        List<List<String>> actual = runEliminated();
        try (Connection leastwise = DriverManager.getConnection("jdbc:leastwise:" + data)) {
            assertEquals(query(leastwise, sql).get(0), actual.remove(0), sql);
        }
        List<List<String>> expected = query(duckdb, sql);
        expected.remove(0);
        if (!sql.contains("ORDER BY")) {
            expected.sort(Comparator.comparing(List::toString));
            actual.sort(Comparator.comparing(List::toString));
        }
        assertEquals(expected, actual, sql);
    }

    private static String randomQuery(SplittableRandom random) {
        List<String> tables = List.of("a", "b", "c", "d").subList(0, 2 + random.nextInt(3));
        Supplier<String> key = () -> random.nextBoolean() ? ".j" : ".k";
        StringBuilder from = new StringBuilder("a");
        for (int i = 1; i < tables.size(); i++) {
            String on = " ON " + tables.get(i) + key.get() + " = " + tables.get(random.nextInt(i)) + key.get();
            from.append(random.nextInt(4) == 0 ? " CROSS JOIN " + tables.get(i) : " JOIN " + tables.get(i) + on);
        }
        List<String> columns = List.of(List.of(".x", ".y", ".k", ".x + 1"), List.of(".s"), List.of(".day"))
                .get(Math.max(0, random.nextInt(5) - 2));
        Supplier<String> term =
                () -> tables.get(random.nextInt(tables.size())) + columns.get(random.nextInt(columns.size()));
        String score = (random.nextBoolean() ? "LEAST(" : "GREATEST(")
                + Stream.generate(term).limit(2 + random.nextInt(3)).collect(Collectors.joining(", ")) + ")";
        String outputs = random.nextInt(6) == 0 ? "COUNT(*)" : "a.id, b.s, " + term.get() + ", " + score;
        return "SELECT " + outputs + " FROM " + from + " WHERE " + term.get() + " "
                + OPERATORS[random.nextInt(OPERATORS.length)] + " " + score
                + (random.nextBoolean() ? " AND b.id > 2" : "");
    }

    @Test
    void randomQueriesKeepTheirRowsAndLabels() throws Exception {
        int accepted = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            String sql = randomQuery(new SplittableRandom(seed));
            out = root.resolve("seed" + seed);
            int reported = screen.err().length();
            if (eliminate(sql) == Main.SUCCESS) {
                assertSameResult(sql);
                accepted++;
            } else {
                String error = screen.err().substring(reported);
                assertTrue(error.contains("is a bad path") || error.contains("in a cycle"), sql + error);
            }
        }
        assertTrue(accepted > SEEDS * 3 / 4, accepted + " were accepted");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT * FROM a JOIN b USING (j)",
                "SELECT a.id, b.ID, 'text' AS \"select\", NULL AS nothing, upper(b.s) FROM a, b WHERE a.x < b.x",
                "SELECT odd.*, b.id FROM odd, b WHERE \"x`; DROP TABLE a; --\" < b.x",
                "SELECT a.id, b.id, LEAST(a.x, b.x, 3) * 2 AS m FROM a, b WHERE a.y <= b.y ORDER BY m DESC NULLS FIRST, 1, 2 LIMIT 9 OFFSET 4",
                "SELECT a.id, b.id FROM a, b WHERE a.y <= b.y ORDER BY 2 DESC, 1 OFFSET 4",
                "SELECT GREATEST(LEAST(a.x, b.y), c.x) FROM a, b, c WHERE a.k = b.k AND c.id < 3",
                "SELECT DISTINCT a.x, a.j, b.x, LEAST(a.x, b.x) FROM a, b, c WHERE a.j = b.j AND b.k = c.k AND a.x < b.x",
                "SELECT a.id, b.id FROM a, b WHERE a.x < b.x AND EXISTS (SELECT 1 FROM c WHERE c.k = a.k AND c.x > 3)",
                "SELECT a.id, b.id FROM a, b WHERE a.j = b.j AND EXISTS (SELECT 1 FROM c WHERE c.k = a.k AND c.j = b.j)",
                "SELECT a.id, b.id AS other FROM a, b WHERE a.x < b.x AND a.y > (SELECT MIN(y) FROM c)",
                "SELECT a.id, g.n FROM a, (SELECT k, COUNT(*) AS n FROM b GROUP BY k) g WHERE a.x < g.n",
                "SELECT a.s, c.s FROM a, b, c WHERE a.k = b.j AND b.k = c.id AND a.x < c.x",
                "SELECT a.id, b.s FROM a, b WHERE a.x > b.x + 100",
                "SELECT COUNT(*) AS n, COUNT(*) FROM a, b WHERE a.x > b.x + 100"
            })
    void otherClausesAreCarriedOver(String sql) throws Exception {
        assertEquals(Main.SUCCESS, eliminate(sql), screen.err());
        assertSameResult(sql);
    }

    @Test
    void millionsOfRowsComeFromQuasilinearlyManyTuples() throws Exception {
        String sql = "SELECT COUNT(*) FROM big l JOIN big r ON l.k = r.k WHERE l.x < r.x";
        assertEquals(Main.SUCCESS, eliminate(sql), screen.err());
        assertEquals(List.of(Integer.toString(2048 * 2047)), runEliminated().get(1));
        assertEquals(List.of("labels1.parquet", "part1_t1.parquet", "part1_t2.parquet", "query.sql"), files());
        List<String> sizes = query(duckdb, "SELECT COUNT(*), MAX(source_row) FROM '" + out + "/part*.parquet'")
                .get(1);
        assertTrue(Integer.parseInt(sizes.get(0)) <= 4096 * 12, sizes.toString());
        assertEquals("4096", sizes.get(1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SELECT a.id FROM a, b, c WHERE a.j = b.j AND b.k = c.k AND a.x < c.x | a.x - a.j - b.k - c.x is a bad path
            SELECT a.id FROM a, b, c, d WHERE a.j = b.j AND b.k = c.k AND d.x <= LEAST(a.x, c.x) | a.x - a.j - b.k - c.x is a bad
            SELECT a.id FROM a, b, c WHERE a.j = b.j AND b.k = c.k AND c.x = a.x | a, b, c are joined in a cycle
            SELECT a.id FROM a, b WHERE a.x < b.x AND a.y < b.y | a comparison of a.x with b.x and a comparison of a.y with b.y
            SELECT a.id FROM a, b WHERE a.x + b.x > 3 | a.x + b.x
            SELECT a.id FROM a, b WHERE LEAST(a.x, b.x) > 3 | LEAST(a.x, b.x) with constants
            SELECT DISTINCT a.s FROM a, b WHERE a.x < b.x | keeps only a.s
            SELECT DISTINCT LEAST(a.x, b.x) FROM a, b | DISTINCT over LEAST(a.x, b.x)
            SELECT a.x + b.x FROM a, b | a.x + b.x, which reads several tables
            SELECT a.k, COUNT(*) FROM a, b GROUP BY a.k | GROUP BY
            SELECT COUNT(*) FROM a, b HAVING COUNT(*) > 1 | HAVING
            SELECT COUNT(a.x) FROM a, b | COUNT(a.x)
            SELECT ROW_NUMBER() OVER (ORDER BY a.x) FROM a, b | ROW_NUMBER
            SELECT a.id FROM a, b ORDER BY b.x | ORDER BY b.x
            SELECT a.id FROM a, b ORDER BY random() | random()
            SELECT a.id FROM a, b LIMIT 1 OFFSET 3000000000 | LIMIT and OFFSET
            SELECT COUNT(*) FROM (SELECT DISTINCT a.x, b.y FROM a, b) q | subquery q
            SELECT a.id FROM a LEFT JOIN b USING (k) | LEFT JOIN
            SELECT a.id FROM a FULL JOIN b USING (k) | FULL JOIN
            SELECT id FROM a UNION ALL SELECT id FROM b | UNION
            SELECT id FROM a EXCEPT SELECT id FROM b | EXCEPT
            SELECT * FROM (VALUES (1), (2)) v | VALUES
            SELECT RANK() OVER (ORDER BY a.x) FROM a, b | RANK
            SELECT a.id FROM a, b QUALIFY ROW_NUMBER() OVER (ORDER BY a.x) = 1 | QUALIFY
            SELECT DISTINCT ON (a.k) a.id FROM a, b | DISTINCT ON
            SELECT a.k FROM a GROUP BY ROLLUP (a.k) | ROLLUP
            SELECT (SELECT MAX(b.x) FROM b WHERE b.k = a.k) FROM a | correlated scalar subquery
            SELECT 1 | no FROM
            SHOW TABLES | Only a SELECT
            SELECT a.id FROM a WHERE a.x < ? | parameter
            SELECT a.id, CAST(b.s AS INTEGER) FROM a, b WHERE a.x < b.x | é
            """)
    void aFailureNamesItsCauseAndLeavesNothing(String sql, String cause) {
        Path parent = out;
        out = parent.resolve("nested");
        assertEquals(Main.FAILURE, eliminate(sql));
        assertTrue(screen.err().contains(cause), screen.err());
        assertFalse(Files.exists(parent));
    }

    @Test
    void nothingIsOverwritten() throws IOException {
        Path mine = Files.writeString(Files.createDirectory(out).resolve("query.sql"), "mine");
        assertEquals(Main.FAILURE, eliminate("SELECT id FROM a"));
        assertTrue(screen.err().contains("is not empty"), screen.err());
        assertEquals(List.of("query.sql"), files());
        out = mine;
        assertEquals(Main.FAILURE, eliminate("SELECT id FROM a"));
        assertEquals("mine", Files.readString(mine));
    }

    @Test
    void anEmptyFolderOutlivesAFailureAndIsThenUsed() throws IOException {
        Files.createDirectory(out);
        assertEquals(Main.FAILURE, eliminate("SELECT a.id, CAST(b.s AS INTEGER) FROM a, b"));
        assertEquals(List.of(), files());
        assertEquals(Main.SUCCESS, eliminate("SELECT id FROM a"));
        assertTrue(screen.out().contains("12 tuples from a"), screen.out());
    }

    @Test
    void theQueryAndTheFolderAreRequired() {
        assertEquals(Main.MISUSE, Main.run(List.of("eliminate", data.toString(), "SELECT 1"), screen.console));
        assertEquals(Main.MISUSE, Main.run(List.of("eliminate", data.toString(), "--out", "x"), screen.console));
    }
}
