package dev.leastwise.driver.format.csv;

import static dev.leastwise.driver.format.csv.Csv.assertFails;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.MemoryFile;
import dev.leastwise.driver.filesystem.TestFiles;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.csv.text.ReadSizes;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that are typed from a sample, loaded in parallel, or streamed. */
class LargeFileTest {
    private static final ReadSizes SIZES = Csv.tiny(2_000, 100);
    private static final int ROWS = 20_000;

    private static String text(String lastRow) {
        StringBuilder text = new StringBuilder("id,amount,role,name\n");
        for (int row = 0; row < ROWS; row++) {
            text.append(row)
                    .append(",1")
                    .append(row % 10)
                    .append(",role")
                    .append(row % 3)
                    .append(",name ")
                    .append(row)
                    .append('\n');
        }
        return text.append(lastRow).toString();
    }

    @Test
    void aLateValueWidensItsColumn() {
        Map.of("2.5", "DOUBLE", "18446744073709551616", "DECIMAL(38,0)", "007", "VARCHAR", "1.50 kg", "VARCHAR")
                .forEach((late, type) -> {
                    Table table = Csv.open(Csv.utf8(text("-1," + late + ",x,y\n")), SIZES);
                    assertEquals("BIGINT", Csv.types(table).get(1));
                    assertEquals(
                            List.of("-1", late, "x", "y"),
                            Csv.load(table, Csv.threads(3)).get(ROWS));
                    assertEquals(List.of("BIGINT", type, "VARCHAR", "VARCHAR"), Csv.types(table));
                });
    }

    @Test
    void aLateDateSettlesTheOrderOfEarlierOnes() {
        Table table = Csv.open(Csv.utf8("n,day\n" + "1,01/02/2024\n".repeat(1000) + "2,01/13/2024\n"), SIZES);
        assertEquals("VARCHAR", Csv.types(table).get(1));
        assertEquals("01/13/2024", Csv.stream(table).get(1000).get(1));
        assertTrue(table.settle(Work.UNLIMITED));
        assertFalse(table.settle(Work.UNLIMITED));
        assertEquals("2024-01-02", Csv.load(table).get(0).get(1));
        assertEquals(List.of(), table.warnings());
    }

    @Test
    void theSearchForABlankColumnsTypeEndsSoonAfterItsFirstValue() {
        MemoryFile file =
                new MemoryFile("t.csv", Csv.utf8("a,b,c\n" + "1,,\n".repeat(1000) + "1,2,\n".repeat(200_000)));
        Table table = new CsvTable(file, CsvOptions.NONE, SIZES);
        assertEquals(List.of("BIGINT", "VARCHAR", "VARCHAR"), Csv.types(table));
        table.typeBlankColumns(new int[] {0, 1}, Work.UNLIMITED);
        assertEquals(List.of("BIGINT", "BIGINT", "VARCHAR"), Csv.types(table));
        assertTrue(file.bytesRead.get() < file.size() / 2);
        table.typeBlankColumns(new int[] {2}, Work.UNLIMITED);
        file.bytesRead.set(0);
        table.typeBlankColumns(new int[] {2}, Work.UNLIMITED);
        assertEquals(0, file.bytesRead.get());
    }

    @Test
    void aLoadTakesOnePassAndASecondOnlyAfterWidening() {
        MemoryFile file = new MemoryFile("t.csv", Csv.utf8(text("-1,2.5,x,y\n")));
        Table table = new CsvTable(file, CsvOptions.NONE, SIZES);
        table.fields(Work.UNLIMITED);
        assertTrue(file.bytesRead.getAndSet(0) < file.size() / 2);
        table.load(new int[] {0, 2}, Work.UNLIMITED);
        assertEquals(ROWS + 1, table.rowCount(Work.UNLIMITED));
        assertEquals(1.0, (double) file.bytesRead.getAndSet(0) / (double) file.size(), 0.01);
        table.load(new int[] {1}, Work.UNLIMITED);
        assertEquals(2.0, (double) file.bytesRead.get() / (double) file.size(), 0.01);
        assertEquals(0, file.openReaders.get());
    }

    @Test
    void textWithFewValuesIsADictionary() {
        List<Column> columns = Csv.open(text("")).load(new int[] {2, 3}, Work.UNLIMITED);
        assertTrue(columns.get(0) instanceof Column.Dictionary);
        assertTrue(columns.get(1) instanceof Column.Text);
        assertEquals(List.of("role1", "name 19999"), Csv.rows(columns).get(ROWS - 1));
    }

    @Test
    void aStreamEndsAtAValueThatDoesNotFitAndTheNextIsWider() {
        Table table = Csv.open(Csv.utf8(text("-1,2.5,x,y\n")), SIZES);
        assertFails(
                SqlState.BAD_CONVERSION,
                () -> Csv.stream(table),
                "t.csv, line 20002",
                "\"2.5\"",
                "\"amount\"",
                "DOUBLE");
        assertEquals("DOUBLE", Csv.types(table).get(1));
        assertEquals(Csv.stream(table), Csv.load(table));
    }

    @Test
    void batchesAreTheSameInAnyOrder() {
        byte[] plain = Csv.utf8(text(""));
        for (byte[] bytes : List.of(plain, Csv.gzip(plain), text("").getBytes(StandardCharsets.UTF_16))) {
            try (Batches batches = Csv.open(bytes, Csv.tiny(20_000, 100)).stream(new int[] {0}, Work.UNLIMITED)) {
                List<Integer> firstIds = new ArrayList<>(List.of(0));
                for (int index = 0; batches.count(index) >= 0; index++) {
                    firstIds.add(firstIds.get(index) + batches.count(index));
                }
                int count = firstIds.size() - 1;
                assertEquals(ROWS, firstIds.get(count));
                assertNull(batches.read(count));
                new SplittableRandom(3)
                        .ints(20, 0, count)
                        .forEach(index -> assertArrayEquals(
                                IntStream.range(firstIds.get(index), firstIds.get(index + 1))
                                        .toArray(),
                                ((Column.Ints) batches.read(index).columns().get(0)).values()));
            }
        }
    }

    @Test
    void countingAndThenReadingABatchDoesNotRestartGzip() {
        MemoryFile file = new MemoryFile("t.csv.gz", Csv.gzip(Csv.utf8(text(""))));
        try (Batches batches = new CsvTable(file, CsvOptions.NONE, SIZES).stream(new int[0], Work.UNLIMITED)) {
            file.bytesRead.set(0);
            for (int index = 0; batches.count(index) >= 0; index++) {
                assertEquals(batches.count(index), batches.read(index).rowCount());
            }
            assertEquals(1.0, (double) file.bytesRead.get() / (double) file.size(), 0.01);
        }
    }

    @Test
    void aChangedFileEndsAStream(@TempDir Path folder) throws IOException {
        Path path = Files.writeString(folder.resolve("t.csv"), text(""));
        Table table = new CsvTable(TestFiles.of(path), CsvOptions.NONE, SIZES);
        try (Batches batches = table.stream(new int[] {0}, Work.UNLIMITED)) {
            assertNotNull(batches.read(0));
            Files.writeString(path, "1,2,x,y\n", StandardOpenOption.APPEND);
            assertFails(SqlState.FILE_CHANGED, () -> batches.read(1), "t.csv");
        }
        assertFails(SqlState.FILE_CHANGED, () -> Csv.load(table), "t.csv");
    }

    @Test
    void theFirstDamageIsReportedWhateverTheThreads() {
        String text = text("1,2,3,4,5\n") + "1,2,3,4,5,6\n".repeat(5_000);
        for (int threads = 1; threads <= 4; threads++) {
            Work work = Csv.threads(threads);
            assertFails(
                    SqlState.BAD_DATA, () -> Csv.open(Csv.utf8(text), SIZES).rowCount(work), "line 20002", "5 fields");
        }
    }

    @Test
    void onlyTheColumnsStayReserved() {
        Table table = Csv.open(Csv.utf8(text("-1,2.5,x,y\n")), SIZES);
        Meter meter = new Meter(Long.MAX_VALUE);
        long bytes = table.load(Csv.all(table), meter).stream()
                .mapToLong(Column::bytes)
                .sum();
        assertEquals(bytes, meter.held);
        assertTrue(meter.peak < 2.1 * bytes, meter.peak + " for " + bytes);
        assertEquals(1.0, meter.progress);

        Meter tight = new Meter(bytes / 2);
        assertFails(SqlState.OUT_OF_MEMORY, () -> table.load(Csv.all(table), tight));
        assertEquals(0, tight.held);
    }

    @Test
    void countingSettlingAndStreamingNeedLittleMemory() {
        Table table = Csv.open(Csv.utf8(text("")), SIZES);
        table.fields(Work.UNLIMITED);
        Meter meter = new Meter(40_000);
        assertEquals(ROWS, table.rowCount(meter));
        assertFalse(table.settle(meter));
        try (Batches batches = table.stream(Csv.all(table), meter)) {
            for (int index = 0; batches.read(index) != null; index++) {
                assertEquals(0, meter.held);
            }
        }
    }

    @Test
    void aSmallFileNeedsSmallBuffers() {
        assertEquals(List.of(List.of("1", "x")), Csv.load(Csv.open("a,b\n1,x\n"), new Meter(20_000)));
    }

    @Test
    void aCancelledLoadStopsAndLeavesTheTableUsable() {
        MemoryFile file = new MemoryFile("t.csv", Csv.utf8(text("")));
        Table table = new CsvTable(file, CsvOptions.NONE, SIZES);
        table.fields(Work.UNLIMITED);
        file.bytesRead.set(0);
        Work cancelled = new Work() {
            @Override
            public void checkpoint() {
                if (file.bytesRead.get() > 10_000) {
                    throw new Failure(SqlState.CANCELLED, "Cancelled.");
                }
            }
        };
        assertFails(SqlState.CANCELLED, () -> Csv.load(table, cancelled));
        assertTrue(file.bytesRead.get() < file.size() / 2);
        assertEquals(0, file.openReaders.get());
        assertEquals(ROWS, Csv.load(table).size());
    }

    private static final class Meter implements Work {
        private final long limit;
        long held;
        long peak;
        double progress;

        Meter(long limit) {
            this.limit = limit;
        }

        @Override
        public synchronized void reserve(long bytes) {
            if (held + bytes > limit) {
                throw new Failure(SqlState.OUT_OF_MEMORY, "Too much.");
            }
            held += bytes;
            peak = Math.max(peak, held);
        }

        @Override
        public synchronized void release(long bytes) {
            held -= bytes;
        }

        @Override
        public int threads() {
            return 2;
        }

        @Override
        public synchronized void progress(String activity, long done, long total) {
            progress = (double) done / total;
        }
    }
}
