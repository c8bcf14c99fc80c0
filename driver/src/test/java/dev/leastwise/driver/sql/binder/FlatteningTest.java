package dev.leastwise.driver.sql.binder;

import static dev.leastwise.driver.sql.binder.Fixture.TEAMS;
import static dev.leastwise.driver.sql.binder.Fixture.assertMeans;
import static dev.leastwise.driver.sql.binder.Fixture.select;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Source;
import java.util.List;
import org.junit.jupiter.api.Test;

class FlatteningTest {
    @Test
    void aClientsWrapperKeepsTheSourcesAndConditions() {
        String query = TEAMS.replace(
                "ORDER BY", "AND e.id NOT IN (SELECT a FROM t WHERE a > (SELECT MIN(b) FROM u)) ORDER BY");
        Select bare = select(query);
        for (String wrapper : List.of(
                "SELECT * FROM (\n%s\n) z_q",
                "SELECT COUNT(*) FROM (%s\n) dbvrcnt",
                "select count(*) \"c\" from (%s) \"t\" (\"v0\", \"v1\")",
                "SELECT id_1, COUNT(*) as count_ FROM (%s) src GROUP BY id_1 HAVING count_ > 1",
                "WITH unused AS (FROM u), q AS (%s) SELECT \"score\" FROM ((SELECT * FROM q)) x LIMIT 5")) {
            Select wrapped = select(wrapper.replace("%s", query));
            assertEquals(bare.sources(), wrapped.sources(), wrapper);
            assertEquals(bare.where(), wrapped.where(), wrapper);
        }
    }

    @Test
    void theInnerOrderSurvivesUnlessSomethingReplacesIt() {
        String sorted = "(SELECT a, b FROM t ORDER BY b DESC, s) z";
        assertMeans("SELECT a FROM t WHERE b > 0 ORDER BY b DESC, s", "SELECT a FROM " + sorted + " WHERE b > 0");
        assertMeans("SELECT a FROM t ORDER BY a", "SELECT a FROM " + sorted + " ORDER BY z.a");
        assertMeans("SELECT DISTINCT b FROM t ORDER BY b DESC", "SELECT DISTINCT b FROM " + sorted);
        assertMeans("SELECT DISTINCT a FROM t", "SELECT DISTINCT a FROM " + sorted);
        assertMeans("SELECT COUNT(*) FROM t", "SELECT COUNT(*) FROM " + sorted);
        assertMeans("SELECT a FROM t, u", "SELECT a FROM " + sorted + ", u");
        assertMeans("SELECT a FROM t ORDER BY random() LIMIT 3", "SELECT a FROM (FROM t ORDER BY random()) LIMIT 3");
        assertMeans(
                "SELECT ROW_NUMBER() OVER (ORDER BY b DESC, s) FROM t ORDER BY b DESC, s",
                "SELECT ROW_NUMBER() OVER () FROM " + sorted);
    }

    @Test
    void eachUseOfAWithIsATableOfItsOwn() {
        assertMeans(
                "SELECT t.a, t_1.a FROM t, t t_1 WHERE t.b > 0 AND t_1.b > 0 AND t.a < t_1.a",
                "WITH t(x) AS (SELECT a FROM t WHERE b > 0) SELECT * FROM t p JOIN t q ON p.x < q.x");
    }

    @Test
    void aWrapperMergesIntoGroups() {
        String groups = "(SELECT s, COUNT(*) n FROM t GROUP BY s ORDER BY n) z";
        assertMeans(
                "SELECT COUNT(*) + 1 FROM t WHERE s > 'a' GROUP BY s HAVING COUNT(*) > 1 ORDER BY COUNT(*) LIMIT 2",
                "SELECT n + 1 FROM " + groups + " WHERE s > 'a' AND n > 1 LIMIT 2");
        assertMeans("SELECT DISTINCT COUNT(*) FROM t GROUP BY s ORDER BY 1", "SELECT DISTINCT n FROM " + groups);
        assertMeans("SELECT COUNT(*) FROM t HAVING FALSE", "FROM (SELECT COUNT(*) FROM t) WHERE 1 = 0");
        assertDerived("SELECT MAX(n) FROM " + groups);
        assertDerived("SELECT s FROM " + groups + " WHERE n IN (SELECT c FROM u)");
    }

    @Test
    void aWrapperMergesIntoDistinctIfItsRowsStayDistinct() {
        String distinct = "(SELECT DISTINCT a, b FROM t ORDER BY a)";
        assertMeans(
                "SELECT DISTINCT b, a, a + b FROM t WHERE a > 0 ORDER BY a",
                "SELECT b, a, a + b FROM " + distinct + " WHERE a > 0");
        assertMeans("SELECT DISTINCT b FROM t", "SELECT DISTINCT b FROM " + distinct);
        assertDerived("SELECT a FROM " + distinct);
        assertDerived("SELECT COUNT(*) FROM " + distinct);
    }

    @Test
    void pagesOfPagesAreOnePage() {
        String page = "(SELECT a, b FROM t ORDER BY a, b LIMIT 10 OFFSET 5)";
        assertMeans("SELECT b FROM t ORDER BY a, b LIMIT 3 OFFSET 12", "SELECT b FROM " + page + " LIMIT 9 OFFSET 7");
        assertMeans("SELECT b FROM t ORDER BY a, b LIMIT 0 OFFSET 25", "SELECT b FROM " + page + " OFFSET 20");
        assertMeans("SELECT b FROM t ORDER BY a, b LIMIT 2 OFFSET 5", "SELECT b FROM " + page + " ORDER BY a LIMIT 2");
        assertDerived("SELECT b FROM " + page + " WHERE a > 0");
        assertDerived("SELECT b FROM " + page + " ORDER BY b");
        assertDerived("SELECT DISTINCT b FROM " + page);
    }

    @Test
    void filtersOnARowNumberGatherOverOneSubquery() {
        String numbered = "SELECT a, ROW_NUMBER() OVER (ORDER BY b) pos FROM t";
        Select slice = select("SELECT \"a\" FROM (SELECT * FROM (" + numbered
                + ") t WHERE pos BETWEEN 1 AND 100) x WHERE pos >= 5 AND pos < 9");
        assertEquals(4, slice.where().size());
        assertEquals(
                select(numbered),
                assertInstanceOf(Source.Derived.class, slice.sources().get(0)).select());
        assertEquals(0, slice.sources().get(0).id());
    }

    private static void assertDerived(String sql) {
        assertInstanceOf(Source.Derived.class, select(sql).sources().get(0), sql);
    }
}
