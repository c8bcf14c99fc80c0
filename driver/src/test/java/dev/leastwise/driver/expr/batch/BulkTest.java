package dev.leastwise.driver.expr.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Layouts;
import dev.leastwise.driver.column.MeteredWork;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.expr.EdgeTable;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BulkTest {
    private static final EdgeTable SMALL = new EdgeTable(1500, 2);
    private static final List<String> CONDITIONS = List.of(
            "bo",
            "not bo",
            "i is null",
            "s is not null",
            "w is null",
            "i in (1, 7)",
            "b not in (1, 7)",
            "f in (0, 2.5)",
            "i not in (1, null)",
            "s in ('a', '😀', '')",
            "s not in ('a', 'zz')",
            "s like 'h%'",
            "coalesce(s, 'a') = 'a'",
            "i between 0 and 7",
            "i < j or f > 0",
            "s < u",
            "w > 1",
            "2 >= i",
            "bl > 'a'",
            "f = 'nan'",
            "true",
            "null",
            "j <> 0 and 14 // j = 2");
    private static final List<String> VALUES = List.of(
            "i",
            "s",
            "7",
            "'a'",
            "null",
            "i::bigint",
            "i::double",
            "d::double",
            "b::double",
            "d::decimal(15,4)",
            "r::double",
            "i::real",
            "i::decimal(30,2)",
            "j * k",
            "j + 1::bigint",
            "f * 2",
            "w + 1",
            "upper(s)",
            "length(s)",
            "nullif(s, 'a')",
            "coalesce(s, 'none')",
            "s || u",
            "s is null",
            "length(s) + w",
            "dt::timestamp");

    @Test
    void filtersAgreeWithCells() {
        List<String> conditions = new ArrayList<>(CONDITIONS);
        for (String operator : List.of("<", "<=", "=", "<>", ">=", ">")) {
            for (String sides : List.of(
                    "i @ 7",
                    "b @ -9223372036854775808",
                    "b @ 9223372036854775807",
                    "f @ 0",
                    "r @ 0.1",
                    "d @ 1.25",
                    "s @ '😀'",
                    "s @ 'hello'",
                    "dt @ '2020-01-31'")) {
                conditions.add(sides.replace("@", operator));
            }
        }
        conditions.forEach(condition -> checkFilter(SMALL, condition));
    }

    @Test
    void valuesAgreeWithCells() {
        VALUES.forEach(value -> checkValues(SMALL, value));
    }

    @Test
    void chunksJoinUpInOrder() {
        EdgeTable large = new EdgeTable(Parallel.CHUNK + 100, 3);
        checkFilter(large, "i > 0 and s <> 'a' and j < k");
        checkValues(large, "s || u");
        checkValues(large, "j * k");
    }

    @Test
    void anEntryFailsOnlyIfASelectedRowHasIt() {
        Column names = Layouts.compact(Layouts.plain(SqlType.VARCHAR, List.of("1", "x", "2", "1", "2", "1", "2", "1")));
        Expr name = new Expr.ColumnRef(0, 0, SqlType.VARCHAR);
        Function<Expr, Column> inputs = expr -> expr.equals(name) ? names : null;
        Expr number = Typing.cast(name, SqlType.INTEGER);
        Expr isTwo = Typing.compare(Operator.EQUAL, number, Typing.literal(2));
        Expr isDigit = Typing.compare(Operator.LESS, name, Typing.literal("9"));

        int[] digits = Bulk.filter(List.of(isDigit), inputs, 8, Work.UNLIMITED);
        assertArrayEquals(new int[] {2, 4, 6}, Bulk.filter(List.of(isDigit, isTwo), inputs, 8, Work.UNLIMITED));
        assertEquals(
                List.of(1L, 2L, 1L, 2L, 1L, 2L, 1L),
                Layouts.values(Bulk.evaluate(number, inputs, 8, digits, Work.UNLIMITED)));
        assertThrows(Failure.class, () -> Bulk.filter(List.of(isTwo), inputs, 8, Work.UNLIMITED));
        assertThrows(Failure.class, () -> Bulk.evaluate(number, inputs, 8, null, Work.UNLIMITED));
    }

    @Test
    void noRowsGiveEmptyResults() {
        EdgeTable empty = new EdgeTable(0, 1);
        CONDITIONS.forEach(condition -> checkFilter(empty, condition));
        VALUES.forEach(value -> checkValues(empty, value));
    }

    @Test
    void aBareInputIsNotCopied() {
        Expr column = SMALL.bind("f");
        assertSame(SMALL.column(column), Bulk.evaluate(column, SMALL::column, SMALL.size, null, Work.UNLIMITED));
    }

    private static void checkFilter(EdgeTable table, String sql) {
        Expr condition = Typing.condition(table.bind(sql));
        List<Object> truths =
                byCells(table, condition, IntStream.range(0, table.size).toArray());
        int[] expected = IntStream.range(0, table.size)
                .filter(row -> Objects.equals(truths.get(row), 1L))
                .toArray();
        for (Function<Expr, Column> inputs : layouts(table)) {
            MeteredWork work = new MeteredWork(3);
            assertArrayEquals(expected, Bulk.filter(List.of(condition), inputs, table.size, work), sql);
            assertEquals((long) Integer.BYTES * expected.length, work.held(), sql);
        }
    }

    private static void checkValues(EdgeTable table, String sql) {
        Expr expr = table.bind(sql);
        int[] all = IntStream.range(0, table.size).toArray();
        int[] some = IntStream.of(all).filter(row -> row % 3 == 1).toArray();
        for (Function<Expr, Column> inputs : layouts(table)) {
            for (int[] rows : Arrays.asList(null, some)) {
                Column column = Bulk.evaluate(expr, inputs, table.size, rows, new MeteredWork(3));
                assertEquals(expr.type(), column.type(), sql);
                assertEquals(byCells(table, expr, rows == null ? all : rows), Layouts.values(column), sql);
            }
        }
    }

    private static List<Function<Expr, Column>> layouts(EdgeTable table) {
        IdentityHashMap<Column, Column> compact = new IdentityHashMap<>();
        return List.of(
                table::column,
                expr -> table.column(expr) == null
                        ? null
                        : compact.computeIfAbsent(table.column(expr), Layouts::compact));
    }

    private static List<Object> byCells(EdgeTable table, Expr expr, int[] rows) {
        int[] position = {0};
        Cell cell = table.cell(expr, position);
        List<Object> values = new ArrayList<>();
        for (int row : rows) {
            position[0] = row;
            values.add(cell.stored());
        }
        return values;
    }
}
