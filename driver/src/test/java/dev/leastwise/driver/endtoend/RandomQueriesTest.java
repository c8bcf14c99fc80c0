package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded random queries against DuckDB. {@code -Dqueries=n} runs more of each kind. */
class RandomQueriesTest {
    private static final int QUERIES = Integer.getInteger("queries", 200);

    private static Oracle oracle;

    @BeforeAll
    static void createTables(@TempDir Path folder) throws SQLException {
        oracle = new Oracle(folder);
        QueryGenerator.createTables(oracle);
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    @Test
    void orders() throws SQLException {
        check(QueryGenerator::ordered, "direct", "selection", "materialized");
    }

    @Test
    void filters() throws SQLException {
        check(QueryGenerator::filtered, "direct", "selection", "scan", "materialized");
    }

    @Test
    void distinct() throws SQLException {
        check(QueryGenerator::distinct, "direct", "materialized");
    }

    @Test
    void subqueries() throws SQLException {
        check(QueryGenerator::withSubqueries, "direct", "materialized");
    }

    @Test
    void aggregates() throws SQLException {
        check(QueryGenerator::aggregated, "direct", "scan");
    }

    private static void check(Function<QueryGenerator, QueryGenerator.Generated> kind, String... rungs)
            throws SQLException {
        Set<String> seen = new HashSet<>();
        List<String> failures = new ArrayList<>();
        for (int seed = 0; seed < QUERIES && failures.size() < 4; seed++) {
            QueryGenerator.Generated query = kind.apply(new QueryGenerator(seed));
            try {
                seen.add(oracle.explain(query.sql()).get("access"));
                checkPageAndCount(query.sql(), oracle.check(query.sql(), query.sortKeys()));
            } catch (SQLException | AssertionError e) {
                failures.add("seed " + seed + ": " + e.getMessage());
            }
        }
        assertTrue(failures.isEmpty(), () -> String.join("\n", failures));
        assertTrue(seen.containsAll(List.of(rungs)), () -> "Only these rungs ran: " + seen);
    }

    private static void checkPageAndCount(String sql, List<List<String>> rows) throws SQLException {
        int offset = rows.size() / 2;
        assertEquals(
                rows.subList(offset, Math.min(rows.size(), offset + 5)),
                oracle.rows(sql + " LIMIT 5 OFFSET " + offset),
                sql);
        assertEquals(Integer.toString(rows.size()), oracle.value("SELECT count(*) FROM (" + sql + ") q"), sql);
    }
}
