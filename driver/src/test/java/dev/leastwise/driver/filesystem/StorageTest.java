package dev.leastwise.driver.filesystem;

import static dev.leastwise.driver.format.TableRows.assertFails;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.SqlState;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class StorageTest {
    @TempDir
    Path folder;

    private static String read(DataFile.Reader reader, int position, int length) {
        byte[] bytes = new byte[length];
        reader.read(position, bytes, 0, length);
        return new String(bytes, StandardCharsets.UTF_8);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void anOpenFileSurvivesItsReplacementButNotAWrite() throws IOException {
        Path path = Files.writeString(folder.resolve("a"), "first");
        DataFile first = TestFiles.of(path);
        try (DataFile.Reader reader = first.open()) {
            Files.move(Files.writeString(folder.resolve("b"), "other"), path, StandardCopyOption.REPLACE_EXISTING);
            assertEquals("irst", read(reader, 1, 4));
            reader.checkUnchanged();
            assertFails(SqlState.UNREADABLE_FILE, () -> read(reader, 2, 4), "truncated");
        }
        assertFails(SqlState.FILE_CHANGED, first::open);
        try (DataFile.Reader reader = TestFiles.of(path).open()) {
            Files.writeString(path, "more", StandardOpenOption.APPEND);
            assertFails(SqlState.FILE_CHANGED, reader::checkUnchanged);
        }
    }

    @Test
    void interruptsBreakNoRead() throws IOException, InterruptedException, ExecutionException {
        try (DataFile.Reader reader =
                TestFiles.of(Files.writeString(folder.resolve("a"), "text")).open()) {
            FutureTask<Boolean> reads = new FutureTask<>(() ->
                    IntStream.range(0, 5_000).allMatch(i -> read(reader, 0, 4).equals("text")));
            Thread other = new Thread(reads);
            other.start();
            while (!reads.isDone()) {
                other.interrupt();
                assertEquals("ext", read(reader, 1, 3));
            }
            assertTrue(reads.get());
            Thread.currentThread().interrupt();
            assertEquals("text", read(reader, 0, 4));
            assertTrue(Thread.interrupted());
        }
    }

    @Test
    void tellsUrisFromPaths() {
        assertEquals(
                List.of("hdfs", "s3a", "file", "", "", ""),
                Stream.of("HDFS://host/a", "s3a://b", "file:a", "C:/data", "a:b.csv", "data/x:/y")
                        .map(Locations::scheme)
                        .toList());
    }

    @Test
    void hadoopsConfigurationFolderIsRead() throws IOException {
        Files.writeString(
                folder.resolve("hdfs-site.xml"),
                "<configuration><property><name>dfs.nameservices</name><value>ours</value></property></configuration>");
        assertEquals("ours", HadoopStorage.configuration(folder.toString()).get("dfs.nameservices"));
    }
}
