package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Values on which an expression fails, NULLs inside rows, and columns in which nearly every value differs. */
class AwkwardValuesTest {
    private static final String JOIN = " FROM t a JOIN u b ON a.k = b.k";

    private static Oracle oracle;

    @BeforeAll
    static void createTables(@TempDir Path folder) throws SQLException {
        oracle = new Oracle(folder);
        oracle.table(
                "t.parquet",
                "FROM (VALUES (2, 'n/a', 7, 'nan'::DOUBLE), (1, '12', 9223372036854775807, 'inf'), (1, '7', 5, '-0.0'),"
                        + " (9, NULL, NULL, 0), (9, 'x', 7, 'nan')) v(k, s, l, d)");
        oracle.table("u.parquet", "FROM (VALUES (1, 3, 1.25::DOUBLE), (1, 9, 3.75)) v(k, l, d)");
        oracle.table("p.parquet", "SELECT nullif(i % 5, 4) x, nullif(i // 5, 4) y FROM range(25) r(i)");
        oracle.table("wide.parquet", "SELECT i * 1000003 id, 'n' || i label, i % 3 k FROM range(100000) r(i)");
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    @Test
    void aRowThatTheJoinLeavesOutCannotFail() throws SQLException {
        oracle.check("direct", "SELECT a.s::INTEGER" + JOIN + " ORDER BY 1", 1);
        oracle.check("direct", "SELECT LEAST(a.s::INTEGER, b.l) FROM u b JOIN t a USING (k) ORDER BY 1", 1);
        oracle.check("direct", "SELECT DISTINCT a.s::INTEGER" + JOIN);
        oracle.check("direct", "SELECT sum(a.s::INTEGER), median(a.s::INTEGER)" + JOIN);
        assertEquals("3", oracle.value("SELECT count(*)" + JOIN + " WHERE a.s::INTEGER > b.l"));
    }

    @Test
    void anArgumentThatIsNeverTheLeastCannotFailASortKey() throws SQLException {
        oracle.check("materialized", "SELECT LEAST(a.l, b.l) * 2" + JOIN + " ORDER BY 1", 1);
        oracle.check("materialized", "SELECT LEAST(a.d, b.d)::INTEGER" + JOIN + " ORDER BY 1 DESC", 1);
    }

    @Test
    void aRowOfTheJoinStillFails() {
        assertEquals("22018", stateOf("SELECT a.s::INTEGER FROM t a JOIN t b USING (k) ORDER BY 1"));
        assertEquals("22003", stateOf("SELECT GREATEST(a.l, b.l) * 2" + JOIN + " ORDER BY 1"));
    }

    private static String stateOf(String sql) {
        return assertThrows(SQLException.class, () -> oracle.rows(sql)).getSQLState();
    }

    @Test
    void aRowIsNotInASubqueryOnlyIfEveryRowDiffersInAKnownValue() throws SQLException {
        String pairs = "SELECT count(*) FROM p WHERE (x, y) NOT IN (SELECT x, y FROM p WHERE ";
        assertEquals("21", oracle.value(pairs + "x = 1 AND y = 2)"));
        assertEquals("15", oracle.value(pairs + "x = 1 AND y IS NULL)"));
        assertEquals("0", oracle.value(pairs + "x IS NULL AND y IS NULL)"));
        assertEquals("25", oracle.value(pairs + "x = 7)"));
        assertEquals(
                "66666",
                oracle.value("SELECT count(*) FROM wide WHERE (id, k) NOT IN (SELECT id, k FROM wide WHERE k = 0)"));
    }

    @Test
    void distinctCounts() throws SQLException {
        String counts = "count(DISTINCT s), count(DISTINCT l), count(DISTINCT d), count(DISTINCT k % 2), count(*)";
        for (String rest : List.of("", " WHERE k > 1", " WHERE k > 99", " GROUP BY k")) {
            oracle.check("direct", "SELECT " + counts + " FROM t" + rest);
        }
        oracle.check("direct", "SELECT count(DISTINCT x), median(x), count(DISTINCT y) FROM p GROUP BY y");
    }

    @Test
    void distinctCountsNeedLittleMemoryBesideTheirColumns() throws SQLException {
        try (Connection small = oracle.connect("?memoryLimit=12MB")) {
            assertEquals(
                    List.of(List.of("100000", "100000")),
                    Oracle.rows(small, "SELECT count(DISTINCT id), count(DISTINCT label) FROM wide"));
        }
    }
}
