package dev.leastwise.driver.format.parquet;

import static dev.leastwise.driver.format.TableRows.assertFails;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageEncodingStats;
import org.apache.parquet.format.PageType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that are sound, but that Parquet's generated classes would not write or read. Their Thrift is edited by hand. */
class NewerFilesTest {
    private static final byte[] SOUND = ParquetJava.file(
            "required int32 a (DATE); required int32 b;",
            row -> row.append("a", 1).append("b", 2));

    /** Replaces the first occurrence of some bytes. */
    private static byte[] replace(byte[] bytes, String from, String to) {
        String text = HexFormat.ofDelimiter(" ").formatHex(bytes);
        assertTrue(text.contains(from), text);
        return HexFormat.ofDelimiter(" ").parseHex(text.replaceFirst(from, to));
    }

    private static Table withFooter(byte[] file, String from, String to) {
        byte[] footer = Arrays.copyOfRange(file, ParquetJava.footerStart(file), file.length - 8);
        return InMemory.table(ParquetJava.withFooter(file, replace(footer, from, to)));
    }

    private static void assertOnlyFirstColumnFails(Table table, String reason) {
        Failure failure = assertThrows(Failure.class, () -> table.load(new int[] {0}, Work.UNLIMITED));
        assertEquals(SqlState.UNREADABLE_FILE, failure.state());
        assertTrue(failure.getMessage().contains("t.parquet: its column a " + reason), failure.getMessage());
        assertFalse(failure.getMessage().contains("corrupt"));
        assertFails(SqlState.UNREADABLE_FILE, () -> TableRows.streamed(table, Work.UNLIMITED), reason);
        assertEquals(List.of(List.of(2)), TableRows.of(table.load(new int[] {1}, Work.UNLIMITED)));
    }

    @ParameterizedTest
    @CsvSource({"14, the ALP encoding", "54, encoding number 42", "06, the RLE encoding for INT32 values"})
    void anEncodingThatIsNotReadIsNamed(String zigzag, String name) {
        // A data page's header: one value, PLAIN.
        byte[] file = replace(SOUND, "1c 15 02 15 00", "1c 15 02 15 " + zigzag);
        byte[] counted = ParquetJava.withFooter(
                file,
                footer -> footer.getRow_groups()
                        .get(0)
                        .getColumns()
                        .get(0)
                        .getMeta_data()
                        .setEncoding_stats(
                                List.of(new PageEncodingStats(PageType.DATA_PAGE, Encoding.BYTE_STREAM_SPLIT, 63))));
        assertOnlyFirstColumnFails(withFooter(counted, "15 12 15 7e", "15 " + zigzag + " 15 02"), "uses " + name);
    }

    @Test
    void anUnknownCodecLeavesTheOtherColumns() {
        byte[] file = ParquetJava.withFooter(
                SOUND,
                footer -> footer.getRow_groups()
                        .get(0)
                        .getColumns()
                        .get(0)
                        .getMeta_data()
                        .setCodec(CompressionCodec.LZ4_RAW));
        assertOnlyFirstColumnFails(withFooter(file, "61 15 0e", "61 15 54"), "is compressed with an unknown codec");
    }

    @ParameterizedTest
    @CsvSource({
        "4c 6c 00 00, 4c 00", // A logical type without a member.
        "4c 6c 00 00, 4c 0c 7e 00 00", // One with a member of a later format.
        "19 18 01 61 15, 25" // A chunk without a path.
    })
    void whatIsNotNeededMayBeNewOrAbsent(String from, String to) {
        assertEquals("1970-01-02|2", TableRows.text(withFooter(SOUND, from, to)));
    }
}
