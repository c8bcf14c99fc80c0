package dev.leastwise.driver.planner;

import static dev.leastwise.driver.sql.binder.Fixture.TEAMS;
import static dev.leastwise.driver.sql.binder.Fixture.assertMeans;
import static dev.leastwise.driver.sql.binder.Fixture.join;
import static dev.leastwise.driver.sql.binder.Fixture.select;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each rule is shown by two texts that get one plan, or by a subquery that stays. */
class QueryPlannerTest {
    @Test
    void aClientsWrapperKeepsTheSourcesAndConditions() {
        String query = TEAMS.replace(
                "ORDER BY", "AND e.id NOT IN (SELECT a FROM t WHERE a > (SELECT MIN(b) FROM u)) ORDER BY");
        RankedJoin bare = join(query);
        for (String wrapper : List.of(
                "SELECT * FROM (\n%s\n) z_q",
                "SELECT COUNT(*) FROM (%s\n) dbvrcnt",
                "select count(*) \"c\" from (%s) \"t\" (\"v0\", \"v1\")",
                "SELECT id_1, COUNT(*) as count_ FROM (%s) src GROUP BY id_1 HAVING count_ > 1",
                "WITH unused AS (FROM u), q AS (%s) SELECT \"score\" FROM ((SELECT * FROM q)) x LIMIT 5")) {
            RankedJoin wrapped = innermostJoin(select(wrapper.replace("%s", query)));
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
        assertUnmerged("SELECT MAX(n) FROM " + groups);
        assertUnmerged("SELECT s FROM " + groups + " WHERE n IN (SELECT c FROM u)");
    }

    @Test
    void aWrapperMergesIntoDistinctIfItsRowsStayDistinct() {
        String distinct = "(SELECT DISTINCT a, b FROM t ORDER BY a)";
        assertEquals(
                join("SELECT DISTINCT a, b FROM t WHERE a > 0 ORDER BY a"),
                join("SELECT b, a, a + b FROM " + distinct + " WHERE a > 0"));
        assertMeans("SELECT DISTINCT b FROM t", "SELECT DISTINCT b FROM " + distinct);
        assertUnmerged("SELECT a FROM " + distinct);
        assertUnmerged("SELECT COUNT(*) FROM " + distinct);
    }

    @Test
    void pagesOfPagesAreOnePage() {
        String page = "(SELECT a, b FROM t ORDER BY a, b LIMIT 10 OFFSET 5)";
        assertMeans("SELECT b FROM t ORDER BY a, b LIMIT 3 OFFSET 12", "SELECT b FROM " + page + " LIMIT 9 OFFSET 7");
        assertMeans("SELECT b FROM t ORDER BY a, b LIMIT 0 OFFSET 25", "SELECT b FROM " + page + " OFFSET 20");
        assertMeans("SELECT b FROM t ORDER BY a, b LIMIT 2 OFFSET 5", "SELECT b FROM " + page + " ORDER BY a LIMIT 2");
        assertUnmerged("SELECT b FROM " + page + " WHERE a > 0");
        assertUnmerged("SELECT b FROM " + page + " ORDER BY b");
        assertUnmerged("SELECT DISTINCT b FROM " + page);
    }

    @Test
    void filtersOnARowNumberGatherOverOneSubquery() {
        String numbered = "SELECT a, ROW_NUMBER() OVER (ORDER BY b) pos FROM t";
        RankedJoin slice = join("SELECT \"a\" FROM (SELECT * FROM (" + numbered
                + ") t WHERE pos BETWEEN 1 AND 100) x WHERE pos >= 5 AND pos < 9");
        assertEquals(4, slice.where().size());
        assertEquals(
                select(numbered),
                assertInstanceOf(Source.Subquery.class, slice.sources().get(0)).query());
        assertEquals(0, slice.sources().get(0).id());
    }

    @Test
    void aConditionOnGroupKeysGoesFirstUnlessItCouldFailOnAGroupThatIsLeftOut() {
        assertMeans(
                "SELECT a FROM t WHERE a > 0 AND 10 // a > 1 GROUP BY a",
                "SELECT a FROM t GROUP BY a HAVING a > 0 AND 10 // a > 1");
        assertMeans(
                "SELECT a FROM t WHERE a > 0 GROUP BY a HAVING COUNT(*) > 1",
                "SELECT a FROM t GROUP BY a HAVING COUNT(*) > 1 AND a > 0");
        assertEquals(
                2,
                join("SELECT a FROM t GROUP BY a HAVING COUNT(*) > 1 AND 10 // a > 1")
                        .where()
                        .size());
        assertEquals(
                1,
                join("SELECT a, c FROM t, u GROUP BY a, c HAVING a + c > 1")
                        .where()
                        .size());
    }

    @Test
    void aggregatesThatNothingReadsAreDropped() {
        assertMeans(
                "SELECT s, MAX(a) FROM t GROUP BY s",
                "SELECT s, m FROM (SELECT s, SUM(b) n, MAX(a) m FROM t GROUP BY s)");
    }

    @Test
    void aWithThatPagesIsPlannedAlikeWhereverItIsUsed() {
        String with = "WITH top AS (SELECT s, COUNT(*) n, SUM(a) m FROM t GROUP BY s ORDER BY n LIMIT 1) ";
        RankedJoin twice = join(with + "SELECT n FROM top WHERE s IN (SELECT s FROM top)");

        assertEquals(
                twice.sources(), ((Expr.Exists) twice.where().get(0)).plan().sources());
        assertMeans("SELECT s FROM t GROUP BY s ORDER BY COUNT(*) LIMIT 1", with + "SELECT s FROM top");
    }

    @Test
    void neitherOrderNorRepeatsMatterUnderIn() {
        String flat = "FROM t WHERE a IN (SELECT c FROM u WHERE b > 0)";
        for (String subquery : List.of(
                "SELECT c FROM u WHERE b > 0 GROUP BY c, b ORDER BY COUNT(*)",
                "SELECT c FROM (SELECT DISTINCT b, c FROM u) WHERE b > 0",
                "SELECT c FROM (SELECT c, b, SUM(b) FROM u GROUP BY c, b) WHERE b > 0")) {
            assertMeans(flat, "FROM t WHERE a IN (" + subquery + ")");
        }
    }

    @Test
    void aliasesAreNoPartOfAPlan() {
        String sql =
                "SELECT p.a FROM t p JOIN (SELECT b AS x FROM u r LIMIT 3) q ON p.b = q.x WHERE EXISTS (FROM u v WHERE v.c = p.a)";
        assertMeans(sql, sql.replaceAll("\\b([pqrvx])\\b", "other_$1"));
    }

    @Test
    void wrappersThatDoubleAnExpressionStopMergingBeforeItIsHuge() {
        assertUnmerged("SELECT DISTINCT a + a AS a FROM (".repeat(60) + "SELECT DISTINCT a FROM t" + ")".repeat(60));
    }

    private static RankedJoin innermostJoin(LogicalPlan plan) {
        return plan instanceof RankedJoin join && join.sources().get(0) instanceof Source.Scan
                ? join
                : innermostJoin(plan.inputs().get(0));
    }

    private static void assertUnmerged(String sql) {
        LogicalPlan table = Plans.sources(select(sql)).get(0);
        while (table instanceof Source.Subquery step && step.alias().isEmpty()) {
            table = Plans.sources(step.query()).get(0);
        }
        assertInstanceOf(Source.Subquery.class, table, sql);
    }
}
