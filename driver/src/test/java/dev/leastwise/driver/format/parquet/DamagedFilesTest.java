package dev.leastwise.driver.format.parquet;

import static dev.leastwise.driver.format.TableRows.assertFails;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.MemoryFile;
import dev.leastwise.driver.format.Meter;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DamagedFilesTest {
    private static final int MUTATIONS = Integer.getInteger("mutations", 60);
    private static final byte[] SOUND = ParquetJava.file(
            "required int64 a; required int32 b;",
            row -> row.append("a", 0x7171_7171L).append("b", 2));

    private static void assertUnreadable(byte[] file, String reason) {
        Meter meter = new Meter(1 << 20);
        assertFails(
                SqlState.UNREADABLE_FILE, () -> InMemory.table(file).load(new int[] {0}, meter), "t.parquet", reason);
        assertEquals(0, meter.held());
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static byte[] withFooter(byte[] footer) {
        return ParquetJava.withFooter(SOUND, footer);
    }

    private static byte[] withFooter(Consumer<FileMetaData> edit) {
        return ParquetJava.withFooter(SOUND, edit);
    }

    private static ColumnMetaData chunk(FileMetaData footer, int column) {
        return footer.getRow_groups().get(0).getColumns().get(column).getMeta_data();
    }

    @Test
    void namesWhatIsWrongWithAWholeFile() {
        assertUnreadable(new byte[0], "is empty");
        assertUnreadable("a,b\n1,2\n3,4\n5,6\n".getBytes(StandardCharsets.UTF_8), "not a Parquet file");
        assertUnreadable(Arrays.copyOf(SOUND, SOUND.length - 1), "truncated");
        byte[] encrypted = SOUND.clone();
        encrypted[encrypted.length - 1] = 'E';
        assertUnreadable(encrypted, "encrypted");
    }

    @Test
    void checksPageChecksums() {
        byte[] flipped = SOUND.clone();
        flipped[new String(SOUND, StandardCharsets.ISO_8859_1).indexOf("qqqq")]++;
        assertUnreadable(flipped, "checksum");
    }

    @Test
    void checksClaimsBeforeReservingMemoryForThem() {
        assertUnreadable(
                littleEndian(SOUND.clone()).putInt(SOUND.length - 8, 1 << 30).array(), "its footer");
        // A schema of 2^31 - 1 elements, and a string of as many bytes.
        assertUnreadable(withFooter(HexFormat.of().parseHex("29fcffffffff07")), "ends too soon");
        assertUnreadable(withFooter(HexFormat.of().parseHex("68ffffffff07")), "ends too soon");
        assertUnreadable(withFooter(HexFormat.of().parseHex("7c" + "1c".repeat(100_000))), "nested too deeply");
        assertUnreadable(withFooter(HexFormat.of().parseHex("f9" + "19".repeat(100_000))), "malformed");
        assertUnreadable(withFooter(footer -> footer.getRow_groups().get(0).setNum_rows(1 << 30)), "counts of rows");
        assertUnreadable(withFooter(footer -> chunk(footer, 0).setTotal_compressed_size(1L << 40)), "outside the file");
        assertUnreadable(
                withFooter(footer -> {
                    footer.getRow_groups().get(0).setNum_rows(1 << 30);
                    chunk(footer, 0).setNum_values(1 << 30);
                    chunk(footer, 1).setNum_values(1 << 30);
                }),
                "fewer values");
    }

    @Test
    void chargesForAFooterOfManyTinyParts() {
        byte[] file = withFooter(footer -> footer.setSchema(Collections.nCopies(50_000, new SchemaElement(""))));
        Meter meter = new Meter(10L * file.length);
        assertFails(SqlState.OUT_OF_MEMORY, () -> InMemory.table(file).fields(meter));
        assertEquals(0, meter.held());
    }

    @Test
    void aColumnThatCannotBeReadLeavesTheOthers() {
        byte[] file = withFooter(footer -> chunk(footer, 0).setCodec(CompressionCodec.LZO));
        assertUnreadable(file, "column a is compressed with LZO");
        assertEquals(List.of(List.of(2)), TableRows.of(InMemory.table(file).load(new int[] {1}, Work.UNLIMITED)));
    }

    @Test
    void refusesSchemasPastTheLimits() {
        SchemaElement group = new SchemaElement("g").setNum_children(1);
        byte[] deep = withFooter(footer -> footer.setSchema(Collections.nCopies(50_000, group)));
        assertFails(SqlState.LIMIT_EXCEEDED, () -> InMemory.table(deep).fields(Work.UNLIMITED), "t.parquet", "100");
        List<SchemaElement> columns = new ArrayList<>(List.of(new SchemaElement("m").setNum_children(10_001)));
        columns.addAll(Collections.nCopies(
                10_001, new SchemaElement("a").setType(Type.INT32).setRepetition_type(FieldRepetitionType.REQUIRED)));
        byte[] wide = withFooter(footer -> footer.setSchema(columns));
        assertFails(SqlState.LIMIT_EXCEEDED, () -> InMemory.table(wide).fields(Work.UNLIMITED), "10,000");
    }

    @Test
    void mutatedFilesGiveRowsOrAFailureThatNamesThem() {
        int failures = 0;
        for (int seed = 0; seed < 36; seed++) {
            byte[] sound = seed % 9 == 8 ? VariantTest.events() : new RandomFile(seed, 60, false).bytes;
            SplittableRandom random = new SplittableRandom(seed);
            for (int i = 0; i < MUTATIONS; i++) {
                MemoryFile file = new MemoryFile("t.parquet", mutate(sound, random));
                Meter meter = new Meter(8 << 20);
                try {
                    Table table = ParquetTable.open(file);
                    if (random.nextBoolean()) {
                        TableRows.of(table.load(TableRows.allColumns(table), meter));
                    } else {
                        TableRows.streamed(table, meter);
                    }
                } catch (Failure e) {
                    failures++;
                    assertTrue(
                            e.state() == SqlState.OUT_OF_MEMORY
                                    || e.getMessage().contains("t.parquet"),
                            e.getMessage());
                    assertEquals(0, meter.held());
                } catch (RuntimeException e) {
                    throw new AssertionError("seed " + seed + ", mutation " + i, e);
                }
                assertEquals(0, file.openReaders.get());
            }
        }
        assertTrue(failures > 36 * MUTATIONS / 4, failures + " failures");
    }

    private static byte[] mutate(byte[] sound, SplittableRandom random) {
        byte[] bytes = sound.clone();
        for (int left = 1 + random.nextInt(3); left > 0; left--) {
            int at = random.nextInt(bytes.length - 8);
            switch (random.nextInt(4)) {
                case 0 -> bytes[at] = (byte) (bytes[at] ^ 1 << random.nextInt(8));
                case 1 -> bytes[at] = (byte) random.nextInt();
                case 2 -> System.arraycopy(new byte[] {-1, -1, -1, -1, 7}, 0, bytes, at, 5);
                default -> System.arraycopy(bytes, random.nextInt(bytes.length - 8), bytes, at, 8);
            }
        }
        return bytes;
    }
}
