package dev.leastwise.driver.expr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ExprText;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The shapes that the executor relies on, the limits, and what DuckDB has no answer for. */
class TypingTest {
    private static final EdgeTable TABLE = new EdgeTable(20, 1);

    private static void assertShape(String expected, String sql) {
        Project select = TABLE.select("select " + sql + " from t");
        assertEquals(
                expected,
                new ExprText(Plans.sources(select)).of(select.outputs().get(0)).replace("t.", ""));
    }

    private static String value(String sql) {
        Cell cell = TABLE.cell(TABLE.bind(sql), new int[] {1});
        return Values.toText(cell.type, cell.stored());
    }

    private static void assertFails(SqlState state, String part, String sql) {
        Failure failure = assertThrows(Failure.class, () -> value(sql));
        assertEquals(state, failure.state(), failure.getMessage());
        assertTrue(failure.getMessage().contains(part), failure.getMessage());
    }

    @Test
    void constantsTakeTheTypeOfTheOtherSide() {
        for (String sql : List.of(
                "least(i, j) >= 2.5",
                "least(i, j) < 1e0",
                "ti = 7",
                "d > 1",
                "r < 1e-1",
                "f <= 0.1",
                "dt < timestamp '2020-01-01 10:00:00'",
                "w > 1e0",
                "2.5 > i",
                "si in (1, 2.0)")) {
            assertEquals(Set.of(), Exprs.find(List.of(TABLE.bind(sql)), Expr.Cast.class), sql);
        }
        assertShape("i < 3", "i <= 2.5");
        assertShape("i = 2.5", "i = 2.5");
    }

    @Test
    void leastStaysOnTopAndFlat() {
        assertEquals(TABLE.bind("least(i::double, j::double, f)"), TABLE.bind("least(least(i, j), f, null)"));
        assertTrue(TABLE.bind("least(i, j)::bigint") instanceof Expr.Extreme);
        assertTrue(TABLE.bind("least(i, j)::varchar") instanceof Expr.Cast);
        assertEquals(TABLE.bind("i"), TABLE.bind("greatest(i)"));
    }

    @Test
    void logicSimplifies() {
        assertShape("FALSE", "1 = 0 and i > 0");
        assertShape("i > 0", "1 = 0 or i > 0");
        assertShape("i <= 0 OR s IS NOT NULL AND bo", "not (i > 0 and (s is null or not bo))");
        assertShape("NULL", "i < null");
    }

    @Test
    void spellingsOfOneFunctionAreEqual() {
        assertEquals(TABLE.bind("year(dt)"), TABLE.bind("extract(year from dt)"));
        assertEquals(TABLE.bind("ceiling(pow(f, 2))"), TABLE.bind("ceil(f ^ 2)"));
    }

    @Test
    void textKeepsTheMeaning() {
        for (String sql : List.of(
                "(i + j) * k - (j - k)",
                "-(-i)",
                "LEAST(i, f) >= 0.5",
                "(i < j) = bo",
                "(bo OR i > 0) AND j = 1",
                "CASE WHEN bo THEN 'it''s' END",
                "CAST(f AS INTEGER) IN (1, 2)",
                "s LIKE 'a!%' ESCAPE '!'",
                "dt > DATE '2020-01-31'",
                "TRY_CAST(s AS DOUBLE)",
                "COUNT(*) + SUM(DISTINCT i)")) {
            assertShape(sql, sql);
        }
    }

    @Test
    void javaValuesComeBackFromLiterals() {
        for (Object value : List.of(
                true,
                7,
                7L,
                0.1f,
                0.1,
                "a",
                new BigDecimal("-0.050"),
                new BigDecimal("1".repeat(50)),
                LocalDate.of(-5, 1, 2),
                LocalTime.MAX,
                LocalDateTime.parse("1969-12-31T23:59:59.000000001"),
                OffsetDateTime.parse("9999-01-01T00:00:00.000001Z"))) {
            Expr.Literal literal = Typing.literal(value);
            assertEquals(value, Values.toJava(literal.type(), literal.value()));
        }
        assertEquals(new Expr.Literal(1000L, SqlType.decimal(4, 0)), Typing.literal(new BigDecimal("1e3")));
        assertThrows(Failure.class, () -> Typing.literal(new BigDecimal("1e999999999")));
        assertThrows(Failure.class, () -> Typing.literal(LocalDate.MAX));
    }

    @Test
    void everyFunctionTakesNulls() {
        for (Typing.Family family : Typing.Family.values()) {
            for (String name : Typing.functionNames(family)) {
                assertTrue(
                        IntStream.rangeClosed(0, 6)
                                        .filter(count -> bindsNulls(name, count))
                                        .count()
                                > 0,
                        name);
            }
        }
    }

    private static boolean bindsNulls(String name, int count) {
        try {
            return Typing.call(Names.fold(name), Collections.nCopies(count, Expr.Literal.NULL)) instanceof Expr.Literal;
        } catch (Failure e) {
            assertTrue(e.getMessage().contains(" takes "), e.getMessage());
            return false;
        }
    }

    @Test
    void wideAndDeepExpressionsWork() {
        Expr i = TABLE.bind("i");
        List<Expr> numbers =
                IntStream.range(-9998, 2).<Expr>mapToObj(Typing::literal).toList();
        Expr any = Typing.or(Lists.map(numbers, number -> Typing.compare(Operator.EQUAL, i, number)));
        Expr deep = i;
        for (int level = 0; level < Limits.NESTING; level++) {
            deep = Typing.call("nullif", List.of(deep, Typing.literal(level + 2)));
        }
        for (Expr expr : List.of(any, Typing.in(i, numbers), deep)) {
            assertEquals(1L, TABLE.cell(expr, new int[] {1}).stored());
        }
    }

    @Test
    void decimalsHaveNoCeilingAt38Digits() {
        assertEquals("1" + "0".repeat(60), value("1" + "0".repeat(30) + " * 1" + "0".repeat(30)));
    }

    @Test
    void theClockIsReadInUtc() {
        Instant now = Instant.parse("2024-12-31T23:59:59.5Z");
        assertEquals(Typing.literal(LocalDate.of(2024, 12, 31)), Typing.call("curdate", List.of(), now));
        assertEquals(Typing.literal(OffsetDateTime.parse(now.toString())), Typing.call("now", List.of(), now));
    }

    @Test
    void jdbcNamesWork() {
        assertEquals("4", value("locate('a', 'abca', 2)"));
        assertEquals("A  a", value("ucase('a') || space(2) || lcase('A')"));
        assertEquals("2020-02-29 00:00:00", value("timestampadd('month', 1, date '2020-01-31')"));
    }

    @Test
    void failuresNameTheCause() {
        assertFails(SqlState.UNKNOWN_FUNCTION, "Did you mean LEAST?", "leest(i, j)");
        assertFails(SqlState.WRONG_TYPE, "LEAST cannot mix VARCHAR and INTEGER", "least(s, i)");
        assertFails(SqlState.OUT_OF_RANGE, "+ on 1 and 2147483647 is out of range for INTEGER", "i + 2147483647");
        assertFails(SqlState.BAD_CONVERSION, "'x' as INTEGER", "i = 'x'");
        assertFails(SqlState.BAD_DATE_TIME, "'2020-02-30' as DATE", "dt < '2020-02-30'");
        assertFails(SqlState.BAD_ARGUMENT, "Division by zero", "i % 0");
        assertFails(SqlState.BAD_ARGUMENT, "Did you mean month?", "date_trunc('mnth', dt)");
        assertFails(SqlState.WRONG_TYPE, "DATE_DIFF", "ts - ts");
    }

    @Test
    void hugeValuesAreRefused() {
        for (String sql : List.of(
                "repeat('ab', 9223372036854775807)",
                "lpad('a', 2000000000, 'x')",
                "1::decimal(100000, 2)",
                "replace(repeat('a', 10000), 'a', repeat('b', 10000))",
                "regexp_matches('a', '((a{1000}){1000}){1000}')",
                "regexp_matches('a', repeat('(', 50000))",
                "regexp_replace(repeat('a', 100), 'a', repeat('b', 1000000), 'g')")) {
            assertFails(SqlState.LIMIT_EXCEEDED, "limit", sql);
        }
        assertFails(SqlState.OUT_OF_RANGE, "INTEGER", "'1e999999999'::int");
        assertEquals("0", value("'1e-999999999'::int"));
        assertEquals("0.00000", value("round(1.5::decimal(30,5), -2000000000)::decimal(30,5)"));
    }

    @Test
    void patternsDoNotBacktrack() {
        assertEquals("false", value("repeat('a', 5000) like repeat('%a', 100) || '%b'"));
        assertEquals("false", value("regexp_matches(repeat('a', 5000), '(a*)*b')"));
        assertEquals("true", value("regexp_matches('b', '(?i)[\\x{41}-\\x{10440}]')"));
    }
}
