package dev.leastwise.driver.sql.binder;

import static dev.leastwise.driver.sql.binder.Fixture.assertMeans;
import static dev.leastwise.driver.sql.binder.Fixture.join;
import static dev.leastwise.driver.sql.binder.Fixture.labels;
import static dev.leastwise.driver.sql.binder.Fixture.select;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.plan.Command;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Limit;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BindingTest {
    private static final Expr A = new Expr.ColumnRef(0, 0, SqlType.INTEGER);
    private static final Expr B = new Expr.ColumnRef(0, 1, SqlType.INTEGER);

    @Test
    void bindsEveryClause() {
        Command.Run statement = Fixture.statement(
                "SELECT DISTINCT B AS x, a FROM T z WHERE a < b AND TRUE ORDER BY x DESC, 2 NULLS FIRST LIMIT 3");
        List<Source> sources = Plans.sources(statement.query());
        RankedJoin join = new RankedJoin(
                sources,
                List.of(new Expr.Compare(Operator.LESS, A, B)),
                List.of(B, A),
                List.of(new OrderKey(B, true, false), new OrderKey(A, false, true)));

        assertEquals("z", sources.get(0).alias());
        assertEquals(List.of("x", "a"), statement.labels());
        assertEquals(
                new Project(new Limit(join, BigInteger.ZERO, BigInteger.valueOf(3)), List.of(B, A)), statement.query());
        assertEquals(List.of(Expr.Literal.FALSE), join("FROM t WHERE 1 = 0").where());
    }

    private static LogicalPlan.Aggregate groups(String sql) {
        return (LogicalPlan.Aggregate) ((Source.Subquery) join(sql).sources().get(0)).query();
    }

    @Test
    void everyJoinSpellingIsTheSameQuery() {
        String commas = "SELECT a, t.b, s, c FROM t, u WHERE t.b = u.b";
        assertMeans(commas, "SELECT * FROM t JOIN u USING (b)");
        assertMeans(commas, "SELECT a, b, s, c FROM t NATURAL INNER JOIN u");
        assertMeans(commas, "SELECT t.*, c FROM ((t INNER JOIN u ON t.b = u.b))");
        assertMeans(commas, "SELECT * EXCLUDE (u.b) FROM t CROSS JOIN u WHERE t.b = u.b");
        assertMeans(commas, "SELECT a, b, s, z.c FROM (t JOIN u ON t.b = u.b) z");
        assertMeans(
                "SELECT 1 FROM t, u, u v WHERE u.c = v.c AND a = v.b",
                "SELECT 1 FROM t JOIN u JOIN u v ON u.c = v.c ON a = v.b");
        assertMeans("SELECT 1 FROM t, t v, u WHERE v.b = u.b", "SELECT 1 FROM t, t v JOIN u USING (b)");
        assertEquals(
                List.of("b", "c", "b", "c"), labels("SELECT u.*, v.* FROM t JOIN u USING (b) JOIN u v USING (b, c)"));
    }

    @Test
    void labelsAreNamesAliasesOrTheTextAsWritten() {
        assertEquals(
                List.of("a", "b", "Total", "COUNT(*)", "a + 1", "{d '2020-01-01'}"),
                labels(
                        "SELECT (A), t.B, 1 Total, COUNT(*), a\n  + /* one */ 1, {d '2020-01-01'}, FROM t GROUP BY ALL"));
        assertEquals(List.of("score", "id", "id", "id"), labels(Fixture.TEAMS));
        assertEquals(List.of("score", "id", "id_1", "id_2"), labels("SELECT * FROM (" + Fixture.TEAMS + ") z"));
        assertEquals(List.of("a", "a_1", "A_2", "a_1_1"), labels("FROM (SELECT a, a, 1 A, 2 a_1 FROM t)"));
        assertEquals(List.of("b", "b_1", "s"), labels("FROM t z(b)"));
    }

    @Test
    void aliasesYieldToColumnsExceptAsASortKeyOrInHaving() {
        assertMeans(
                "SELECT a + b, (a + b) * 2 FROM t WHERE (a + b) * 2 > 0", "SELECT a + b x, x * 2 y FROM t WHERE y > 0");
        assertMeans(
                "SELECT -a, a FROM t WHERE a > 0 ORDER BY -a, a + 1",
                "SELECT -a a, a FROM t WHERE a > 0 ORDER BY a, a + 1");
        assertMeans(
                "SELECT SUM(a) FROM t GROUP BY s HAVING SUM(a) > 2", "SELECT SUM(a) a FROM t GROUP BY s HAVING a > 2");
        assertMeans("SELECT -a FROM t GROUP BY a HAVING t.a > 2", "SELECT -a a FROM t GROUP BY a HAVING a > 2");
        assertMeans("SELECT t.b FROM t, u ORDER BY t.b", "SELECT t.b FROM t, u ORDER BY b");
    }

    @Test
    void ordinalsAndAllStandForOutputs() {
        String spelt =
                "SELECT a % 2, s, 7, COUNT(*) FROM t GROUP BY a % 2, s ORDER BY a % 2 DESC, s DESC, COUNT(*) DESC";
        assertMeans(spelt, "SELECT a % 2, s, 7, COUNT(*) FROM t GROUP BY ALL ORDER BY ALL DESC");
        assertMeans(
                spelt, "SELECT a % 2 p, s, 7, COUNT() FROM t GROUP BY p, 2, 3 ORDER BY 1 DESC, 3, 2 DESC, p, 4 DESC");
        assertEquals(1, groups("SELECT COUNT(*) FROM t GROUP BY 'x'").keys().size());
        assertEquals(List.of(), join("SELECT a FROM t ORDER BY ?", 1).order());
    }

    @Test
    void aGroupKeyStaysWholeInsideALargerExpression() {
        String sql = "SELECT NOT (a < b) FROM t GROUP BY a < b ORDER BY 1";
        Expr negatedKey = new Expr.Not(join(sql).sources().get(0).column(0));

        assertEquals(List.of(negatedKey), select(sql).outputs());
        assertEquals(negatedKey, join(sql).order().get(0).expr());
    }

    @Test
    void aggregatesHaveTheirTypes() {
        Project select = select("""
                SELECT COUNT(s), SUM(a), SUM(price), SUM(flag), SUM(a::REAL), AVG(price), MIN(s), MEDIAN(a), MEDIAN(price),
                  MEDIAN(day), MEDIAN(at), MEDIAN(s), quantile_disc(a, 0.1) FROM t, kinds""");
        assertEquals(
                "[BIGINT, DECIMAL(38,0), DECIMAL(38,2), DECIMAL(38,0), DOUBLE, DOUBLE, VARCHAR, DOUBLE, DECIMAL(9,2),"
                        + " TIMESTAMP, TIMESTAMP, VARCHAR, INTEGER]",
                select.outputs().stream().map(Expr::type).toList().toString());
        assertEquals(
                List.of(),
                groups("SELECT CASE WHEN FALSE THEN SUM(a) END FROM t").outputs());
    }

    @Test
    void aggregatesHaveSeveralSpellings() {
        assertMeans(
                "SELECT COUNT(*), MEDIAN(a), MEDIAN(s), quantile_disc(a, -0.25), SUM(CASE WHEN b > 0 THEN a END) FROM t",
                """
                SELECT COUNT(1), PERCENTILE_CONT(0.50) WITHIN GROUP (ORDER BY a), quantile_disc(s, 0.5),
                  PERCENTILE_DISC(?) WITHIN GROUP (ORDER BY a DESC), SUM(ALL a) FILTER (WHERE b > 0) FROM t""",
                0.25);
    }

    @Test
    void inBecomesExists() {
        String some = "EXISTS (SELECT 1 FROM u WHERE c > 0 AND u.b = a)";
        assertMeans("FROM t WHERE " + some, "FROM t WHERE a IN (SELECT DISTINCT b FROM u WHERE c > 0 ORDER BY b)");
        assertMeans("FROM t WHERE " + some, "FROM t WHERE EXISTS (FROM u WHERE c > 0 AND b = a ORDER BY c LIMIT 1)");
        assertMeans("FROM t WHERE EXISTS (FROM u WHERE c > a)", "FROM t WHERE NOT a >= ALL (SELECT c FROM u)");
        assertMeans("FROM t WHERE FALSE", "FROM t WHERE EXISTS (FROM u LIMIT 0)");

        List<Expr> notIn = join("FROM t WHERE a NOT IN (SELECT c FROM u)").where();
        assertEquals(3, notIn.size());
        assertEquals(join("FROM t WHERE NOT EXISTS (FROM u WHERE c = a)").where(), notIn.subList(0, 1));
        assertEquals(join("FROM t WHERE NOT EXISTS (FROM u WHERE c IS NULL)").where(), notIn.subList(1, 2));
        assertInstanceOf(
                Expr.Case.class,
                select("SELECT a IN (SELECT c FROM u) FROM t").outputs().get(0));
    }

    @Test
    void aSubqueryThatCannotBeFlattenedStandsAlone() {
        Project paged = select("SELECT c FROM u ORDER BY c LIMIT 2");
        Expr in = join("FROM t WHERE a IN (SELECT c FROM u ORDER BY c LIMIT 2)")
                .where()
                .get(0);
        Source source = assertInstanceOf(Expr.Exists.class, in).plan().sources().get(0);
        assertEquals(paged, assertInstanceOf(Source.Subquery.class, source).query());
        assertEquals(
                new Expr.Scalar(select("SELECT MAX(c) FROM u")),
                select("SELECT (SELECT MAX(c) FROM u) FROM t").outputs().get(0));
    }

    @Test
    void anOutlineGivesEachParameterTheTypeOfItsPlace() {
        ParsedSql sql = ParsedSql.parse("""
                SELECT ?, ?::DATE, round(price, ?), quantile_cont(a, ?) FROM t, kinds
                WHERE ? < price AND a IN (?, 1) AND s LIKE ? AND at BETWEEN ? AND at + INTERVAL ? DAY AND ?
                  AND ? IN (SELECT c FROM u) AND (a, s) > (?, ?) AND LEAST(price, ?) > 0
                GROUP BY price LIMIT ?""");
        assertEquals(
                "[VARCHAR, DATE, INTEGER, DOUBLE, DECIMAL(9,2), INTEGER, VARCHAR, TIMESTAMP, BIGINT, BOOLEAN, INTEGER,"
                        + " INTEGER, VARCHAR, DECIMAL(9,2), BIGINT]",
                sql.outline(Fixture::find, Work.UNLIMITED).parameterTypes().toString());
    }

    @Test
    void eachTableIsLookedUpOnce() {
        List<String> asked = new ArrayList<>();
        Command command = ParsedSql.parse("FROM t, T v WHERE EXISTS (FROM t w)")
                .bind(
                        name -> asked.add(name) ? Fixture.find(name) : null,
                        List.of(),
                        SqlType.BIGINT,
                        0,
                        Work.UNLIMITED);
        assertEquals(List.of("t"), asked);
        assertInstanceOf(Command.Run.class, command);
    }
}
