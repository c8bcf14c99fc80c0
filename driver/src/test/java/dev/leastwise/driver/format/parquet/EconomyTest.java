package dev.leastwise.driver.format.parquet;

import static dev.leastwise.driver.format.TableRows.assertFails;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.MemoryFile;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Meter;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.schema.MessageType;
import org.junit.jupiter.api.Test;

/** Counts the bytes that are read and reserved. */
class EconomyTest {
    private static final int ROWS = 120_000;
    private static final MessageType SCHEMA =
            ParquetJava.schema("required int64 id; optional binary word (STRING); required int32 small;");
    private static final List<Group> GROUPS = IntStream.range(0, ROWS)
            .mapToObj(i -> new SimpleGroup(SCHEMA)
                    .append("id", (long) i)
                    .append("word", "w" + i / 30_000)
                    .append("small", i))
            .toList();
    private static final byte[] ONE_GROUP = ParquetJava.write(
            SCHEMA, GROUPS, builder -> builder.withPageRowCountLimit(5_000).withDictionaryEncoding("id", false));

    @Test
    void countsFromTheFooterAndLoadsOnlyWhatIsAskedFor() {
        MemoryFile file = new MemoryFile("t.parquet", ONE_GROUP);
        Table table = ParquetTable.open(file);
        assertEquals(ROWS, table.rowCount(Work.UNLIMITED));
        try (Batches batches = table.stream(new int[0], Work.UNLIMITED)) {
            assertEquals(batches.count(3), batches.read(3).rowCount());
        }
        table.load(new int[] {1}, Work.UNLIMITED);
        assertTrue(file.bytesRead.get() < 10_000, file.bytesRead + " bytes");
        assertEquals(0, file.openReaders.get());
    }

    @Test
    void streamsARowGroupThatIsLargerThanTheBudget() {
        Table table = InMemory.table(ONE_GROUP);
        Meter meter = new Meter(400_000);
        assertFails(SqlState.OUT_OF_MEMORY, () -> table.load(new int[] {0}, meter));
        assertEquals(0, meter.held());
        long sum = 0;
        try (Batches batches = table.stream(new int[] {0}, meter)) {
            for (int i = 0; batches.count(i) >= 0; i++) {
                sum += Arrays.stream(((Column.Longs) batches.read(i).columns().get(0)).values())
                        .sum();
                assertEquals(0, meter.held());
            }
        }
        assertEquals((long) ROWS * (ROWS - 1) / 2, sum);
    }

    @Test
    void aJumpSkipsThePagesBeforeIt() {
        MemoryFile file = new MemoryFile("t.parquet", ONE_GROUP);
        try (Batches batches = ParquetTable.open(file).stream(new int[] {0}, Work.UNLIMITED)) {
            assertEquals(
                    List.of(13L * batches.count(0)),
                    TableRows.of(batches.read(13).columns()).get(0));
        }
        assertTrue(file.bytesRead.get() < Long.BYTES * ROWS / 4, file.bytesRead + " bytes");
    }

    @Test
    void keepsTextCodedAndIntegersNarrowAndReportsProgress() {
        Table table =
                InMemory.table(ParquetJava.write(SCHEMA, GROUPS, builder -> builder.withRowGroupRowCountLimit(40_000)));
        Set<String> reports = ConcurrentHashMap.newKeySet();
        List<Column> columns = table.load(new int[] {1, 2}, new Work() {
            @Override
            public void progress(String activity, long done, long total) {
                reports.add(activity + " " + done + "/" + total);
            }
        });
        assertEquals(
                "[[w0], [w1], [w1], [w2], [w2], [w3]]",
                TableRows.of(List.of(((Column.Dictionary) columns.get(0)).entries()))
                        .toString());
        assertEquals(ROWS - 1, ((Column.Ints) columns.get(1)).values()[ROWS - 1]);
        assertTrue(reports.contains("Reading t.parquet 6/6"), reports.toString());
    }
}
