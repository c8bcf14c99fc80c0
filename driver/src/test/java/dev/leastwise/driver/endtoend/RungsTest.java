package dev.leastwise.driver.endtoend;

import static dev.leastwise.driver.endtoend.Workload.RANKED_TEAMS;
import static dev.leastwise.driver.endtoend.Workload.ROUTES;
import static dev.leastwise.driver.endtoend.Workload.SCORE;
import static dev.leastwise.driver.endtoend.Workload.SEATS;
import static dev.leastwise.driver.endtoend.Workload.TEAMS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of query gives DuckDB's rows on the rung that the manual promises. */
class RungsTest {
    private static final String IDS = "SELECT e.id, c.id, s.id";
    private static final String LEGS = "SELECT a.id, b.id, c.id";

    private static Oracle oracle;

    @BeforeAll
    static void createTables(@TempDir Path folder) throws SQLException {
        oracle = new Oracle(folder);
        Workload.create(oracle, 60, 3);
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    @Test
    void rankedOrders() throws SQLException {
        oracle.check("direct", RANKED_TEAMS, 1);
        oracle.check("direct", "SELECT " + SCORE.replace("LEAST", "GREATEST") + TEAMS + " ORDER BY 1", 1);
        oracle.check("direct", "SELECT round(" + SCORE + " * 100, 1)" + TEAMS + " ORDER BY 1", 1);
        oracle.check("direct", "SELECT LEAST(e.reliability, c.reliability, 0.5)" + TEAMS + " ORDER BY 1", 1);
        oracle.check("direct", "SELECT role, reliability, id FROM workers ORDER BY 1 DESC, 2, 3", 3);
    }

    @Test
    void lookUpsRemoveBadPaths() throws SQLException {
        oracle.check(
                "direct",
                "SELECT LEAST(p.altitude, q.altitude, r.altitude), a.id, b.id FROM legs a JOIN legs b ON b.src = a.dst"
                        + " JOIN airports p ON p.id = a.src JOIN airports q ON q.id = a.dst"
                        + " JOIN airports r ON r.id = b.dst ORDER BY 1 DESC",
                1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"<", "<=", "=", "<>", ">=", ">"})
    void filters(String operator) throws SQLException {
        for (String function : List.of("LEAST", "GREATEST")) {
            String others = function + "(c.reliability, s.reliability)";
            oracle.check("direct", IDS + TEAMS + " AND e.reliability " + operator + " " + others);
            oracle.check("direct", "SELECT count(*)" + TEAMS + " AND " + others + operator + " e.reliability");
            oracle.check("direct", LEGS + ROUTES + " WHERE " + SEATS.replace("LEAST", function) + operator + " 12");
        }
        oracle.check("direct", "SELECT a.id, b.id FROM legs a JOIN legs b ON a.seats " + operator + " b.seats");
    }

    @Test
    void filtersWithOrdersAndBands() throws SQLException {
        oracle.check(
                "direct",
                "SELECT " + SCORE + TEAMS + " AND e.reliability <= LEAST(c.reliability, s.reliability) ORDER BY 1 DESC",
                1);
        oracle.check(
                "direct", "SELECT a.id, b.id FROM legs a JOIN legs b ON b.seats BETWEEN a.seats - 2 AND a.seats + 3");
    }

    @Test
    void projections() throws SQLException {
        oracle.check("direct", "SELECT DISTINCT e.id, e.shift, c.id" + TEAMS);
        oracle.check(
                "direct", "SELECT DISTINCT e.id" + TEAMS + " AND e.reliability <= LEAST(c.reliability, s.reliability)");
        oracle.check("direct", "SELECT DISTINCT " + SCORE + TEAMS + " ORDER BY 1", 1);
        oracle.check("direct", "SELECT EXISTS (SELECT 1" + ROUTES + " WHERE a.seats <= LEAST(b.seats, c.seats))");
        for (String not : List.of("", "NOT ")) {
            oracle.check(
                    "direct",
                    "SELECT a.id FROM legs a WHERE " + not + "EXISTS (SELECT 1 FROM legs b, legs c WHERE b.src = a.dst"
                            + " AND c.src = b.dst AND a.seats < LEAST(b.seats, c.seats))");
            oracle.check(
                    "direct",
                    RANKED_TEAMS.replace("WHERE", "WHERE e.id " + not + "IN (SELECT seats FROM legs) AND"),
                    1);
        }
        String ends = "SELECT DISTINCT a.src, c.dst" + ROUTES;
        oracle.check("materialized", ends);
        assertEquals("no", oracle.explain(ends).get("free-connex"));
    }

    @Test
    void badPaths() throws SQLException {
        String routes = "SELECT " + SEATS + ", a.id, b.id, c.id" + ROUTES + " ORDER BY 1 DESC";
        oracle.check("selection", routes, 1);
        assertEquals("a.seats - a.dst - b.dst - c.seats", oracle.explain(routes).get("bad path"));
        assertEquals("none", oracle.explain(RANKED_TEAMS).get("bad path"));
        oracle.check("selection", LEGS + ROUTES + " WHERE a.seats <= LEAST(b.seats, c.seats)");
        oracle.check("selection", "SELECT median(" + SEATS + ")" + ROUTES);
    }

    @Test
    void lowerRungs() throws SQLException {
        oracle.check("scan", RANKED_TEAMS.replace("WHERE", "WHERE e.id + c.id > s.id AND"), 1);
        oracle.check("materialized", "SELECT e.id * c.id, s.id" + TEAMS + " ORDER BY 1", 1);
        String triangles = LEGS + ROUTES + " WHERE c.dst = a.src";
        oracle.check("materialized", triangles);
        assertEquals("no", oracle.explain(triangles).get("acyclic"));
    }

    @Test
    void aggregates() throws SQLException {
        for (String function : List.of("count", "sum", "avg", "min", "max", "median")) {
            oracle.check("direct", "SELECT " + function + "(" + SCORE + "), " + function + "(c.id)" + TEAMS);
            oracle.check(
                    "direct",
                    "SELECT e.shift, " + function + "(" + SCORE + "), " + function + "(s.id)" + TEAMS + " GROUP BY 1");
            oracle.check("direct", "SELECT e.id, " + function + "(" + SCORE + ")" + TEAMS + " GROUP BY 1");
            oracle.check(
                    "direct",
                    "SELECT floor(" + SCORE + " * 10), " + function + "(" + SCORE + ")" + TEAMS
                            + " GROUP BY 1 ORDER BY 1",
                    1);
            oracle.check("direct", "SELECT " + function + "(" + SCORE + ")" + TEAMS + " AND e.id < 0");
            oracle.check("direct", "SELECT " + function + "(b.seats)" + ROUTES);
            oracle.check("direct", "SELECT role, " + function + "(reliability) FROM workers GROUP BY role");
            oracle.check("scan", "SELECT " + function + "(abs(e.id - c.id))" + TEAMS);
        }
        oracle.check("direct", "SELECT count(DISTINCT " + SCORE + "), count(DISTINCT c.id)" + TEAMS);
        oracle.check("direct", "SELECT e.shift, count(*) AS n" + TEAMS + " GROUP BY 1 HAVING n > 200 ORDER BY n DESC");
        oracle.check(
                "direct",
                "SELECT h.site, median(" + SCORE + "), avg(c.reliability)"
                        + TEAMS.replace("WHERE", "JOIN shifts h ON h.shift = e.shift WHERE") + " GROUP BY 1");
    }

    @Test
    void percentilesOfOtherTypes() throws SQLException {
        QueryGenerator.createTables(oracle);
        for (String column : List.of("a.z", "a.d", "a.w", "a.x", "a.d::TIMESTAMP", "a.z::DECIMAL(30,4)", "a.y::REAL")) {
            oracle.check("direct", "SELECT b.k, median(" + column + ") FROM r a JOIN s b USING (k) GROUP BY 1");
            oracle.check("direct", "SELECT median(" + column + "), quantile_disc(" + column + ", 0.3) FROM s a");
        }
    }

    @Test
    void subqueriesThatCannotBeFlattened() throws SQLException {
        oracle.check("direct", "SELECT id FROM workers WHERE reliability > (SELECT avg(reliability) FROM workers)");
        oracle.check(
                "direct",
                "SELECT w.id, g.n FROM workers w JOIN (SELECT shift, count(*) n FROM workers GROUP BY 1) g USING (shift)");
        oracle.check(
                "direct",
                "SELECT * FROM (SELECT * FROM workers ORDER BY id DESC LIMIT 20) q WHERE shift > 0 ORDER BY id",
                1);
        SQLException tooMany = assertThrows(SQLException.class, () -> oracle.rows("SELECT (SELECT id FROM workers)"));
        assertEquals("21000", tooMany.getSQLState());
    }

    @Test
    void rowNumbers() throws SQLException {
        String numbered = "(SELECT ROW_NUMBER() OVER (ORDER BY " + SCORE + " DESC) AS pos, " + SCORE + " AS score"
                + TEAMS + ") q";
        for (String slice : List.of(
                "pos BETWEEN 10 AND 30",
                "pos < 7 OR pos IS NULL",
                "pos >= 500",
                "pos IN (1, 5, 99999)",
                "pos > 2.5 AND pos <> 4",
                "pos < 0")) {
            oracle.check("direct", "SELECT * FROM " + numbered + " WHERE " + slice + " ORDER BY pos", 2);
            oracle.check("direct", "SELECT * FROM " + numbered + " WHERE " + slice + " ORDER BY pos DESC", 2);
            oracle.check("direct", "SELECT count(*) FROM " + numbered + " WHERE " + slice);
        }
        oracle.check("scan", "SELECT * FROM " + numbered + " WHERE pos % 7 = 0 AND pos < 100");
        oracle.check("materialized", "SELECT * FROM " + numbered + " WHERE pos < 100 ORDER BY score");
        oracle.check(
                "direct",
                "SELECT id, ROW_NUMBER() OVER (ORDER BY reliability, id) * 2 FROM workers ORDER BY id DESC",
                2);
        oracle.check("direct", "SELECT ROW_NUMBER() OVER (ORDER BY count(*), role), role FROM workers GROUP BY role");
    }

    @Test
    void lowerRungsWarnAndStrictRefusesThem() throws SQLException {
        String routes = LEGS + ROUTES + " ORDER BY " + SEATS;
        try (Statement statement = oracle.ours.createStatement();
                ResultSet result = statement.executeQuery(routes)) {
            assertTrue(result.next());
            assertTrue(statement
                    .getWarnings()
                    .getMessage()
                    .contains("a.seats reaches c.seats only through a.dst and b.dst"));
        }
        try (Connection strict = oracle.connect("?strict=true")) {
            SQLException refusal = assertThrows(SQLException.class, () -> Oracle.rows(strict, routes));
            assertEquals("42000", refusal.getSQLState());
            assertTrue(refusal.getMessage().contains("a.seats reaches c.seats only through a.dst and b.dst"));
            assertEquals(
                    List.of("access", "selection"),
                    Oracle.rows(strict, "EXPLAIN " + routes).get(0));
            String count = "SELECT count(*)" + ROUTES + " WHERE " + SEATS + " > 3";
            assertEquals(oracle.expectedRows(count), Oracle.rows(strict, count));
        }
    }
}
