package dev.leastwise.driver.endtoend;

import java.sql.SQLException;
import org.junit.jupiter.api.Test;

class SetOperationsTest extends SeededTest {
    private String ranking(String mark) {
        return pick(
                "SELECT " + LEAST + " AS score, '" + mark + "' AS kind, a.id AS one, c.id AS two" + STAR,
                "SELECT GREATEST(a.x, b.x) AS score, '" + mark + "' AS kind, a.id AS one, b.id AS two FROM "
                        + anyTable() + " a LEFT JOIN s b USING (j)",
                "SELECT LEAST(a.y, b.y) AS score, '" + mark
                        + "' AS kind, a.id AS one, b.id AS two FROM t a JOIN t b USING (k) WHERE a.id < b.id",
                "SELECT z AS score, w AS kind, id AS one, NULL AS two FROM " + anyTable());
    }

    private String rankings() {
        return ranking("p") + " UNION ALL " + ranking("q") + pick("", " UNION ALL " + ranking("r"));
    }

    @Test
    void aUnionOfRankingsIsRanked() {
        repeat(() -> {
            oracle.check("direct", rankings() + " ORDER BY score" + direction(), 1);
            oracle.check(
                    "direct",
                    "SELECT * FROM (" + rankings() + ") z WHERE "
                            + pick("score >= 1", "kind = 'q'", "one < 5 OR kind = 'p'") + " ORDER BY 1" + direction()
                            + ", 2, 3 DESC, 4 LIMIT " + (1 + below(40)) + " OFFSET " + below(30),
                    4);
            oracle.check("direct", rankings());
        });
    }

    @Test
    void itsAggregatesComeFromEachIndex() {
        repeat(() -> {
            String key = pick("", "kind, ", "floor(score), ");
            oracle.check(
                    "direct",
                    "SELECT " + key
                            + pick(
                                    "count(*)",
                                    "count(*), median(score)",
                                    "max(score), avg(score), count(score)",
                                    "count(DISTINCT score), sum(score)")
                            + " FROM (" + rankings() + ") z" + pick("", " WHERE score < 2", " WHERE score > 9")
                            + (key.isEmpty() ? "" : " GROUP BY 1"));
        });
    }

    @Test
    void aFarJumpFindsItsTieFirst() throws SQLException {
        oracle.table("crowd.parquet", "SELECT i AS id, i % 2 AS k, (hash(i) % 3)::INTEGER AS x FROM range(900) g(i)");
        String pairs =
                "SELECT LEAST(a.x, b.x + $) AS score, a.id, b.id FROM crowd a JOIN crowd b USING (k) WHERE a.id % 5 <> $";
        String sql = pairs.replace("$", "0") + " UNION ALL " + pairs.replace("$", "1")
                + " ORDER BY 1 DESC, 2, 3 DESC LIMIT 30 OFFSET ";
        for (int offset : new int[] {5000, 107_990, 400_000, 647_990}) {
            oracle.check("selection", sql + offset, 3);
        }
    }

    private String operand(int depth) {
        if (depth > 0 && below(4) == 0) {
            return "(" + combined(depth - 1) + ")";
        }
        return pick(
                "SELECT k, " + pick("x", "j", "y", "z", "NULL", "1") + " FROM " + anyTable() + " a"
                        + pick("", " WHERE " + filterOn("a")),
                "SELECT " + pick("", "DISTINCT ") + "a.k, b.x FROM r a JOIN s b USING (j)",
                "SELECT k, count(*) FROM " + anyTable() + " GROUP BY k",
                "(SELECT j, x FROM t ORDER BY id DESC LIMIT 4)",
                "VALUES (1, 2), (NULL, 0), (1, 2)",
                "SELECT 2, 1");
    }

    private String combined(int depth) {
        StringBuilder sql = new StringBuilder(operand(depth));
        for (int more = below(3); more >= 0; more--) {
            sql.append(pick(" UNION", " UNION", " INTERSECT", " EXCEPT"))
                    .append(pick(" ", " ALL ", " ALL ", " DISTINCT "))
                    .append(operand(depth));
        }
        return sql.toString();
    }

    @Test
    void anyOperationsInAnyPlace() {
        repeat(() -> {
            String table = "(" + combined(1) + ") z (p, q)";
            oracle.check(combined(1) + " ORDER BY 2" + direction() + ", 1" + pick("", " LIMIT 5 OFFSET 2"), 2);
            oracle.check(
                    pick(
                            "SELECT p, count(*), sum(q), min(q) FROM " + table + " GROUP BY p",
                            "SELECT a.id, q FROM r a " + pick("", "LEFT ", "FULL ") + "JOIN " + table + " ON p = a.k",
                            "SELECT id FROM r WHERE k " + pick("", "NOT ") + "IN (SELECT p FROM " + table + ")",
                            "SELECT DISTINCT q FROM " + table + " WHERE p > (SELECT min(x) FROM s)",
                            "SELECT p, q, rank() OVER (ORDER BY q), count(*) OVER () FROM " + table),
                    0);
        });
    }

    @Test
    void groupingSets() {
        repeat(() -> {
            String[] keys = pick("a.k,a.w,b.j", "k,LEAST(a.x; b.x),b.w", "a.x + 1,a.x,b.d")
                    .split(",", -1);
            String sets = pick(
                    "ROLLUP (A, B, C)",
                    "CUBE (A, B), C",
                    "GROUPING SETS ((A, B), C, (), (A, B))",
                    "A, ROLLUP ((B, C))",
                    "GROUPING SETS (ROLLUP (A, B), CUBE (C))",
                    "ROLLUP (1, 2), ROLLUP (C)");
            String sql = "SELECT A, B, C, grouping(A), grouping(C, A, B) AS g, count(*), sum(b.x) FROM " + anyTable()
                    + " a JOIN s b USING (k) GROUP BY " + sets
                    + pick("", " HAVING grouping(B) = 1 OR count(*) > 1", " HAVING A > 0");
            for (int i = 0; i < keys.length; i++) {
                sql = sql.replaceAll("\\b" + (char) ('A' + i) + "\\b", keys[i].replace(';', ','));
            }
            oracle.check(sql, 0);
        });
    }

    @Test
    void groupingSetsKeepTheIndexThroughASubquery() throws SQLException {
        String teams = "(SELECT 'all' AS kind, e.shift, e.shift AS again, " + Workload.SCORE + " AS score"
                + Workload.TEAMS + ") z";
        oracle.check(
                "direct",
                "SELECT kind, 'all', shift, again, count(*), median(score) FROM " + teams
                        + " GROUP BY ROLLUP (kind, shift, again)");
    }
}
