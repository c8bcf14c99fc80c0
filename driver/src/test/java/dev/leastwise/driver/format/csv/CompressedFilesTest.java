package dev.leastwise.driver.format.csv;

import static dev.leastwise.driver.format.csv.Csv.assertFails;
import static dev.leastwise.driver.format.csv.Csv.assertWarns;
import static dev.leastwise.driver.format.csv.Csv.show;
import static dev.leastwise.driver.format.csv.Csv.utf8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.github.luben.zstd.Zstd;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.text.ReadSizes;
import io.airlift.compress.bzip2.BZip2HadoopStreams;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

class CompressedFilesTest {
    private static final String SMALL = "id,name\n1,Ash\n2,Elm\n";
    private static final String SHOWN = "id|name / 1|Ash / 2|Elm";

    private static byte[] bzip2(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new BZip2HadoopStreams().createOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    /** Takes the name and then the text of each member. */
    private static byte[] zip(int method, String... members) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(packed)) {
            out.setComment("made by a test");
            for (int i = 0; i < members.length; i += 2) {
                byte[] bytes = utf8(members[i + 1]);
                ZipEntry entry = new ZipEntry(members[i]);
                entry.setMethod(method);
                if (method == ZipEntry.STORED) {
                    CRC32 checksum = new CRC32();
                    checksum.update(bytes);
                    entry.setSize(bytes.length);
                    entry.setCrc(checksum.getValue());
                }
                out.putNextEntry(entry);
                out.write(bytes);
            }
        }
        return packed.toByteArray();
    }

    private static Table open(byte[] bytes) {
        return Csv.open(bytes, ReadSizes.DEFAULT);
    }

    private static Table archive(String... members) throws IOException {
        return open(zip(ZipEntry.DEFLATED, members));
    }

    @Test
    void eachFormLoadsAndStreamsAsThePlainFile() throws IOException {
        String text = IntStream.range(0, 3000)
                .mapToObj(i -> i + ",name " + i * 7919 + "\n")
                .collect(Collectors.joining("", "id,name\n", ""));
        byte[] plain = utf8(text);
        byte[] front = Arrays.copyOf(plain, 1001);
        byte[] back = Arrays.copyOfRange(plain, front.length, plain.length);
        byte[] skippedFrame = {0x50, 0x2A, 0x4D, 0x18, 1, 0, 0, 0, 7};
        List<List<String>> expected = Csv.load(open(plain));
        for (byte[] packed : List.of(
                Zstd.compress(plain),
                Zstd.compress(text.getBytes(StandardCharsets.UTF_16)),
                Csv.join(skippedFrame, Zstd.compress(front), Zstd.compress(back)),
                bzip2(plain),
                Csv.join(bzip2(front), bzip2(new byte[0]), bzip2(back)),
                zip(ZipEntry.DEFLATED, "t.csv", text),
                zip(ZipEntry.STORED, "t.csv", text))) {
            Table table = Csv.open(packed, Csv.tiny(5000, 100));
            assertEquals(expected, Csv.stream(table));
            assertEquals(expected, Csv.load(table, Csv.threads(2)));
            assertEquals(List.of(), table.warnings());
        }
    }

    @Test
    void textThatStartsLikeAMagicNumberIsText() {
        assertEquals("BZh9|n / a|1", show(Csv.open("BZh9,n\na,1\n")));
        assertEquals("PK|n / a|1", show(Csv.open("PK,n\na,1\n")));
    }

    @Test
    void aCutOrDamagedFileNeverLosesARowInSilence() throws IOException {
        byte[] twoStreams = Csv.join(bzip2(utf8("id,name\n1,Ash\n")), bzip2(utf8("2,Elm\n")));
        int firstStream = bzip2(utf8("id,name\n1,Ash\n")).length;
        for (byte[] packed :
                List.of(twoStreams, zip(ZipEntry.DEFLATED, "t.csv", SMALL), zip(ZipEntry.STORED, "t.csv", SMALL))) {
            assertEquals(SHOWN, show(open(packed)));
            int refused = 0;
            for (int at = 10; at < packed.length; at++) {
                byte[] changed = packed.clone();
                changed[at] ^= 0x10;
                refused += isRefused(changed) ? 1 : 0;
                boolean whole = Arrays.equals(packed, twoStreams) && at == firstStream;
                refused += !whole && isRefused(Arrays.copyOf(packed, at)) ? 1 : 0;
            }
            assertTrue(refused > packed.length, refused + " of twice " + packed.length);
        }
        byte[] zstd = Zstd.compress(utf8(SMALL));
        for (int length = 4; length < zstd.length; length++) {
            assertTrue(isRefused(Arrays.copyOf(zstd, length)));
        }
    }

    private static boolean isRefused(byte[] bytes) {
        try {
            assertEquals(SHOWN, show(open(bytes)));
            return false;
        } catch (Failure failure) {
            assertEquals(SqlState.UNREADABLE_FILE, failure.state(), failure.getMessage());
            assertTrue(failure.getMessage().startsWith("t.csv"), failure.getMessage());
            return true;
        }
    }

    @Test
    void anArchiveIsReadIfItHoldsOneTable() throws IOException {
        Table cluttered =
                archive("d/", "", "README.txt", "x", "__MACOSX/d/._a.csv", "x", "d/.DS_Store", "x", "d/a.csv", SMALL);
        assertEquals(SHOWN, show(cluttered));
        assertEquals(List.of(), cluttered.warnings());
        assertEquals(SHOWN, show(archive("-", SMALL)));

        Table described = archive("schema.json", "{}", "a.csv", SMALL);
        assertEquals(SHOWN, show(described));
        assertWarns(described, "\"a.csv\"", "skipped \"schema.json\"");
    }

    @Test
    void anyOtherArchiveIsRefusedWithItsCause() throws IOException {
        Map<Table, String> causes = Map.of(
                archive("a.csv", SMALL, "b.txt", SMALL), "2 data files (\"a.csv\", \"b.txt\")",
                archive("a.png", "x", "b.png", "x"), "no CSV file",
                archive(), "no CSV file",
                archive("[Content_Types].xml", "x", "xl/workbook.xml", "x"), "workbook");
        causes.forEach((table, cause) -> assertFails(SqlState.UNREADABLE_FILE, () -> show(table), "t.csv", cause));
    }
}
