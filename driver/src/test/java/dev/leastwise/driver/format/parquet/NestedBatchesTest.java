package dev.leastwise.driver.format.parquet;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Meter;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Streams small files whose nested values are far larger as JSON than the budget. */
class NestedBatchesTest {
    private static final int ROWS = 9_000;
    private static final int FIRST_LONG = 100;
    private static final int LONG_ROWS = 400;
    private static final int LENGTH = 50_000;

    @ParameterizedTest
    @ValueSource(strings = {"dictionary", "prefixes", "names"})
    void aRunOfLongValuesAmongShortOnesIsCutIntoSmallBatches(String cause) {
        boolean names = cause.equals("names");
        String name = names ? "n".repeat(LENGTH / 10) : "n";
        Binary text = Binary.fromString(names ? "" : "x".repeat(LENGTH / 10));
        MessageType schema = ParquetJava.schema(
                "required int32 id; repeated group a { required binary " + name + " (STRING); } repeated int32 b;");
        List<Group> rows = new ArrayList<>();
        for (int id = 0; id < ROWS; id++) {
            Group row = new SimpleGroup(schema).append("id", id).append("b", id);
            for (int i = 0; isLong(id) && i < 10; i++) {
                row.addGroup(1).add(0, text);
            }
            rows.add(row);
        }
        Table table = InMemory.table(ParquetJava.write(
                schema,
                rows,
                builder -> builder.withWriterVersion(WriterVersion.PARQUET_2_0)
                        .withDictionaryEncoding(!cause.equals("prefixes"))
                        .withRowGroupRowCountLimit(8_500)));

        Meter meter = new Meter((long) LONG_ROWS * LENGTH * 3 / 4);
        int[] all = TableRows.allColumns(table);
        try (Batches forwards = table.stream(all, meter);
                Batches jumping = table.stream(all, meter)) {
            List<Integer> starts = new ArrayList<>(List.of(0));
            for (int index = 0; starts.get(index) < ROWS; index++) {
                starts.add(starts.get(index) + check(forwards.read(index), starts.get(index)));
                assertEquals(starts.get(index + 1) - starts.get(index), jumping.count(index));
                assertEquals(0, meter.held());
            }
            assertNull(forwards.read(starts.size() - 1));
            assertEquals(-1, jumping.count(starts.size() - 1));
            assertTrue(starts.size() < 12, starts.toString());
            for (int index : new int[] {starts.size() - 2, starts.size() - 3}) {
                assertEquals(starts.get(index + 1) - starts.get(index), check(jumping.read(index), starts.get(index)));
            }
        }
    }

    private static boolean isLong(int id) {
        return id >= FIRST_LONG && id < FIRST_LONG + LONG_ROWS;
    }

    private static int check(Batches.Batch batch, int first) {
        int id = first;
        for (List<Object> row : TableRows.of(batch.columns())) {
            assertEquals(
                    List.of(id, isLong(id), "[" + id + "]"),
                    List.of(row.get(0), row.get(1).toString().length() > LENGTH, row.get(2)));
            id++;
        }
        return batch.rowCount();
    }
}
