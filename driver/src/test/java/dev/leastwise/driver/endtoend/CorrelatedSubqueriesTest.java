package dev.leastwise.driver.endtoend;

import org.junit.jupiter.api.Test;

class CorrelatedSubqueriesTest extends SeededTest {
    private String equality() {
        return pick(
                "i.k = a.k",
                "a.w = i.w",
                "i.k = a.j AND i.x = b.x",
                "i.j IS NOT DISTINCT FROM b.j",
                "i.x + 1 = a.k - 1",
                "i.y = LEAST(a.y, b.y)");
    }

    private String correlation() {
        return pick(
                equality(),
                "i.x < a.x",
                equality() + " AND i.id <> a.id",
                "(i.k = a.k OR i.j = b.j)",
                "i.y BETWEEN b.y AND b.z",
                "a.x > 0");
    }

    private String subquery(String where) {
        return subquery(where, pick("", "", " JOIN t o USING (d)"));
    }

    private String subquery(String where, String join) {
        String from = " FROM " + anyTable() + " i" + join + " WHERE " + where + pick("", " AND " + filterOn("i"));
        return "(SELECT "
                + pick(
                        pick("count(*)", "max(i.x)", "coalesce(sum(i.x), -1) + a.id", "count(i.y) * 2", "avg(i.x)")
                                + from,
                        "min(i.x)" + from + " HAVING count(*) " + pick("> 1", "= 0"),
                        pick("i.x", "coalesce(i.x, 7)", "i.id + a.id", "1") + from + " ORDER BY i.id" + direction()
                                + " LIMIT 1" + pick("", " OFFSET 1"),
                        "count(*)" + from + " GROUP BY i.w ORDER BY 1 DESC LIMIT 1",
                        "DISTINCT i.id // 100" + from)
                + ")";
    }

    @Test
    void byEqualityAValueIsALookUp() {
        repeat(() -> {
            String value = subquery(pick("i.k = a.k", "a.w = i.w AND i.j = a.j"), "");
            oracle.check(
                    "direct", "SELECT LEAST(" + value + ", b.x), a.id, b.id FROM r a JOIN s b USING (k) ORDER BY 1", 1);
        });
    }

    @Test
    void anyCorrelationInAnyClause() {
        repeat(() -> {
            String value = subquery(correlation());
            String from = " FROM r a " + pick("", "LEFT ") + "JOIN s b ON b.k = a.k";
            oracle.check(
                    pick(
                            "SELECT a.id, b.id, " + value + from,
                            "SELECT a.id, b.id" + from + " WHERE b.x <= " + value,
                            "SELECT a.k, sum(" + value + ")" + from + " GROUP BY a.k",
                            "SELECT a.id, b.id" + from + " WHERE EXISTS (SELECT 1 FROM u e WHERE e.x = " + value + ")",
                            "SELECT a.id, b.id, b.x " + pick("IN ", "NOT IN ", "> ALL ") + value + from),
                    0);
        });
    }

    @Test
    void groupsAndNesting() {
        repeat(() -> oracle.check(
                pick(
                        "SELECT k, (SELECT count(*) FROM s i WHERE i.k " + pick("=", "<") + " a.k) FROM r a GROUP BY k",
                        "SELECT k FROM r a GROUP BY k HAVING count(*) > (SELECT min(i.x) FROM s i WHERE i.j = a.k)",
                        "SELECT id, (SELECT sum(i.x * a.x) FROM s i WHERE i.k = a.k) FROM r a",
                        "SELECT id, (SELECT a.x + 1), (SELECT a.w WHERE a.x > 0) FROM " + anyTable() + " a",
                        "SELECT a.id, (SELECT max(" + subquery(correlation()) + " + b.id) FROM s b WHERE b.k "
                                + pick("=", ">") + " a.k) FROM r a",
                        "SELECT a.id FROM r a, s b WHERE EXISTS (SELECT 1 FROM t i WHERE " + correlation()
                                + " GROUP BY i.j HAVING count(*) > a.x)",
                        "SELECT n, (SELECT count(*) FROM s i WHERE i.y > a.n) FROM (SELECT k, avg(y) AS n FROM r GROUP BY k) a"),
                0));
    }
}
