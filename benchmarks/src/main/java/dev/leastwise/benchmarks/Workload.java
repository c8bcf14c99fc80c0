package dev.leastwise.benchmarks;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A ranked join.
 *
 * @param score the sort key, which is also the first column
 * @param columns the other columns
 * @param from the FROM and WHERE clauses
 * @param floor selects what any index must read, in the order that it must at least establish
 * @param counter counts rows in DuckDB without building the join
 */
record Workload(String score, String columns, String from, String floor, Counter counter) {
    static final int STAR_TABLES = 8;

    private static final String TEAMS_FROM = """
            FROM workers e JOIN workers c ON c.shift = e.shift JOIN workers s ON s.shift = c.shift
            WHERE e.role = 'engineer' AND c.role = 'cloud' AND s.role = 'security'""";
    private static final String WORKERS_FLOOR = "SELECT id, role, reliability, shift FROM workers ORDER BY reliability";

    static final Workload TEAMS = teams(UnaryOperator.identity());

    /** Teams with the reliability of each member rounded to five values. */
    static final Workload ROUNDED_TEAMS = teams(column -> "ROUND(" + column + " * 4)");

    /** Teams in which a role may be vacant. Some shifts have nobody on call for cloud, and some nobody for security. */
    static final Workload VACANT_TEAMS = new Workload(
            TEAMS.score,
            TEAMS.columns,
            """
            FROM workers e
            LEFT JOIN workers c ON c.shift = e.shift AND c.role = 'cloud' AND c.shift > 20
            LEFT JOIN workers s ON s.shift = e.shift AND s.role = 'security' AND s.shift < 980
            WHERE e.role = 'engineer'""",
            WORKERS_FLOOR,
            keeps -> """
                    SELECT sum(e::HUGEINT * if(any_c, c, 1) * if(any_s, s, 1)) FROM (
                      SELECT count_if(role = 'engineer' AND kept) e, count_if(is_c AND kept) c, count_if(is_s AND kept) s,
                             bool_or(is_c) any_c, bool_or(is_s) any_s
                      FROM (SELECT *, role = 'cloud' AND shift > 20 AS is_c, role = 'security' AND shift < 980 AS is_s,
                    """ + keeps.apply("reliability") + " AS kept FROM workers) GROUP BY shift)");

    /** Teams, and then pairs of an engineer and a cloud expert, in one order. */
    static final Workload TEAMS_AND_PAIRS = new Workload(
            TEAMS.score,
            TEAMS.columns,
            TEAMS_FROM + "\n" + """
                    UNION ALL SELECT LEAST(e.reliability, c.reliability), e.id, c.id, NULL
                    FROM workers e JOIN workers c ON c.shift = e.shift WHERE e.role = 'engineer' AND c.role = 'cloud'""",
            WORKERS_FLOOR,
            keeps -> "SELECT sum(e::HUGEINT * c * (s + 1)) FROM " + roleCounts(keeps.apply("reliability")));

    /** Three different workers of one shift. */
    static final Workload TRIOS = new Workload(
            "LEAST(a.reliability, b.reliability, c.reliability)",
            "a.id, b.id, c.id",
            "FROM workers a JOIN workers b USING (shift) JOIN workers c USING (shift) WHERE a.id < b.id AND b.id < c.id",
            WORKERS_FLOOR,
            keeps -> "SELECT sum(n * (n - 1) * (n - 2) // 6) FROM (SELECT count(*)::HUGEINT AS n FROM workers WHERE "
                    + keeps.apply("reliability") + " GROUP BY shift)");

    static final Workload WORKERS = new Workload(
            "reliability",
            "id, role, shift",
            "FROM workers",
            WORKERS_FLOOR,
            keeps -> "SELECT count(*) FROM workers WHERE " + keeps.apply("reliability"));

    static final Workload ROUTES = new Workload(
            "LEAST(a.seats, b.seats, c.seats)",
            "a.id, b.id, c.id",
            "FROM legs a JOIN legs b ON b.src = a.dst JOIN legs c ON c.src = b.dst",
            "SELECT id, src, dst, seats FROM legs ORDER BY seats",
            keeps -> "WITH kept AS (FROM legs WHERE " + keeps.apply("seats") + ") " + """
                    SELECT sum(arriving * leaving) FROM kept b
                    JOIN (SELECT dst, count(*) AS arriving FROM kept GROUP BY dst) a ON a.dst = b.src
                    JOIN (SELECT src, count(*) AS leaving FROM kept GROUP BY src) c ON c.src = b.dst""");

    static final Workload HIERARCHY =
            levels(List.of("region", "region, site", "region, site, shift", "region, site, shift"));

    static final Workload STAR = levels(Collections.nCopies(STAR_TABLES, "shift"));

    static final Workload TEAM_MATES =
            small("LEAST(a.salary, b.salary, c.salary)", "a.playerID, b.playerID, c.playerID", """
            FROM Salaries a
            JOIN Salaries b ON b.yearID = a.yearID AND b.teamID = a.teamID AND a.playerID < b.playerID
            JOIN Salaries c ON c.yearID = a.yearID AND c.teamID = a.teamID AND b.playerID < c.playerID""");

    static final Workload TRIPS =
            small("LEAST(a1.altitude, a2.altitude, a3.altitude)", "a1.iata, a2.iata, a3.iata", """
            FROM routes r1 JOIN routes r2 ON r2.src_id = r1.dst_id
            JOIN airports a1 ON a1.airport_id = r1.src_id
            JOIN airports a2 ON a2.airport_id = r1.dst_id
            JOIN airports a3 ON a3.airport_id = r2.dst_id""");

    interface Counter {
        /** Returns SQL for the number of rows all of whose ranked values pass the condition that {@code keeps} writes. */
        String sql(UnaryOperator<String> keeps);
    }

    String sql() {
        return "SELECT " + score + " AS score, " + columns + " " + from + " ORDER BY score DESC";
    }

    String page(BigInteger offset) {
        return sql() + paging(offset);
    }

    static String paging(BigInteger offset) {
        return " LIMIT " + Oracle.PAGE_ROWS + " OFFSET " + offset;
    }

    private static Workload teams(UnaryOperator<String> rating) {
        return new Workload(
                Stream.of("e.reliability", "c.reliability", "s.reliability")
                        .map(rating)
                        .collect(Collectors.joining(", ", "LEAST(", ")")),
                "e.id, c.id, s.id",
                TEAMS_FROM,
                WORKERS_FLOOR,
                keeps -> "SELECT sum(e::HUGEINT * c * s) FROM " + roleCounts(keeps.apply(rating.apply("reliability"))));
    }

    private static String roleCounts(String filter) {
        return "(SELECT count_if(role = 'engineer') e, count_if(role = 'cloud') c, count_if(role = 'security') s"
                + " FROM workers WHERE " + filter + " GROUP BY shift)";
    }

    /** Joins level0, level1 and so on. Each has its own key, and meets the tables before it on the previous one. */
    private static Workload levels(List<String> keys) {
        int count = keys.size();
        StringBuilder from = new StringBuilder("FROM level0 t0");
        for (int level = 1; level < count; level++) {
            String left = "t" + (level - 1) + ".";
            String right = "t" + level + ".";
            from.append(" JOIN level" + level + " t" + level + " ON ")
                    .append(Stream.of(keys.get(level - 1).split(", ", 0))
                            .map(key -> right + key + " = " + left + key)
                            .collect(Collectors.joining(" AND ")));
        }
        return new Workload(
                "LEAST(" + each(count, level -> "t" + level + ".reliability", ", ") + ")",
                each(count, level -> "t" + level + ".id", ", "),
                from.toString(),
                each(count, level -> "FROM level" + level, " UNION ALL ") + " ORDER BY reliability",
                keeps -> "SELECT sum(" + each(count, level -> "n" + level + "::HUGEINT", " * ") + ") FROM "
                        + each(count, level -> groupSizes(level, keys.get(level), keeps), " NATURAL JOIN "));
    }

    private static String groupSizes(int level, String key, UnaryOperator<String> keeps) {
        return "(SELECT " + key + ", count(*) AS n" + level + " FROM level" + level + " WHERE "
                + keeps.apply("reliability") + " GROUP BY ALL)";
    }

    private static String each(int count, IntFunction<String> part, String separator) {
        return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
    }

    /** A join that DuckDB can simply run, so that it needs no floor. */
    private static Workload small(String score, String columns, String from) {
        return new Workload(
                score, columns, from, "", keeps -> "SELECT count(*) " + from + " WHERE " + keeps.apply(score));
    }
}
