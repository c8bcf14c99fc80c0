package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tables that are too large to be loaded for every query, read by connections that have not seen their files. */
class LargeScansTest {
    private static final int ROWS = 70_000;
    private static final int QUERIES = Integer.getInteger("queries", 40);

    /** Most columns rise with the row, so that statistics rule out much. The padding makes the files count as large. */
    private static final String TABLE = """
            SELECT i AS id, (i // 10000)::INTEGER AS part, (hash(i) %% 5)::INTEGER AS k,
                   CASE WHEN i // 3000 <> 4 AND i %% 11 > 0 THEN i // 7 END AS rising,
                   CASE WHEN i %% 9001 = 5 THEN 'NaN'::DOUBLE WHEN i %% 13 > 0 THEN (i - 30000) / 8 END AS real,
                   DATE '2020-01-01' + (i // 50)::INTEGER AS day, ((hash(i) %% 900) / 100)::DECIMAL(9, 2) AS price,
                   CASE WHEN i %% 17 > 0 THEN 'é' || lpad((i // 40)::VARCHAR, 5, '0') END AS word,
                   repeat('x', 150) || i AS padding
            FROM range(%d) g(i)""".formatted(ROWS);

    @TempDir
    static Path root;

    private static Path folder;
    private static Oracle oracle;

    @BeforeAll
    static void createTables() throws SQLException, IOException {
        folder = Files.createDirectory(root.resolve("data"));
        oracle = new Oracle(folder);
        oracle.table("kinds.csv", "SELECT i::INTEGER AS k, 'kind ' || i AS kind FROM range(4) g(i)");
        oracle.inDuckDb("CREATE TABLE t AS " + TABLE);
        oracle.inDuckDb("COPY t TO '" + folder.resolve("file.parquet") + "' (ROW_GROUP_SIZE 4096)");
        oracle.inDuckDb(
                "COPY t TO '" + folder.resolve("parts") + "' (FORMAT parquet, ROW_GROUP_SIZE 4096, PARTITION_BY part)");
        oracle.inDuckDb("COPY t TO '" + folder.resolve("texts") + "' (FORMAT csv, PARTITION_BY part)");
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    private static List<List<String>> firstRun(String sql) throws IOException, SQLException {
        return UnseenFolder.firstRun(folder, "", sql);
    }

    private static String pick(SplittableRandom random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static String condition(SplittableRandom random, int depth) {
        int row = random.nextInt(3) == 0 ? 4096 * random.nextInt(15) : random.nextInt(ROWS);
        String operator = pick(random, " = ", " < ", " <= ", " > ", " >= ", " <> ");
        return switch (random.nextInt(depth > 0 ? 13 : 10)) {
            case 0 -> "id" + operator + row;
            case 1 -> "id BETWEEN " + row + " AND " + (row + random.nextInt(9000));
            case 2 -> "rising" + operator + row / 7;
            case 3 -> "real" + operator + (row - 30000) / 8;
            case 4 -> "word" + operator + "'é%05d'".formatted(row / 40);
            case 5 -> "day" + operator + "DATE '2020-01-01' + " + row / 50;
            case 6 -> pick(random, "rising", "real", "word") + pick(random, " IS NULL", " IS NOT NULL");
            case 7 -> "rising" + pick(random, " IN (", " NOT IN (") + row / 7 + ", 9" + pick(random, ")", ", NULL)");
            case 8 -> pick(random, "part", "part % 3", "-part + 4") + operator + random.nextInt(6);
            case 9 -> "price * t.k" + operator + "4";
            case 10 -> "NOT (" + condition(random, depth - 1) + ")";
            default ->
                "(" + condition(random, depth - 1) + pick(random, " AND ", " OR ") + condition(random, depth - 1) + ")";
        };
    }

    @Test
    void skippingRowsNeverChangesAResult() throws SQLException, IOException {
        for (int seed = 0; seed < 3 * QUERIES; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            String where = " WHERE " + condition(random, 2) + " AND " + condition(random, 1);
            String sql = pick(
                    random,
                    "SELECT id, word FROM @ t" + where + " LIMIT 30 OFFSET " + pick(random, "0", "5000"),
                    "SELECT count(*) FROM @ t" + where,
                    "SELECT k, count(word), sum(price * (1 - rising)), avg(real), min(day), max(word) FROM @ t" + where
                            + " GROUP BY k ORDER BY k",
                    "SELECT word, part, count(*), max(real), count(DISTINCT k) FROM @ t" + where
                            + " GROUP BY ALL ORDER BY 1, 2",
                    "SELECT kind, count(*), sum(id) FROM @ t JOIN kinds USING (k)" + where
                            + " GROUP BY kind ORDER BY kind",
                    "SELECT id, price FROM @ t" + where + " ORDER BY price, id LIMIT 20 OFFSET "
                            + pick(random, "0", "50"));
            String table = seed % 10 == 0 ? "texts" : pick(random, "file", "parts");
            assertEquals(
                    oracle.expectedRows(sql.replace("@", "t")), firstRun(sql.replace("@", table)), table + ": " + sql);
        }
    }

    @Test
    void theFirstRowsAreThoseOfTheWholeOrderWithItsTies() throws SQLException, IOException {
        for (int seed = 0; seed < QUERIES; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            String sql = "SELECT id, word, real FROM " + pick(random, "file", "parts") + " t"
                    + pick(random, "", " WHERE " + condition(random, 0))
                    + " ORDER BY " + pick(random, "price", "k", "real", "word", "rising", "padding", "price * k", "day")
                    + pick(random, "", " DESC") + pick(random, "", " NULLS FIRST")
                    + pick(random, "", "", ", k DESC", ", word");
            int limit = 1 + random.nextInt(300);
            List<List<String>> longer = oracle.rows(sql + " LIMIT 5000");
            assertEquals(longer.subList(0, Math.min(limit, longer.size())), firstRun(sql + " LIMIT " + limit), sql);
        }
    }

    @Test
    void anyFirstPageAndItsNeighboursAreThoseOfTheWholeOrderWithItsTies() throws SQLException, IOException {
        for (int seed = 0; seed < QUERIES; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            String sql = "SELECT id, word, real, part FROM " + pick(random, "file", "parts") + " t"
                    + pick(random, "", "", " WHERE " + condition(random, 0))
                    + " ORDER BY " + pick(random, "price", "k", "real", "word", "rising", "padding", "day")
                    + pick(random, "", " DESC") + pick(random, "", " NULLS FIRST")
                    + pick(random, "", "", ", k DESC");
            int offset = random.nextBoolean()
                    ? 1 + random.nextInt(ROWS)
                    : Math.abs(random.nextInt(2) * ROWS - 1 - random.nextInt(9000));
            try (Connection unseen = DriverManager.getConnection(UnseenFolder.url(folder))) {
                for (int from : List.of(offset, offset + 50, offset / 2 + 1)) {
                    assertEquals(
                            oracle.rows(sql + " OFFSET " + from + " LIMIT 4097").stream()
                                    .limit(50)
                                    .toList(),
                            Oracle.rows(unseen, sql + " LIMIT 50 OFFSET " + from),
                            sql + " at " + from);
                }
            }
        }
    }

    @Test
    void aFirstPageNeedsNoRoomForTheTable() throws SQLException, IOException {
        for (String sql : List.of(
                "SELECT id, padding FROM @ ORDER BY padding DESC NULLS FIRST LIMIT 5 OFFSET 41000",
                "SELECT a.padding, b.padding, LEAST(a.id, b.id) AS score FROM @ a JOIN @ b USING (id) ORDER BY score DESC LIMIT 5 OFFSET 9000")) {
            assertEquals(
                    oracle.expectedRows(sql.replace("@", "t")),
                    UnseenFolder.firstRun(folder, "?memoryLimit=9m", sql.replace("@", "file")),
                    sql);
        }
    }

    @Test
    void theFirstPageOfAJoinShowsWhatLaterOnesDo() throws SQLException, IOException {
        for (int seed = 0; seed < QUERIES / 4; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            String sql =
                    "SELECT GREATEST(a.price, b.price) AS score, a.word || b.word, b.real, a.day, a.part, length(b.padding), a.rising + b.id FROM "
                            + pick(random, "file", "parts") + " a JOIN " + pick(random, "file", "parts")
                            + " b ON a.rising = b.rising"
                            + pick(random, "", " WHERE a.k < 2", " WHERE b.id < 20000") + " ORDER BY score"
                            + pick(random, "", " DESC")
                            + " LIMIT " + pick(random, "1", "20", "3000") + " OFFSET " + random.nextInt(150_000);
            try (Connection unseen = DriverManager.getConnection(UnseenFolder.url(folder))) {
                List<List<String>> first = Oracle.rows(unseen, sql);
                assertEquals(Oracle.rows(unseen, sql), first, sql);
            }
        }
    }

    @Test
    void droppingRowsWithoutAPartnerNeverChangesAJoin() throws SQLException, IOException {
        for (int seed = 0; seed < QUERIES / 2; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            String sql = "SELECT t.k, count(*), count(u.id), sum(t.price), max(u.word) FROM @ t"
                    + pick(random, " JOIN", " JOIN", " LEFT JOIN")
                    + " (SELECT id, k AS kind, word, rising AS up, day AS until, id * 99999999977 AS far FROM @ t WHERE id % 97 = 3 AND "
                    + condition(random, 0) + ") u ON "
                    + pick(
                            random,
                            "t.rising = u.up",
                            "t.id = u.up",
                            "t.day = u.until",
                            "t.rising IS NOT DISTINCT FROM u.up",
                            "t.id * 99999999977 = u.far")
                    + pick(
                            random,
                            "",
                            " WHERE (t.k = 1 AND u.kind < 3) OR (t.k > 2 AND t.real > 0 AND u.kind = 4)",
                            " WHERE t.rising < t.id - 900")
                    + " GROUP BY t.k ORDER BY t.k";
            assertEquals(oracle.expectedRows(sql.replace("@", "t")), firstRun(sql.replace("@", "file")), sql);
        }
    }

    private static Path largePages(String name) throws SQLException, IOException {
        Path own = Files.createDirectory(root.resolve(name));
        oracle.inDuckDb("""
            CREATE OR REPLACE TABLE pages AS
            SELECT i AS id, CASE WHEN i % 7 > 0 THEN (hash(i) % 999999)::BIGINT END AS whole, CASE WHEN i < 30000 THEN i / 7 END AS real,
                   CASE WHEN i % 5 > 0 THEN repeat(md5(i::VARCHAR), (i % 11)::INTEGER) END AS note,
                   CASE WHEN i % 3 > 0 THEN 'w' || hash(i) % 999 END AS word, md5(i::VARCHAR)::UUID AS uuid FROM range(70000) g(i)""");
        oracle.inDuckDb("COPY pages TO '" + own.resolve("pages.parquet") + "' (ROW_GROUP_SIZE 40000)");
        return own;
    }

    private static String fewRows(SplittableRandom random) {
        int row = random.nextInt(ROWS);
        return "SELECT id, whole, real, note, word, uuid::VARCHAR FROM pages "
                + pick(
                        random,
                        "WHERE id = " + row,
                        "WHERE id % 9001 = " + row % 9001,
                        "LIMIT 3 OFFSET " + row,
                        "ORDER BY whole, id LIMIT 9");
    }

    @Test
    void aFewRowsComeFromTheMiddleOfLargePages() throws SQLException, IOException {
        Path own = largePages("large");
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < QUERIES; round++) {
            String sql = fewRows(random);
            assertEquals(oracle.expectedRows(sql), UnseenFolder.firstRun(own, "", sql), sql);
        }
    }

    @Test
    void damageInLargePagesEndsInRowsOrAClearError() throws SQLException, IOException {
        Path own = largePages("mutated");
        byte[] sound = Files.readAllBytes(own.resolve("pages.parquet"));
        SplittableRandom random = new SplittableRandom(1);
        int refused = 0;
        for (int round = 0; round < QUERIES; round++) {
            byte[] bytes = sound.clone();
            random.ints(1 << random.nextInt(10), 4, bytes.length - 9000)
                    .forEach(at -> bytes[at] ^= (byte) (1 << at % 8));
            Files.write(own.resolve("pages.parquet"), bytes);
            try {
                UnseenFolder.firstRun(own, "", fewRows(random));
            } catch (SQLException e) {
                assertTrue(e.getMessage().contains("pages.parquet is corrupt"), e.getMessage());
                refused++;
            }
        }
        assertTrue(refused > 0);
    }

    @Test
    void groupsByKeysOfAnySpread() throws SQLException {
        oracle.table("keys.parquet", """
   SELECT nullif(hash(i) % 50000, 7)::INTEGER AS scattered, i // 3 AS rising, (hash(i) % 3)::INTEGER - 1 AS sign,
          9223372036854775807 - (hash(i) % 40000)::BIGINT AS high, 'w' || hash(i) % 2000 AS word, i FROM range(150000) g(i)""");
        for (String keys : List.of(
                "scattered", "rising", "scattered, sign", "high", "high * sign", "word, sign", "rising % 7, sign")) {
            String sql =
                    "SELECT count(*), sum(n * n), sum(first * n), max(total) FROM (SELECT count(*) AS n, min(i) AS first, sum(i) AS total FROM keys GROUP BY "
                            + keys + ")";
            assertEquals(oracle.expectedRows(sql), oracle.rows(sql), sql);
        }
    }

    @Test
    void sortsTextsThatMostlyDiffer() throws SQLException {
        oracle.table("names.parquet", """
     SELECT i AS id, CASE WHEN i % 50 > 0 THEN 'ab' || repeat(chr(0), (i % 3)::INTEGER) || repeat('é', (i % 9)::INTEGER) || hash(i) % 3000 END AS long,
            'ab' || hash(i) % 20000 AS short FROM range(9000) g(i)""");
        for (String order : List.of("long", "short", "long DESC")) {
            for (String where : List.of("", " WHERE id % 3 > 0")) {
                String sql = "SELECT id FROM names" + where + " ORDER BY " + order + ", id";
                assertEquals(oracle.expectedRows(sql), oracle.rows(sql), sql);
            }
        }
    }

    @Test
    void aLimitAboveAWindowOrAUnionKeepsItsMeaning() throws SQLException, IOException {
        for (String sql : List.of(
                "SELECT id, lead(id, 9) OVER (ORDER BY id DESC), ntile(20000) OVER (ORDER BY id DESC) FROM @ ORDER BY id DESC LIMIT 5",
                "SELECT id, count(*) OVER () FROM @ ORDER BY id LIMIT 5",
                "SELECT id FROM @ UNION ALL SELECT a.id FROM @ a JOIN kinds USING (k) ORDER BY id DESC LIMIT 5",
                "SELECT sum(id) FROM (SELECT id FROM @ ORDER BY price, id LIMIT 50)",
                "SELECT id FROM (SELECT id, k FROM @ ORDER BY id DESC LIMIT 50) WHERE k = 1 ORDER BY id LIMIT 5")) {
            assertEquals(oracle.expectedRows(sql.replace("@", "t")), firstRun(sql.replace("@", "file")), sql);
        }
    }

    @Test
    void anExcerptThatIsCachedStillHasTheNamesOfItsFiles() throws SQLException, IOException {
        try (Connection connection = DriverManager.getConnection(UnseenFolder.url(folder))) {
            for (String rest : List.of(" FROM file WHERE id = 7 ORDER BY k", " FROM file ORDER BY id DESC LIMIT 1")) {
                assertEquals(1, Oracle.rows(connection, "SELECT k" + rest).size());
                assertEquals(List.of(List.of("file.parquet")), Oracle.rows(connection, "SELECT filename" + rest));
            }
        }
    }

    @Test
    void aFilteredStreamScrolls() throws SQLException {
        for (String where :
                List.of("padding LIKE '%77'", "k = 1 AND rising > 7000", "word > 'z'", "price = 1.5 OR id = 9")) {
            oracle.inDuckDb("CREATE OR REPLACE VIEW file AS FROM t");
            oracle.check("SELECT id, substr(padding, 149) FROM file WHERE " + where, 1);
        }
    }

    @Test
    void skippedRowsAreNotRead() throws SQLException, IOException {
        Path damaged = Files.createTempDirectory(root, "damaged");
        Path file = Files.copy(folder.resolve("file.parquet"), damaged.resolve("t.parquet"));
        try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
            bytes.seek(4);
            bytes.write(new byte[(int) bytes.length() / 4]);
        }
        try (Connection connection = DriverManager.getConnection("jdbc:leastwise:" + damaged)) {
            for (String sql : List.of(
                    "SELECT word FROM t WHERE id = 50000",
                    "SELECT sum(price) FROM t WHERE day > DATE '2022-06-01'",
                    "SELECT count(*) FROM t a JOIN t b USING (k) WHERE a.id > 59000 AND b.word = 'é01000'")) {
                assertEquals(oracle.expectedRows(sql), Oracle.rows(connection, sql));
            }
            assertThrows(SQLException.class, () -> Oracle.rows(connection, "SELECT sum(price) FROM t"));
        }
    }

    @Test
    void arithmeticThatOverflowsIsRefusedOrWidened() throws SQLException, IOException {
        SQLException overflow =
                assertThrows(SQLException.class, () -> firstRun("SELECT sum(id * 200000000000000) FROM file"));
        assertEquals("22003", overflow.getSQLState());
        String wide = "SELECT sum(id::DECIMAL(30, 0) * 200000000000000), sum(id * 100000000000000) FROM ";
        assertEquals(oracle.expectedRows(wide + "t"), firstRun(wide + "file"));
    }
}
