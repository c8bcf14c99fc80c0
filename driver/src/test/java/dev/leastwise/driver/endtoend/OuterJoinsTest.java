package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OuterJoinsTest extends SeededTest {
    private String kind() {
        return pick(" LEFT JOIN ", " LEFT OUTER JOIN ", " RIGHT JOIN ", " FULL JOIN ", " JOIN ");
    }

    private String maybe(String text) {
        return pick("", text);
    }

    @Test
    void aStarIsAsDirectAsTheInnerOne() {
        repeat(() -> {
            String from = pick(
                    " FROM r a LEFT JOIN " + anyTable() + " b ON b.k = a.k" + maybe(" AND " + filterOn(pick("a", "b")))
                            + " LEFT JOIN t c ON c.k = " + pick("a.k", "b.k") + maybe(" AND " + filterOn("c")),
                    " FROM " + anyTable() + " a" + kind() + "s b USING (k)" + kind() + pick("r", "t", "empty")
                            + " c USING (k)",
                    " FROM u e LEFT JOIN r a ON a.k = e.k LEFT JOIN s b ON b.k = a.k AND " + filterOn("b")
                            + " LEFT JOIN t c ON c.k = b.k",
                    " FROM r a LEFT JOIN (s b JOIN t c ON c.k = b.k AND " + filterOn("c") + ") ON b.k = a.k");
            String where = maybe(" WHERE " + filterOn(pick("a", "b", "c")));
            oracle.check(
                    "direct",
                    "SELECT " + LEAST + ", a.id, b.id, c.id, b.w, c.k" + from + where + " ORDER BY 1" + direction()
                            + maybe(", 2, 3, 4"),
                    1);
            oracle.check(
                    "direct",
                    pick(
                            "SELECT count(*), count(c.id), median(" + LEAST + "), sum(b.x)" + from + where,
                            "SELECT a.k, count(*), max(" + LEAST + ")" + from + where + " GROUP BY a.k",
                            "SELECT count(*)" + from + " WHERE " + LEAST + " >= 1"));
        });
    }

    @Test
    void usingGivesTheKeyOfWhicheverSideHasARow() {
        repeat(() -> {
            String from = " FROM " + anyTable() + " a" + kind() + "s b USING (k, j)" + kind() + anyTable()
                    + " c USING (" + pick("k, j", "j, k") + ")";
            oracle.check(
                    "SELECT "
                            + pick(
                                    "*",
                                    "k, a.k, b.k, c.k",
                                    "b.*, j",
                                    "coalesce(a.k, b.k), coalesce(c.j, a.j), coalesce(b.k, a.k, c.k)")
                            + from,
                    0);
            oracle.check("direct", "SELECT j, k, count(*)" + from + " GROUP BY j, k");
        });
    }

    @Test
    void oneComparisonAcrossIsDirect() {
        repeat(() -> oracle.check(
                "direct",
                "SELECT LEAST(a.y, b.y), a.id, b.id FROM r a" + pick(" LEFT JOIN ", " RIGHT JOIN ") + anyTable()
                        + " b ON b.k = a.k AND a.x " + pick("<", "<=", ">") + " b.x ORDER BY 1" + direction(),
                1));
    }

    private String condition(String alias, List<String> earlier) {
        String other = earlier.get(below(earlier.size()));
        return pick(
                        "@.k = #.k",
                        "@.k = #.k",
                        "@.k = #.k",
                        "@.j = #.j",
                        "@.k = #.j",
                        "@.w = #.w",
                        "@.y = #.y",
                        "@.x + 1 = #.k",
                        "@.k = coalesce(#.x, 1)",
                        "@.k IS NOT DISTINCT FROM #.k",
                        "@.x < #.x",
                        "@.id <> #.id",
                        "@.x + #.x > 2",
                        "(@.k = #.k OR @.w = 'a')",
                        "TRUE",
                        "FALSE",
                        filterOn(alias),
                        filterOn(other))
                .replace("@", alias)
                .replace("#", other);
    }

    /** Joins the aliases, perhaps with some in parentheses, and with subqueries for tables. */
    private String tree(List<String> aliases) {
        if (aliases.size() == 1) {
            return pick(
                            anyTable(),
                            anyTable(),
                            anyTable(),
                            "(FROM s WHERE x > 0)",
                            "(SELECT id, k, j, w, 1 AS x, coalesce(y, 9) AS y FROM t)",
                            "(SELECT min(id) AS id, k, j, max(w) AS w, count(*) AS x, sum(y) AS y FROM u GROUP BY k, j)")
                    + " " + aliases.get(0);
        }
        int cut = below(3) > 0 ? aliases.size() - 1 : 1 + below(aliases.size() - 1);
        List<String> left = aliases.subList(0, cut);
        List<String> right = aliases.subList(cut, aliases.size());
        String on = IntStream.rangeClosed(0, below(3))
                .mapToObj(i -> condition(right.get(below(right.size())), left))
                .collect(Collectors.joining(" AND "));
        return tree(left) + kind() + (right.size() > 1 ? "(" + tree(right) + ")" : tree(right)) + " ON " + on;
    }

    @Test
    void anyJoinsWithAnyConditions() {
        repeat(() -> {
            List<String> aliases = List.of("a", "b", "c", "e").subList(0, 2 + below(3));
            String last = aliases.get(aliases.size() - 1);
            String from = " FROM " + tree(aliases)
                    + maybe(" WHERE "
                            + pick(filterOn(pick("a", "b", last)), "b.id IS NULL", condition(last, List.of("a"))));
            String ids = String.join(".id, ", aliases) + ".id";
            oracle.check(
                    "SELECT " + pick("LEAST(a.y, b.y)", "b.k", "a.k", "a.x + " + last + ".x", "coalesce(a.k, b.k)")
                            + ", b.x, " + ids + from + " ORDER BY 1" + direction(),
                    1);
            oracle.check(
                    pick(
                            "SELECT " + pick("a.k", "b.k", last + ".w") + ", count(*), count(b.id), sum(" + last
                                    + ".x), min(a.y)" + from + " GROUP BY 1",
                            "SELECT DISTINCT a.k, b.k" + from,
                            "SELECT o.id FROM r o WHERE o.x " + maybe("NOT ") + "IN (SELECT b.x" + from + ")"),
                    0);
        });
    }

    @Test
    void anOuterJoinInsideACorrelatedSubquery() {
        repeat(() -> {
            String from = " FROM s a LEFT JOIN t b ON b.k = a.k AND " + condition("b", List.of("o")) + " WHERE "
                    + condition("a", List.of("o"));
            oracle.check(
                    "SELECT o.id, "
                            + pick("EXISTS (SELECT 1" + from + " AND b.id IS NULL)", "(SELECT count(b.id)" + from + ")")
                            + " FROM r o",
                    0);
        });
    }

    @Test
    void otherColumnsAndThresholdsShareTheIndex() throws SQLException {
        String from =
                " FROM workers e LEFT JOIN workers c ON c.shift = e.shift AND c.role = 'nobody' LEFT JOIN workers s ON s.shift = e.shift";
        oracle.check("direct", "SELECT " + Workload.SCORE + from + " ORDER BY 1", 1);
        String other = "SELECT " + Workload.SCORE + ", c.role, s.id" + from + " WHERE " + Workload.SCORE
                + " > 0.3 ORDER BY 1 DESC";
        assertEquals("0", oracle.explain("ANALYZE " + other).get("indexes built"));
        assertEquals("e (c, s)", oracle.explain(other).get("join tree").replace("e (c (s))", "e (c, s)"));
    }
}
