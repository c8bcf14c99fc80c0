package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Long walks in both directions, which read ahead in blocks, show what jumps to each row do. */
class ReadAheadTest {
    private static final String FROM =
            " FROM t a JOIN t b USING (k) JOIN t c USING (k) WHERE a.id % 2 = 0 AND b.id > 3";

    private static Oracle oracle;

    @BeforeAll
    static void createTables(@TempDir Path folder) throws SQLException {
        oracle = new Oracle(folder);
        oracle.table(
                "t.parquet",
                "SELECT i::INTEGER AS id, i % 2 AS k, i * 10000000000 AS big, nullif(hash(i, 1) % 30, 0)::DOUBLE / 4 AS x,"
                        + " nullif(hash(i, 2) % 9, 0)::INTEGER AS n, 'w' || i % 3 AS w FROM range(44) g(i)");
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "LEAST(a.x, b.x, c.x), a.id, b.big, c.n, b.w @ ORDER BY 1 DESC",
                "LEAST(a.x, b.x), a.id, b.big, c.id, a.w @ ORDER BY 1 NULLS FIRST LIMIT 7000 OFFSET 11",
                "a.x, GREATEST(a.n, b.n, c.n), b.big, c.id, c.w @ AND GREATEST(a.n, b.n, c.n) <> 7 ORDER BY 2",
                "LEAST(a.x, b.x, c.x), a.id, b.big, c.id, c.w @ ORDER BY 1, a.id DESC",
                "b.x, a.id, a.big, c.id, b.w @",
                "c.x, ROW_NUMBER() OVER (ORDER BY LEAST(a.x, c.x)), b.big, c.id, b.w @",
            })
    void walksAgreeWithJumps(String query) throws SQLException {
        String sql = "SELECT " + query.replace("@", FROM);
        SplittableRandom random = new SplittableRandom(sql.length());
        try (Statement first = oracle.ours.createStatement();
                Statement second = oracle.ours.createStatement()) {
            first.setMaxRows(random.nextBoolean() ? 0 : 6000);
            second.setMaxRows(first.getMaxRows());
            ResultSet walker = first.executeQuery(sql);
            ResultSet jumper = second.executeQuery(sql);
            assertTrue(jumper.last());
            int count = jumper.getRow();
            int position = 0;
            for (int walk = 0; walk < 30; walk++) {
                boolean forward = walk == 0 || random.nextInt(5) < 3;
                int steps = walk == 0 ? count + 2 : 1 << random.nextInt(13);
                for (int step = 0; step < steps; step++) {
                    position = Math.max(0, Math.min(count + 1, position + (forward ? 1 : -1)));
                    boolean onRow = position >= 1 && position <= count;
                    assertEquals(onRow, forward ? walker.next() : walker.previous());
                    if (onRow) {
                        assertTrue(jumper.absolute(position));
                        assertEquals(position, walker.getRow());
                        assertEquals(read(jumper), read(walker));
                    }
                    if (random.nextInt(700) == 0) {
                        assertEquals(position == count, walker.isLast());
                    }
                }
            }
        }
    }

    private static List<Object> read(ResultSet row) throws SQLException {
        return Arrays.asList(
                row.getDouble(1),
                row.wasNull(),
                row.getInt(2),
                row.wasNull(),
                row.getLong(3),
                row.getLong(4),
                row.wasNull(),
                row.getString(5));
    }
}
