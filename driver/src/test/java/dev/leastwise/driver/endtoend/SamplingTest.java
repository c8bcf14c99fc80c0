package dev.leastwise.driver.endtoend;

import static dev.leastwise.driver.endtoend.Workload.TEAMS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code ORDER BY random()}. Its uniformity is tested on the permutation itself, in ShuffleTest. */
class SamplingTest {
    private static final String ALL = "SELECT e.id AS e, c.id AS c, s.id AS s" + TEAMS;
    private static final String SHUFFLED = ALL + " ORDER BY random()";

    @Test
    void isAPermutationThatASeedRepeats(@TempDir Path folder) throws SQLException {
        try (Oracle oracle = new Oracle(folder);
                Connection first = oracle.connect("?seed=7");
                Connection same = oracle.connect("?seed=7");
                Connection other = oracle.connect("?seed=8")) {
            Workload.create(oracle, 120, 3);
            List<List<String>> rows = Oracle.rows(first, SHUFFLED);
            assertEquals("direct", oracle.explain(SHUFFLED).get("access"));
            assertEquals(Oracle.sorted(oracle.expectedRows(ALL)), Oracle.sorted(rows));
            assertEquals(rows.subList(100, 110), Oracle.rows(same, SHUFFLED + " LIMIT 10 OFFSET 100"));
            assertNotEquals(rows, Oracle.rows(other, SHUFFLED));
            assertNotEquals(oracle.rows(SHUFFLED), oracle.rows(SHUFFLED));

            String sorted = "SELECT * FROM (" + SHUFFLED + " LIMIT 10) q ORDER BY e, c, s";
            assertEquals(Oracle.sorted(rows.subList(0, 10)), Oracle.sorted(Oracle.rows(first, sorted)));
            assertNotEquals(Oracle.rows(first, sorted), Oracle.rows(other, sorted));
        }
    }

    @Test
    void eachRandomOrderIsItsOwnAndAWithHasOne(@TempDir Path folder) throws SQLException {
        try (Oracle oracle = new Oracle(folder);
                Connection seeded = oracle.connect("?seed=7")) {
            oracle.table("t.csv", "SELECT i AS id FROM range(1000) g(i)");
            String sample = "(SELECT id FROM t ORDER BY random() LIMIT 100)";
            String two = "SELECT count(*) FROM " + sample + " p JOIN " + sample + " q USING (id)";

            int common = Integer.parseInt(Oracle.rows(seeded, two).get(0).get(0));
            assertEquals(10, common, 12);
            assertEquals(List.of(List.of("" + common)), Oracle.rows(seeded, two));
            assertEquals("100", oracle.value("WITH s AS " + sample + " SELECT count(*) FROM s p JOIN s q USING (id)"));
            assertEquals(
                    "100",
                    oracle.value("WITH s AS " + sample + " SELECT count(*) FROM s WHERE id IN (SELECT id FROM s)"));
        }
    }
}
