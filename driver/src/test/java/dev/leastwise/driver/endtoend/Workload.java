package dev.leastwise.driver.endtoend;

import java.sql.SQLException;

/** The on-call teams and the three-leg routes, at any size. */
final class Workload {
    static final String SCORE = "LEAST(e.reliability, c.reliability, s.reliability)";
    static final String TEAMS =
            " FROM workers e JOIN workers c ON c.shift = e.shift JOIN workers s ON s.shift = c.shift"
                    + " WHERE e.role = 'engineer' AND c.role = 'cloud' AND s.role = 'security'";
    static final String RANKED_TEAMS =
            "SELECT " + SCORE + " AS score, e.id AS e, c.id AS c, s.id AS s" + TEAMS + " ORDER BY score DESC";
    static final String SEATS = "LEAST(a.seats, b.seats, c.seats)";
    static final String ROUTES = " FROM legs a JOIN legs b ON b.src = a.dst JOIN legs c ON c.src = b.dst";

    private Workload() {}

    static void create(Oracle oracle, int workers, int shifts) throws SQLException {
        oracle.table(
                "workers.parquet",
                "SELECT i::INTEGER AS id, ['engineer', 'cloud', 'security'][1 + i % 3] AS role,"
                        + " (hash(i, 1) % 1000)::DOUBLE / 1000 AS reliability, (hash(i, 2) % " + shifts
                        + ")::INTEGER AS shift FROM range(" + workers + ") g(i)");
        oracle.table(
                "shifts.csv",
                "SELECT i AS shift, 'site ' || i % 2 AS site, i * 0.25 AS cover FROM range(" + shifts + ") g(i)");
        oracle.table(
                "legs.parquet",
                "SELECT i::INTEGER AS id, (hash(i, 3) % 8)::INTEGER AS src, (hash(i, 4) % 8)::INTEGER AS dst,"
                        + " (hash(i, 5) % 30)::INTEGER AS seats FROM range(40) g(i)");
        oracle.table("airports.csv", "SELECT i AS id, (i * 37) % 11 AS altitude FROM range(8) g(i)");
    }
}
