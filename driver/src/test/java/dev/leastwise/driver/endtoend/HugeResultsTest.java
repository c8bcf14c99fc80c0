package dev.leastwise.driver.endtoend;

import static dev.leastwise.driver.endtoend.Workload.RANKED_TEAMS;
import static dev.leastwise.driver.endtoend.Workload.SCORE;
import static dev.leastwise.driver.endtoend.Workload.TEAMS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.jdbc.LeastwiseResultSet;
import java.math.BigInteger;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Joins that no scan could finish, held against arithmetic. */
class HugeResultsTest {
    private static final int SIDES = 7;
    private static final int VALUES = 1000;

    /** The numbers below 1,000, seven times over: 10^21 rows. */
    private static final String CUBE =
            IntStream.range(0, SIDES).mapToObj(i -> "numbers n" + i).collect(Collectors.joining(", ", " FROM ", ""));

    private static final String LEAST =
            IntStream.range(0, SIDES).mapToObj(i -> "n" + i + ".v").collect(Collectors.joining(", ", "LEAST(", ")"));

    private static Oracle oracle;

    @BeforeAll
    static void createTables(@TempDir Path folder) throws SQLException {
        oracle = new Oracle(folder);
        oracle.table("numbers.csv", "SELECT i AS v FROM range(" + VALUES + ") g(i)");
        Workload.create(oracle, 30_000, 4);
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    private static BigInteger atLeast(int value) {
        return BigInteger.valueOf(VALUES - value).pow(SIDES);
    }

    @Test
    void countsAndSumsStayExactPastALong() throws SQLException {
        BigInteger sum =
                IntStream.range(1, VALUES).mapToObj(HugeResultsTest::atLeast).reduce(BigInteger.ZERO, BigInteger::add);
        assertEquals(atLeast(0).toString(), oracle.value("SELECT count(*)" + CUBE));
        assertEquals(
                atLeast(0).add(BigInteger.ONE).toString(),
                oracle.value("SELECT count(*) + 1 FROM (SELECT 1" + CUBE + ") q"));
        assertEquals(atLeast(3).toString(), oracle.value("SELECT count(*)" + CUBE + " WHERE " + LEAST + " >= 3"));
        assertEquals(sum.toString(), oracle.value("SELECT sum(" + LEAST + ")" + CUBE));
        assertEquals("499500" + "000".repeat(SIDES - 1), oracle.value("SELECT sum(n3.v)" + CUBE));
        assertEquals(
                List.of(
                        List.of("0", atLeast(0).subtract(atLeast(500)).toString()),
                        List.of("1", atLeast(500).toString())),
                oracle.rows("SELECT " + LEAST + " // 500, count(*)" + CUBE + " GROUP BY 1 ORDER BY 1"));
    }

    @Test
    void aCountThatFitsIsABigint() throws SQLException {
        try (Statement statement = oracle.ours.createStatement();
                ResultSet result = statement.executeQuery("SELECT count(*)" + CUBE + " WHERE " + LEAST + " >= 990")) {
            assertTrue(result.next());
            assertEquals(10_000_000L, result.getObject(1));
        }
    }

    @Test
    void jumpsPastALong() throws SQLException {
        String ranked = "SELECT " + LEAST + CUBE + " ORDER BY 1 DESC";
        BigInteger edge = atLeast(100);
        assertEquals(
                List.of(List.of("100"), List.of("99")),
                oracle.rows(ranked + " LIMIT 2 OFFSET " + edge.subtract(BigInteger.ONE)));
        assertEquals(
                List.of(
                        List.of(edge.toString(), "100"),
                        List.of(edge.add(BigInteger.ONE).toString(), "99")),
                oracle.rows("SELECT * FROM (SELECT ROW_NUMBER() OVER (ORDER BY " + LEAST + " DESC) AS pos, " + LEAST
                        + CUBE + ") q WHERE pos BETWEEN " + edge + " AND " + edge + " + 1"));
        try (Statement statement = oracle.ours.createStatement();
                ResultSet result = statement.executeQuery(ranked)) {
            assertTrue(result.last());
            assertEquals(0, result.getInt(1));
            assertEquals(atLeast(0), result.unwrap(LeastwiseResultSet.class).position());
        }
    }

    @Test
    void aMedianPastALong() throws SQLException {
        int median = 0;
        while (atLeast(median + 1).shiftLeft(1).compareTo(atLeast(0)) > 0) {
            median++;
        }
        assertEquals(Integer.toString(median), oracle.value("SELECT quantile_disc(" + LEAST + ", 0.5)" + CUBE));
    }

    @Test
    void aSampleOfAHugeJoinHasNoRepeats() throws SQLException {
        List<List<String>> sample = oracle.rows("SELECT *" + CUBE + " ORDER BY random() LIMIT 2000");
        assertEquals(2000, new HashSet<>(sample).size());
        double mean = sample.stream()
                .mapToInt(row -> Integer.parseInt(row.get(0)))
                .average()
                .orElseThrow();
        assertEquals(499.5, mean, 50);
    }

    @Test
    void furtherKeysOrderAHugeTie() throws SQLException {
        String coarse = "LEAST(floor(e.reliability * 2), floor(c.reliability * 2), floor(s.reliability * 2))";
        String sql = "SELECT " + coarse + ", e.id, c.id, s.id" + TEAMS + " ORDER BY 1 DESC, 2, 3, 4";
        String top = oracle.value("SELECT count(*)" + TEAMS + " AND " + coarse + " = 1");
        String firstOf = "(SELECT min(id) FROM workers w WHERE w.shift = e.shift AND role = '%s' AND (%s))";
        // The second tie starts with the first engineer, and with the first two others who bring the score down to 0.
        List<String> expected = oracle.expectedRows("SELECT 0, e.id, c.id, s.id" + TEAMS
                        + " AND e.id = 0 AND c.id = " + firstOf.formatted("cloud", "true") + " AND " + coarse
                        + " = 0 ORDER BY 4 LIMIT 1")
                .get(0);
        assertEquals(expected, oracle.rows(sql + " LIMIT 1 OFFSET " + top).get(0));
    }

    @Test
    void whatWouldExceedTheMemoryLimitIsRefusedAndTheConnectionGoesOn() throws SQLException {
        try (Connection small = oracle.connect("?memoryLimit=16m")) {
            for (String sql : List.of(
                    "SELECT e.id" + TEAMS + " ORDER BY e.reliability * c.reliability",
                    "SELECT DISTINCT e.id % 5000, c.id % 5000" + TEAMS + " LIMIT 1",
                    "SELECT a.id FROM workers a, workers b, workers c WHERE a.shift = b.shift AND b.role = c.role"
                            + " AND c.reliability = a.reliability LIMIT 1")) {
                SQLException refusal = assertThrows(SQLException.class, () -> Oracle.rows(small, sql), sql);
                assertEquals("53200", refusal.getSQLState(), refusal.getMessage());
                assertTrue(
                        refusal.getMessage().matches("(?s).*needs at least \\d.*memoryLimit is 16.0 MiB.*"),
                        refusal.getMessage());
            }
            assertEquals(
                    1,
                    Oracle.rows(small, RANKED_TEAMS + " LIMIT 1 OFFSET 5000000000")
                            .size());
        }
    }

    @Test
    void explainDoesNotDoTheDearWork() throws SQLException {
        assertEquals("scan", oracle.explain("SELECT sum(e.id % c.id)" + TEAMS).get("access"));
        assertEquals(
                "scan",
                oracle.explain("SELECT count(*)" + TEAMS + " AND e.id + c.id = s.id")
                        .get("access"));
        assertEquals(
                "materialized",
                oracle.explain("SELECT " + SCORE + TEAMS + " ORDER BY e.id * c.id")
                        .get("access"));
    }

    @Test
    void aScanGivesItsFirstRowsAsItFindsThem() throws SQLException {
        assertEquals(
                3,
                oracle.rows(RANKED_TEAMS.replace("WHERE", "WHERE e.id + c.id > s.id AND") + " LIMIT 3")
                        .size());
        assertEquals("true", oracle.value("SELECT EXISTS (SELECT 1" + TEAMS + " AND e.id + c.id > s.id)"));
    }
}
