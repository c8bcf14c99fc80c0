package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.SQLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Follows the advice of each refusal, and gets the rows that DuckDB gives for the refused query, if it has that. */
class AdviceTest extends SeededTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
        SELECT id FROM r SEMI JOIN s USING (k) => EXISTS => SELECT id FROM r WHERE EXISTS (FROM s WHERE s.k = r.k)
        SELECT id FROM r ANTI JOIN s USING (k) => NOT EXISTS => SELECT id FROM r WHERE NOT EXISTS (FROM s WHERE s.k = r.k)
        SELECT r.id, s.id FROM r ASOF JOIN s ON r.x >= s.id => QUALIFY \
            => SELECT r.id, s.id FROM r JOIN s ON r.x >= s.id QUALIFY ROW_NUMBER() OVER (PARTITION BY r.id ORDER BY s.id DESC) = 1
        SELECT r.x, s.x FROM r POSITIONAL JOIN s => ROW_NUMBER() OVER () \
            => SELECT a.x, b.x FROM (SELECT x, ROW_NUMBER() OVER () n FROM r) a FULL JOIN (SELECT x, ROW_NUMBER() OVER () n FROM s) b USING (n)
        SELECT id, m FROM r, LATERAL (SELECT max(x) m FROM s WHERE s.k = r.k) => select list => SELECT id, (SELECT max(x) FROM s WHERE s.k = r.k) FROM r
        SELECT id, m FROM r, (SELECT max(x) m FROM s WHERE s.k = r.k GROUP BY k) => join it in FROM \
            => SELECT id, m FROM r JOIN (SELECT k, max(x) m FROM s GROUP BY k) USING (k)
        SELECT id FROM r WHERE EXISTS (SELECT 1 FROM s WHERE x = r.id UNION SELECT 1 FROM t WHERE j = r.id) => Select the correlated column \
            => SELECT id FROM r JOIN (SELECT x AS id FROM s UNION SELECT j FROM t) USING (id)
        SELECT k, j FROM r UNION BY NAME SELECT j, k FROM s => one order => SELECT k, j FROM r UNION SELECT k, j FROM s
        WITH RECURSIVE n AS (SELECT 1 i UNION ALL SELECT i + 1 FROM n WHERE i < 2) FROM n => UNION ALL \
            => WITH n AS (SELECT 1 i) SELECT i FROM n UNION ALL SELECT i + 1 FROM n WHERE i < 2
        SELECT * REPLACE (k + 1 AS k) FROM (SELECT id, k FROM r) => List the columns => SELECT id, k + 1 FROM r
        FROM (SELECT k, w FROM r) PIVOT (count(*) FOR w IN ('a')) => FILTER => SELECT k, count(*) FILTER (w = 'a') FROM r GROUP BY k
        SELECT 'a' AS c, count(*) FROM r GROUP BY ROLLUP (c) => subquery => SELECT c, count(*) FROM (SELECT 'a' AS c FROM r) GROUP BY ROLLUP (c)
        SELECT (SELECT count(*) FROM s WHERE s.k < r.k AND s.j < r.j) FROM r GROUP BY CUBE (k, j) => in FROM first \
            => SELECT (SELECT count(*) FROM s WHERE s.k < g.k AND s.j < g.j) FROM (SELECT k, j FROM r GROUP BY CUBE (k, j)) g
        SELECT (SELECT max(r.x)) FROM r GROUP BY k => subquery in FROM => SELECT (SELECT m) FROM (SELECT max(x) m FROM r GROUP BY k)
        SELECT first(id ORDER BY id DESC) FROM r => ANY_VALUE => SELECT any_value(id ORDER BY id DESC) FROM r
        SELECT approx_count_distinct(k) FROM r => COUNT(DISTINCT => SELECT count(DISTINCT k) FROM r
        SELECT product(id + 1) FROM r => EXP(SUM(LN => SELECT exp(sum(ln(id + 1))) FROM r
        SELECT sum(x ORDER BY id) FROM r => Remove it => SELECT sum(x) FROM r
        SELECT id FROM r WHERE w SIMILAR TO 'a|b' => regexp_full_match => SELECT id FROM r WHERE regexp_full_match(w, 'a|b')
        SELECT id FROM r WHERE w GLOB 'a*' => LIKE => SELECT id FROM r WHERE w LIKE 'a%'
        SELECT id FROM r WHERE w COLLATE nocase = 'A' => lower() => SELECT id FROM r WHERE lower(w) = lower('A')
        SELECT id FROM r ORDER BY id LIMIT 50% => LIMIT with a number => SELECT id FROM r ORDER BY id LIMIT 5
        SELECT id FROM r ORDER BY k, random() => ROW_NUMBER() => SELECT id FROM r ORDER BY k, ROW_NUMBER() OVER (ORDER BY random())
        SELECT count(*) FROM (FROM r USING SAMPLE 3) => ORDER BY random() => SELECT count(*) FROM (FROM r ORDER BY random() LIMIT 3)
        """)
    void whatDuckDbHas(String refused, String advice, String followed) throws SQLException {
        assertAdvises(refused, advice);
        assertEquals(Oracle.sorted(oracle.expectedRows(refused)), Oracle.sorted(oracle.rows(followed)));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
        SELECT r.id FROM r, s WHERE r.k = s.k(+) => LEFT JOIN => SELECT r.id FROM r LEFT JOIN s ON r.k = s.k
        SELECT k FROM r MINUS SELECT j FROM s => EXCEPT => SELECT k FROM r EXCEPT SELECT j FROM s
        SELECT * EXCEPT (d) FROM r => EXCLUDE => SELECT * EXCLUDE (d) FROM r
        SELECT k FROM r GROUP BY k WITH ROLLUP => ROLLUP ( => SELECT k FROM r GROUP BY ROLLUP (k)
        SELECT id FROM r ORDER BY k FETCH FIRST 1 ROWS WITH TIES => QUALIFY RANK() => SELECT id FROM r QUALIFY RANK() OVER (ORDER BY k) <= 1
        SELECT TOP 3 id FROM r => LIMIT => SELECT id FROM r LIMIT 3
        SELECT id FROM r WHERE rank() OVER (ORDER BY x) = 1 => QUALIFY => SELECT id FROM r QUALIFY rank() OVER (ORDER BY x) = 1
        SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY x) OVER () FROM r => quantile_disc => SELECT quantile_disc(x, 0.5) OVER () FROM r
        SELECT decode(k, 1, 'one', 'other') FROM r => CASE => SELECT CASE k WHEN 1 THEN 'one' ELSE 'other' END FROM r
        SELECT id FROM r WHERE w REGEXP '^a' => regexp_matches => SELECT id FROM r WHERE regexp_matches(w, '^a')
        """)
    void whatOtherDialectsHave(String refused, String advice, String followed) throws SQLException {
        assertAdvises(refused, advice);
        oracle.check(followed, 0);
    }

    private static void assertAdvises(String sql, String advice) {
        SQLException refusal = assertThrows(
                SQLException.class, () -> oracle.ours.createStatement().executeQuery(sql));
        assertTrue(
                refusal.getSQLState().startsWith("42") && refusal.getMessage().contains(advice), refusal.getMessage());
    }
}
