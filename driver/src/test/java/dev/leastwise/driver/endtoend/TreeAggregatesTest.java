package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Aggregates that go through the join tree give DuckDB's rows, with direct access. */
class TreeAggregatesTest {
    private static final int QUERIES = Integer.getInteger("queries", 250);
    private static final int TABLES = 4;
    private static final String CHAIN = " FROM t0 a JOIN t1 b ON b.k = a.j JOIN t2 c ON c.k = b.j";

    private static Oracle oracle;

    @BeforeAll
    static void createTables(@TempDir Path folder) throws SQLException {
        oracle = new Oracle(folder);
        for (int table = 0; table < TABLES; table++) {
            // The doubles of x have few bits, so that DuckDB's sums of them are exact too. Those of r are rounded.
            oracle.table("t" + table + ".parquet", """
                    SELECT i::INTEGER AS id, nullif(hash(i, #, 1) % 6, 5)::INTEGER AS k, (hash(i, #, 2) % 4)::INTEGER AS j,
                      nullif(hash(i, #, 3) % 9, 8)::INTEGER - 3 AS n, (hash(i, #, 4) % 7)::BIGINT * 100003 AS big,
                      ((nullif(hash(i, #, 5) % 9, 0)::INTEGER - 4) * 1.25)::DECIMAL(5, 2) AS d,
                      ((hash(i, #, 6) % 5)::INTEGER * 0.5)::DECIMAL(24, 1) AS wide,
                      (nullif(hash(i, #, 7) % 12, 0)::INTEGER - 6) / 8 AS x, (1 + hash(i, #, 8) % 9) / 10 AS r,
                      ['p', 'q', 'r', NULL][1 + (hash(i, #, 9) % 4)::INTEGER] AS s
                    FROM range(12 + 3 * #) t(i)
                    """.replace("#", Integer.toString(table)));
        }
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    @Test
    void randomAggregatesOfRandomTrees() throws SQLException {
        for (int seed = 0; seed < QUERIES; seed++) {
            oracle.check("direct", new RandomAggregate(seed).sql());
        }
    }

    @Test
    void anExtremeSumOfDoublesIsRoundedAsItIsWritten() throws SQLException {
        for (String sum : List.of("a.r + b.r + c.r", "a.r + c.r - b.r", "a.r - (b.r - c.r * 3)", "(c.r + a.r) / 3")) {
            String sql = "SELECT a.id, b.s, min(" + sum + ")::VARCHAR, max(" + sum + ")::VARCHAR" + CHAIN;
            oracle.check("direct", sql + " GROUP BY 1, 2");
        }
    }

    @Test
    void aSumOfDoublesIsExactUntilItsLastRounding() throws SQLException {
        oracle.table("far.parquet", "SELECT i % 2 AS k, 1e9::DOUBLE + i / 1000 AS t FROM range(40) t(i)");
        String pairs = " FROM far a JOIN far b USING (k)";
        BigDecimal expected = BigDecimal.ZERO;
        try (Statement statement = oracle.ours.createStatement()) {
            try (ResultSet rows = statement.executeQuery("SELECT a.t - b.t" + pairs)) {
                while (rows.next()) {
                    expected = expected.add(new BigDecimal(rows.getDouble(1)).pow(2));
                }
            }
            try (ResultSet rows = statement.executeQuery("SELECT sum((a.t - b.t) * (a.t - b.t))" + pairs)) {
                rows.next();
                assertEquals(expected.doubleValue(), rows.getDouble(1));
                assertEquals(null, statement.getWarnings());
            }
        }
    }

    @Test
    void countsAndSumsPassALong() throws SQLException {
        oracle.table("signed.parquet", "SELECT i - 600 AS v FROM range(1000) t(i)");
        String cube = String.join(
                ", ", IntStream.range(0, 9).mapToObj(i -> "signed n" + i).toList());
        BigInteger others = BigInteger.valueOf(1000).pow(7);
        BigInteger sum = BigInteger.valueOf(-100_500);
        assertEquals(
                List.of(List.of(
                        others.multiply(BigInteger.valueOf(1_000_000)).toString(),
                        others.multiply(sum.pow(2)).negate().toString(),
                        "-201")),
                oracle.rows("SELECT count(n0.v + n1.v), sum(-n0.v * n8.v), avg(n2.v + n3.v) FROM " + cube));
    }

    @Test
    void meanScoresKeepTheOrderOfTheirGroups() throws SQLException {
        String teams = " FROM t0 a JOIN t1 b USING (j) JOIN t2 c USING (j) GROUP BY ";
        for (String keys : List.of("a.id", "b.s, a.id % 3", "c.n, j")) {
            String select = "SELECT " + keys + ", %s(LEAST(a.n, b.n, c.n)) * 0 = 0";
            assertEquals(
                    oracle.rows(select.replace("%s", "max") + teams + keys),
                    oracle.rows(select.replace("%s", "avg") + teams + keys));
        }
    }

    @Test
    void theScanRemainsWherePartialsWouldRivalTheJoin() throws SQLException {
        oracle.table("fan.parquet", "SELECT i AS id, i % 2 AS k, i / 10 AS x FROM range(1000) t(i)");
        // The first two tables must be added first, and each pair of their rows then has a key of its own.
        oracle.check(
                "scan",
                "SELECT a.id, max(a.x + b.x + c.x) FROM fan a JOIN fan b USING (k) JOIN fan c ON c.id = b.id GROUP BY 1");
    }

    @Test
    void manyRowsWithManyKeys() throws SQLException {
        oracle.table("many.parquet", "SELECT i % 50021 AS k, i % 7 AS g, i / 16 AS x FROM range(150000) t(i)");
        oracle.check(
                "direct",
                "SELECT a.g, b.g, sum(a.x * b.x), avg(LEAST(a.x, b.x)) FROM many a JOIN many b USING (k) GROUP BY 1, 2");
    }

    /** Writes an aggregation over a random tree of tables. */
    private static final class RandomAggregate {
        private final SplittableRandom random;
        private final int tables;

        RandomAggregate(int seed) {
            this.random = new SplittableRandom(seed);
            this.tables = random.nextInt(2, TABLES + 1);
        }

        private String any(String... choices) {
            return choices[random.nextInt(choices.length)];
        }

        private String column(String... names) {
            return "a" + random.nextInt(tables) + "." + any(names);
        }

        private String score(String name) {
            List<String> terms = new ArrayList<>();
            for (int table = 0; table < tables; table++) {
                if (table == 0 || table == tables - 1 || random.nextBoolean()) {
                    terms.add("a" + table + "." + name);
                }
            }
            return any("LEAST(", "GREATEST(") + String.join(", ", terms) + ")";
        }

        private String polynomial(int depth, String... names) {
            if (depth == 0) {
                return random.nextInt(6) == 0 ? any("2", "(-3)") : column(names);
            }
            return any("(", "(", "-(") + polynomial(depth - 1, names) + any(" + ", " - ", " * ")
                    + polynomial(random.nextInt(depth), names) + ")";
        }

        private String aggregate() {
            String sum = any("sum(", "avg(", "count(");
            String end = any("min(", "max(");
            String last = "a" + (tables - 1);
            return switch (random.nextInt(11)) {
                case 0 -> sum + polynomial(2, "n", "x", "j") + any(")", " / 4)");
                case 1 -> sum + polynomial(2, "n", "d", "k") + ")";
                case 2 -> sum + column("big", "wide") + " * " + polynomial(1, "n", "big") + ")";
                case 3 ->
                    sum + polynomial(1, "n") + ") FILTER (WHERE " + column("j") + " > 0 AND " + column("n") + " < 3)";
                case 4 -> sum + score(any("n", "x", "d", "r")) + ")";
                case 5 ->
                    sum + "coalesce(" + score("n") + ", 7)" + any("", " * " + column("x"), " - " + column("d")) + ")";
                case 6 -> end + score(any("n", "x", "s", "k", "wide")) + ")";
                case 7 -> end + "2 * (a0.n - " + column("d", "wide", "big") + ") + " + last + ".n * " + last + ".j)";
                case 8 -> end + "a0.x" + any(" + ", " - ") + last + any(".r)", ".x * 3)");
                case 9 -> end + column("s", "n", "d") + ")";
                default -> any("count(*)", "count(" + column("s") + ")", "sum(" + column("d") + ")");
            };
        }

        String sql() {
            StringBuilder from = new StringBuilder(" FROM t0 a0");
            for (int table = 1; table < tables; table++) {
                String on =
                        any("#.k = @.j", "#.j = @.j", "#.k = @.k AND #.j = @.j", "#.id = @.k", "#.s = @.s", "#.j < 2");
                from.append(" JOIN t" + random.nextInt(TABLES) + " a" + table + " ON ")
                        .append(on.replace("#", "a" + table).replace("@", "a" + random.nextInt(table)));
            }
            String threshold = any(" >= 0", " < 1", " BETWEEN -1 AND 2", " IN (-2, 0, 3)", " IS NULL", " <> 1", " > 9");
            String either =
                    " WHERE " + column("n") + " > 0 OR (" + column("s") + " <> 'p' AND " + column("x") + " < 0)";
            String where = any(
                    "",
                    "",
                    " WHERE " + score("n") + threshold,
                    " WHERE " + column("x") + " > 0",
                    either,
                    " WHERE " + column("j") + " = 0 OR " + score("d") + " > 1");
            List<String> columns = new ArrayList<>();
            for (int keys = random.nextInt(4); keys > 0; keys--) {
                columns.add(column("k", "j", "s", "n", "id", "id % 3", "x"));
            }
            String groupBy = columns.isEmpty() ? "" : " GROUP BY " + String.join(", ", columns);
            for (int aggregates = random.nextInt(1, 4); aggregates > 0; aggregates--) {
                columns.add(aggregate());
            }
            return "SELECT " + String.join(", ", columns) + from + where + groupBy
                    + any("", "", " HAVING count(*) > 2");
        }
    }
}
