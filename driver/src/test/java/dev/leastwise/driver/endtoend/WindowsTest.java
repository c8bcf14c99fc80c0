package dev.leastwise.driver.endtoend;

import org.junit.jupiter.api.Test;

class WindowsTest extends SeededTest {
    private static final String IDS = ", a.id, b.id, c.id";

    private String rank() {
        return pick("rank()", "dense_rank()", "percent_rank()", "cume_dist()");
    }

    private String frame(boolean byValue) {
        String unit = byValue ? pick("RANGE", "GROUPS") : "ROWS";
        String start = pick("UNBOUNDED PRECEDING", "2 PRECEDING", "1 PRECEDING", "CURRENT ROW", "1 FOLLOWING");
        String end = start.endsWith("PRECEDING")
                ? pick("1 PRECEDING", "CURRENT ROW", "0 FOLLOWING", "2 FOLLOWING", "UNBOUNDED FOLLOWING")
                : pick("3 FOLLOWING", "UNBOUNDED FOLLOWING");
        return " " + unit
                + pick(" BETWEEN " + start + " AND " + end, " BETWEEN " + start + " AND " + end, " 2 PRECEDING")
                + pick("", "", "", " EXCLUDE CURRENT ROW", " EXCLUDE GROUP", " EXCLUDE TIES", " EXCLUDE NO OTHERS");
    }

    private String aggregate() {
        return pick(
                "count(*)",
                "count(a.x)",
                "sum(a.x)",
                "sum(a.y)",
                "avg(a.z)",
                "min(a.w)",
                "max(a.y)",
                "median(a.x)",
                "count(DISTINCT a.x)",
                "sum(DISTINCT a.x)",
                "round(var_samp(a.x), 6)",
                "bool_or(a.x > 1)",
                "count(*) FILTER (a.x > 0)",
                "quantile_disc(a.d, 0.3)");
    }

    private static String over(String function, String window) {
        String call = " OVER (" + window + ")";
        return function.startsWith("round") ? function.replace(", 6)", call + ", 6)") : function + call;
    }

    /** Returns a call whose value does not depend on how ties fall, given keys that leave none. */
    private String call(String ids) {
        String partition = pick("", "PARTITION BY a.k ", "PARTITION BY (a.id % 2), a.w ");
        String tied = partition + "ORDER BY " + pick("a.x", "a.y", "a.j") + direction();
        String untied = tied + ids;
        String nulls = pick("", "", " IGNORE NULLS");
        return pick(
                over(rank(), pick(tied, tied + ", a.w", partition)),
                over(pick("row_number()", "ntile(" + (1 + below(7)) + ")"), untied),
                over(
                        pick("lag", "lead") + "(a.x" + pick("", ", 2", ", 1, -9", ", a.id % 3, a.k") + nulls + ")",
                        untied),
                over(
                        pick("first_value(a.w", "last_value(a.x", "nth_value(a.y, 2") + nulls + ")",
                        untied + pick("", frame(false))),
                over(aggregate(), pick(partition, tied, tied + frame(true))),
                over(pick(aggregate(), "string_agg(a.w, '-')", "arg_max(a.x, a.id)"), untied + frame(false)));
    }

    @Test
    void anyFunctionsOverOneTable() {
        repeat(() -> {
            oracle.check(
                    "direct",
                    "SELECT a.id, " + call(", a.id") + ", " + call(", a.id") + " FROM " + anyTable() + " a"
                            + pick("", " WHERE " + filterOn("a")));
            oracle.check(
                    "direct",
                    "SELECT " + call(", a.id") + " AS v, a.id FROM u a" + pick("", " QUALIFY v IS NOT NULL")
                            + " ORDER BY 1, 2 LIMIT 7",
                    2);
        });
    }

    @Test
    void anyFunctionsOverAJoinOrOverGroups() {
        repeat(() -> {
            oracle.check("SELECT " + call(IDS) + IDS + STAR, 0);
            oracle.check(
                    "SELECT k, j, "
                            + pick(
                                    "sum(count(*)) OVER w",
                                    "rank() OVER (w ORDER BY sum(x))",
                                    "lag(min(w)) OVER (w ORDER BY j)")
                            + " AS v FROM u GROUP BY " + pick("k, j", "k, ROLLUP (j) HAVING grouping(j) = 0")
                            + " WINDOW w AS (PARTITION BY k)" + pick("", " QUALIFY v IS NULL OR j > 0"),
                    0);
        });
    }

    @Test
    void ranksOfAScoreComeFromTheIndex() {
        repeat(() -> {
            String order = pick(LEAST, "GREATEST(a.x, c.x)", "b.y") + direction();
            String partition = pick("", "PARTITION BY k ", "PARTITION BY a.w ");
            String ranked = "SELECT " + over(rank(), partition + "ORDER BY " + order) + " AS place, count(*) OVER ("
                    + partition + ") AS size," + " a.id AS a, b.id AS b, c.id AS c" + STAR;
            oracle.check(
                    "direct",
                    ranked + (partition.isEmpty() ? " ORDER BY place" + direction() : ""),
                    partition.isEmpty() ? 1 : 0);
            String limit = ranked.contains("percent") || ranked.contains("cume")
                    ? pick("0", "0.5", "1")
                    : pick("0", "1", "2", "9");
            oracle.check(
                    "direct",
                    "SELECT * FROM (" + ranked + ") z WHERE "
                            + pick("a = 3 AND b < 6", "place " + pick("<", "<=", ">", ">=") + " " + limit));
            oracle.check(
                    "SELECT count(*), max(place) FROM (" + ranked + ") z WHERE "
                            + pick("place = ", "place <> ", "place BETWEEN 0.5 AND ") + limit,
                    0);
        });
    }

    @Test
    void neighboursAndTilesAreSteps() {
        repeat(() -> {
            String window = "ORDER BY " + LEAST + direction() + IDS;
            String function = pick(
                    "lag(c.id)", "lead(" + LEAST + ", 3)", "ntile(4)", "rank()", "cume_dist()", "last_value(b.id)");
            String moving = over("sum(a.x)", window + " ROWS 3 PRECEDING");
            oracle.check(
                    "direct",
                    "SELECT " + LEAST + IDS + ", " + over(function, window) + ", " + moving + STAR + " " + window,
                    4);
            oracle.check(
                    "direct",
                    "SELECT * FROM (SELECT " + over(pick("ntile(4)", "rank()"), window) + " AS v" + IDS + STAR
                            + ") z WHERE v " + pick("= 2", "< 3", "IN (1, 4)"));
        });
    }

    @Test
    void theBestOfEachGroupComeFromTheIndex() {
        repeat(() -> {
            String from = pick(
                    STAR,
                    " FROM r a LEFT JOIN s b USING (k) LEFT JOIN t c USING (k)",
                    " FROM u a JOIN u b USING (k) JOIN u c USING (k) WHERE a.id < b.id AND b.id < c.id");
            String key = from.contains("WHERE") ? "k" : pick("k", "a.id", "a.w, k");
            String order = pick(LEAST, "GREATEST(a.y, b.y, c.y)") + direction();
            String kept = pick(" = 1", " <= 3", " < 3", " BETWEEN 2 AND 4", " IN (1, 3)");
            String number = over(
                    pick("row_number()", "rank()", "dense_rank()"), "PARTITION BY " + key + " ORDER BY " + order + IDS);
            oracle.check("direct", "SELECT " + key + IDS + from + " QUALIFY " + number + kept);
            oracle.check(
                    "direct",
                    "SELECT * FROM (SELECT " + key + ", " + order.replaceAll("\\).*", ")") + " AS score, "
                            + over("row_number()", "PARTITION BY " + key + " ORDER BY " + order) + " AS n" + from
                            + ") z WHERE n" + kept + " ORDER BY 1",
                    1);
            oracle.check(
                    "direct",
                    "SELECT DISTINCT ON (" + key + ") " + key + IDS + from + " ORDER BY " + key + ", " + order + IDS,
                    1);
        });
    }

    @Test
    void argMinAndArgMaxTakeTheSamePath() {
        repeat(() -> {
            String key = pick("", "e.shift, ", "c.id, ");
            String value = pick("nullif(round(@ * 5), 4)", "@ || '!'").replace("@", Workload.SCORE);
            oracle.check(
                    "direct",
                    "SELECT " + key + pick("arg_min", "arg_max", "max_by") + "(" + value + ", " + Workload.SCORE
                            + "), count(*)," + " any_value(s.id ORDER BY " + Workload.SCORE + " DESC, e.id, c.id, s.id)"
                            + Workload.TEAMS + (key.isEmpty() ? "" : " GROUP BY 1"));
        });
    }
}
