package dev.leastwise.driver.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.type.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads tables into lists of Java values, with byte arrays as {@link Bytes} so that lists compare. */
public final class TableRows {
    private TableRows() {}

    public static int[] allColumns(Table table) {
        return IntStream.range(0, table.fields(Work.UNLIMITED).size()).toArray();
    }

    public static List<String> describe(Table table) {
        return table.fields(Work.UNLIMITED).stream()
                .map(field -> field.name() + " " + field.type())
                .toList();
    }

    /** Returns the rows, after checking that loading, streaming and counting agree and leave nothing reserved. */
    public static List<List<Object>> read(Table table) {
        Meter meter = new Meter(Long.MAX_VALUE);
        List<Column> columns = table.load(allColumns(table), meter);
        assertEquals(columns.stream().mapToLong(Column::bytes).sum(), meter.held(), "reserved after a load");
        assertEquals(
                table.fields(meter).stream().map(Field::type).toList(),
                columns.stream().map(Column::type).toList());
        List<List<Object>> loaded = of(columns);
        assertEquals(loaded, streamed(table, Work.UNLIMITED));
        assertEquals(loaded.size(), table.rowCount(meter));
        return loaded;
    }

    public static List<List<Object>> streamed(Table table, Work work) {
        List<List<Object>> rows = new ArrayList<>();
        try (Batches batches = table.stream(allColumns(table), work)) {
            Batches.Batch batch;
            for (int i = 0; (batch = batches.read(i)) != null; i++) {
                assertEquals(batch.rowCount(), batches.count(i));
                rows.addAll(of(batch.columns()));
            }
        }
        return rows;
    }

    public static List<List<Object>> of(List<Column> columns) {
        int[] position = {0};
        List<Cell> cells =
                columns.stream().map(column -> column.cell(position, 0)).toList();
        List<List<Object>> rows = new ArrayList<>();
        for (; position[0] < columns.get(0).size(); position[0]++) {
            List<Object> row = new ArrayList<>();
            for (Cell cell : cells) {
                Object stored = cell.stored();
                row.add(stored == null || stored instanceof Bytes ? stored : Values.toJava(cell.type, stored));
            }
            rows.add(row);
        }
        return rows;
    }

    /** Returns the rows as in "1|a; 2|null". */
    public static String text(Table table) {
        return read(table).stream()
                .map(row -> row.stream().map(String::valueOf).collect(Collectors.joining("|")))
                .collect(Collectors.joining("; "));
    }

    /** Asserts that an action fails with a state and with each of some words in its message. */
    public static void assertFails(SqlState state, Runnable action, String... words) {
        Failure failure = assertThrows(Failure.class, action::run);
        assertEquals(state, failure.state(), failure.getMessage());
        for (String word : words) {
            assertTrue(failure.getMessage().contains(word), failure.getMessage());
        }
    }
}
