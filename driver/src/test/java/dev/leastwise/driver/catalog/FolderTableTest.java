package dev.leastwise.driver.catalog;

import static dev.leastwise.driver.format.TableRows.assertFails;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Meter;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import dev.leastwise.driver.type.SqlType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FolderTableTest extends FolderFixture {
    private void assertTable(String columns, String rows) {
        Table table = table("t");
        assertEquals(rows, TableRows.text(table));
        assertEquals(columns, String.join(", ", TableRows.describe(table)));
    }

    @Test
    void matchesColumnsByNameAndSkipsWhatIsNotData() throws IOException {
        parquet("t/2/b.parquet", "NAME", SqlType.VARCHAR, "y", "id", SqlType.INTEGER, 2L, "extra", SqlType.DOUBLE, 0.5);
        write("t/1.csv", "id,name/1,x");
        Files.createFile(place("t/3.csv"));
        for (String other : List.of("t/_SUCCESS", "t/.1.csv.crc", "t/_temporary/0.csv", "t/.old/0.csv")) {
            write(other, "id/9");
        }
        assertTable("id BIGINT, name VARCHAR, extra DOUBLE", "1|x|null; 2|y|0.5");
        assertEquals(List.of(), table("t").warnings());
        write("t/000000_0", "id/9");
        assertEquals(1, table("t").warnings().size());
    }

    @Test
    void foldersGiveTypedColumns() {
        write("t/n=-2/day=2024-02-29/city=S%C3%A3o%20Paulo%2F1+1/code=01/at=2024-01-01 10%3A30%3A00/a.csv", "id/1");
        write("t/n=10/day=__HIVE_DEFAULT_PARTITION__/city=100%/code=2/at=2024-01-02/a.csv", "id,n/2,7");
        write("t/z.csv", "id,n/3,8");
        assertTable(
                "id BIGINT, n BIGINT, day DATE, city VARCHAR, code VARCHAR, at TIMESTAMP",
                "1|-2|2024-02-29|São Paulo/1+1|01|2024-01-01T10:30; 2|10|null|100%|2|2024-01-02T00:00;"
                        + " 3|8|null|null|null|null");
        assertEquals(
                "[[01], [2], [null]]",
                TableRows.of(table("t").load(new int[] {4}, Work.UNLIMITED)).toString());
    }

    @Test
    void widensTypesWithoutLoss() {
        parquet("t/1.parquet", "d", SqlType.BIGINT, Long.MAX_VALUE, "f", SqlType.REAL, 0.5, "at", SqlType.DATE, 1L);
        parquet(
                "t/2.parquet",
                "d",
                SqlType.decimal(3, 2),
                5L,
                "f",
                SqlType.BIGINT,
                1L << 60,
                "at",
                SqlType.TIMESTAMP_NANOS,
                1L);
        parquet("t/3.parquet", "s", SqlType.BOOLEAN, 1L);
        parquet("t/4.parquet", "s", SqlType.INTEGER, 4L);
        assertTable(
                "d DECIMAL(21,2), f DOUBLE, at TIMESTAMP, s VARCHAR",
                "9223372036854775807.00|0.5|1970-01-02T00:00|null; 0.05|" + (double) (1L << 60)
                        + "|1970-01-01T00:00:00.000000001|null; null|null|null|true; null|null|null|4");
        parquet("t/5.parquet", "f", SqlType.BIGINT, (1L << 60) + 1);
        assertFails(SqlState.OUT_OF_RANGE, () -> TableRows.read(table("t")), "t/5.parquet", "1152921504606846977");
    }

    @Test
    void aCsvFileWithoutEvidenceTakesTheOthersTypes() throws IOException {
        write("t/1.csv", "id,empty,missing,day/1,,NA,2024-01-01");
        Files.writeString(place("t/2.csv"), "id,empty,missing,day\n2,5,1.5,13/02/2024\n");
        Files.writeString(place("t/3.csv"), "id,empty,missing,day\n3,6,2.5,01/03/2024\n");
        assertTable(
                "id BIGINT, empty BIGINT, missing DOUBLE, day DATE",
                "1|null|null|2024-01-01; 2|5|1.5|2024-02-13; 3|6|2.5|2024-03-01");
    }

    @Test
    void aColumnThatIsTextInOneCsvFileKeepsItsSpellingInAll() {
        write("t/1.csv", "id,zip,price/1,12345,1.50/2,NA,2.00");
        write("t/2.csv", "id,zip,price/3,01234,free");
        assertTable("id BIGINT, zip VARCHAR, price VARCHAR", "1|12345|1.50; 2|NA|2.00; 3|01234|free");
    }

    @Test
    void aLateValueInOneCsvFileWidensTheColumnInAll() {
        write("t/1.csv", "id,price/1,1.50");
        String padding = "," + "x".repeat(500);
        String many = ("2,2.50" + padding + "/").repeat(20_000);
        write("t/2.csv", "id,price,note/" + many.substring(0, 508 * 12_345) + "3,free,/" + many + "4,4.50,");
        Table table = table("t");
        List<List<Object>> prices = TableRows.of(table.load(new int[] {1}, Work.UNLIMITED));
        assertEquals(List.of("1.50"), prices.get(0));
        assertEquals(List.of("free"), prices.get(12_346));
        assertEquals("price VARCHAR", TableRows.describe(table).get(1));
    }

    @Test
    void readsManyFilesInOrderAndRevisitsAnyBatch() {
        for (int i = 0; i < 30; i++) {
            write("t/" + (100 + i) + ".csv", i % 3 == 0 ? "id,name" : "id,name/" + i + ",x");
        }
        Table table = table("t");
        assertSame(table, table("t"));
        List<List<Object>> expected = IntStream.range(0, 30)
                .filter(i -> i % 3 > 0)
                .mapToObj(i -> List.<Object>of((long) i, "x"))
                .toList();
        assertEquals(expected, TableRows.read(table));
        try (Batches batches = table.stream(new int[] {0, 1}, Work.UNLIMITED)) {
            int count = 0;
            while (batches.count(count) >= 0) {
                count++;
            }
            List<List<Object>> backwards = new ArrayList<>();
            for (int i = count - 1; i >= 0; i--) {
                backwards.addAll(0, TableRows.of(batches.read(i).columns()));
            }
            assertEquals(expected, backwards);
            assertNull(batches.read(count));
        }
        write("t/more/1.csv", "id,name/99,y");
        assertEquals(21, table("t").rowCount(Work.UNLIMITED));
    }

    @Test
    void anUnreadableFileFailsItsTableByName() throws IOException {
        parquet("t/1.parquet", "id", SqlType.BIGINT, 1L);
        Path second = parquet("t/2.parquet", "id", SqlType.BIGINT, 2L);
        Table table = table("t");
        table.fields(Work.UNLIMITED);
        Files.delete(second);
        Meter meter = new Meter(Long.MAX_VALUE);
        assertFails(SqlState.FILE_CHANGED, () -> table.load(new int[] {0}, meter), "t/2.parquet");
        assertEquals(0, meter.held());
        Files.createFile(second);
        assertFails(SqlState.UNREADABLE_FILE, () -> TableRows.read(table("t")), "t/2.parquet", "empty");
    }
}
