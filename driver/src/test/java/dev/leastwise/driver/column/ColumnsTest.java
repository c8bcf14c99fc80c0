package dev.leastwise.driver.column;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.type.Bytes;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ColumnsTest {
    private static final Map<SqlType, List<Object>> VALUES = Map.of(
            SqlType.BIGINT,
            Arrays.asList(null, 0L, -5L, Long.MIN_VALUE),
            SqlType.DOUBLE,
            Arrays.asList(null, -0.0, Double.NaN, 1.5),
            SqlType.VARCHAR,
            Arrays.asList(null, "", "é😀", "x".repeat(100)),
            SqlType.VARBINARY,
            Arrays.asList(null, new Bytes(new byte[] {-1, 0})),
            SqlType.decimal(30, 1),
            Arrays.asList(null, new BigDecimal("1.5")));

    @Test
    void concatAndGatherKeepTheValuesOfAnyMixOfLayouts() {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 200; round++) {
            VALUES.forEach((type, choices) -> check(type, choices, random.split()));
        }
    }

    private static void check(SqlType type, List<Object> choices, SplittableRandom random) {
        List<Object> all = new ArrayList<>();
        List<Column> parts = new ArrayList<>();
        for (int part = random.nextInt(4); part > 0; part--) {
            List<Object> values = random.ints(random.nextInt(5), 0, choices.size())
                    .mapToObj(choices::get)
                    .toList();
            Column column = Layouts.plain(type, values);
            column = random.nextBoolean() ? column : Layouts.compact(column);
            for (int copies = random.nextInt(1, 3); copies > 0; copies--) {
                parts.add(column);
                all.addAll(values);
            }
        }
        Column joined = Columns.concat(type, parts, Budget.UNLIMITED);
        assertEquals(type, joined.type());
        assertEquals(all, Layouts.values(joined));
        int[] rows = all.isEmpty() ? new int[0] : random.ints(7, 0, all.size()).toArray();
        assertEquals(
                IntStream.of(rows).mapToObj(all::get).toList(),
                Layouts.values(Columns.gather(joined, rows, Budget.UNLIMITED)));
    }

    @Test
    void concatKeepsCompactLayouts() {
        Column ints = Layouts.compact(Layouts.plain(SqlType.BIGINT, List.of(1L)));
        Column names = Layouts.compact(Layouts.plain(SqlType.VARCHAR, List.of("a")));
        assertSame(ints, Columns.concat(SqlType.BIGINT, List.of(ints), Budget.UNLIMITED));
        assertTrue(Columns.concat(SqlType.BIGINT, List.of(ints, ints), Budget.UNLIMITED) instanceof Column.Ints);
        assertTrue(
                Columns.concat(SqlType.VARCHAR, List.of(names, names), Budget.UNLIMITED) instanceof Column.Dictionary);
    }

    @Test
    void constantRepeatsAnyValue() {
        VALUES.forEach((type, choices) -> choices.forEach(value -> assertEquals(
                Collections.nCopies(3, value), Layouts.values(Columns.constant(type, value, 3, Budget.UNLIMITED)))));
    }
}
