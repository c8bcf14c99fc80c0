package dev.leastwise.driver.sql.parser;

import static dev.leastwise.driver.sql.binder.Fixture.assertFails;
import static dev.leastwise.driver.sql.binder.Fixture.assertMeans;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.leastwise.driver.common.SqlState;
import java.util.List;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.parser.CCJSqlParserUtil;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.statement.select.PlainSelect;
import org.junit.jupiter.api.Test;

/** Each test shows a fault on JSqlParser alone, and then the right result. If the first part fails, drop the repair. */
class RepairsTest {
    private static PlainSelect raw(String sql) throws ParseException {
        return CCJSqlParserUtil.newParser(sql)
                .withAllowComplexParsing(true)
                .Select()
                .getPlainSelect();
    }

    private static Expression rawItem(String sql) throws ParseException {
        return raw(sql).getSelectItem(0).getExpression();
    }

    private static Expression rawRightOperand(String sql) throws ParseException {
        return ((BinaryExpression) rawItem(sql)).getRightExpression();
    }

    @Test
    void naturalBeforeInner() throws ParseException {
        String sql = "SELECT * FROM t NATURAL INNER JOIN u";
        assertFalse(raw(sql).getJoins().get(0).isNatural());
        assertMeans("SELECT * FROM t JOIN u USING (b)", sql);
    }

    @Test
    void comparedExists() {
        String sql = "SELECT FALSE = EXISTS (SELECT 1)";
        assertThrows(ParseException.class, () -> raw(sql));
        assertMeans("SELECT FALSE", sql);
    }

    @Test
    void castOfACondition() {
        String sql = "SELECT CAST(2 > 1 AS INT)";
        assertThrows(ParseException.class, () -> raw(sql));
        assertMeans("SELECT 1", sql);
    }

    @Test
    void repeatedSigns() {
        String sql = "SELECT 2 * - + 3";
        assertThrows(ParseException.class, () -> raw(sql));
        assertMeans("SELECT -6", sql);
    }

    @Test
    void signAfterCase() throws ParseException {
        String sql = "SELECT CASE - 1 WHEN - 1 THEN 2 END";
        assertEquals("1", rawRightOperand(sql).toString());
        assertMeans("SELECT 2", sql);
    }

    @Test
    void precedence() throws ParseException {
        assertEquals("2", rawRightOperand("SELECT 2 * 3 ^ 2").toString());
        assertMeans("SELECT 18e0", "SELECT 2 * 3 ^ 2");
        assertEquals("3", rawRightOperand("SELECT 1 || 2 + 3").toString());
        assertMeans("SELECT '15'", "SELECT 1 || 2 + 3");
    }

    @Test
    void rowAsTheOnlyArgument() throws ParseException {
        String sql = "SELECT least((1, 2))";
        assertEquals(2, ((Function) rawItem(sql)).getParameters().size());
        assertFails(SqlState.REFUSED, "A row as one value", sql);
    }

    @Test
    void quantifiedQueryThatStartsWithArithmetic() throws ParseException {
        for (String quantifier : new String[] {"ALL", "ANY", "SOME"}) {
            String sql = "SELECT a > " + quantifier + " (SELECT c * 2 FROM u WHERE b > 0) FROM t";
            assertInstanceOf(Function.class, rawRightOperand(sql));
            assertMeans(sql.replace("c * 2", "(c * 2)"), sql);
        }
    }

    @Test
    void textAfterTheQuery() throws ParseException {
        String sql = "SELECT a FROM t x y";
        assertEquals("SELECT a FROM t x", raw(sql).toString());
        assertFails(SqlState.SYNTAX, "y is not expected", sql);
    }

    @Test
    void repeatedClause() throws ParseException {
        String sql = "SELECT a FROM t LIMIT 1 LIMIT 2";
        assertEquals("SELECT a FROM t LIMIT 2", raw(sql).toString());
        assertFails(SqlState.SYNTAX, "repeated", sql);
    }

    @Test
    void theLimitOfASetOperation() throws ParseException {
        String sql = "SELECT a FROM t UNION ALL SELECT b FROM u LIMIT 1";
        assertNull(CCJSqlParserUtil.newParser(sql).Select().getLimit());
        assertNotNull(StatementParser.parse(new Tokens(sql)).query().limit());
    }

    @Test
    void windowsAndSetOperationsThatItCannotRead() {
        String longQuery = "(SELECT a FROM t WHERE " + "a > 0 AND ".repeat(400) + "a > 0)";
        for (String sql : List.of(
                "SELECT * FROM (VALUES (1) UNION SELECT 2) z",
                "SELECT * FROM (" + longQuery + " UNION " + longQuery + ") z",
                "SELECT SUM(a) OVER (w ORDER BY b) FROM t WINDOW w AS (PARTITION BY s)",
                "SELECT SUM(a) OVER (PARTITION BY (a + 1) * 2) FROM t",
                "SELECT * FROM (SELECT a FROM t WINDOW w AS (ORDER BY a) QUALIFY RANK() OVER w = 1) z")) {
            assertThrows(ParseException.class, () -> raw(sql), sql);
            assertNotNull(StatementParser.parse(new Tokens(sql)).query(), sql);
        }
    }

    /** These faults cost only time, so this shows that JSqlParser is spared the text. */
    @Test
    void longListsAndNames() {
        Skeleton skeleton = new SkeletonWriter(new Tokens("SELECT a IN (1, 2, 3)"), 0).skeleton();
        assertEquals("SELECT n1 IN ( 3 ) ", skeleton.text());
        assertFails(SqlState.UNKNOWN_TABLE, "no table", "FROM a" + ".a".repeat(7));
        assertFails(SqlState.SYNTAX, "double quotes", "FROM a" + ".a".repeat(8));
    }
}
