package dev.leastwise.driver.catalog;

import static dev.leastwise.driver.format.TableRows.assertFails;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.type.SqlType;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class CatalogTest extends FolderFixture {
    @Test
    void namesTablesByStemInAnyCase() throws IOException {
        write("People.CSV", "id/1");
        write("t.tsv", "a\tb/1\t2");
        try (OutputStream gzip = new GZIPOutputStream(Files.newOutputStream(place("z.csv.gz")))) {
            gzip.write("id\n7\n".getBytes(StandardCharsets.UTF_8));
        }
        parquet("events.parquet/part-0.parquet", "id", SqlType.BIGINT, 3L);
        for (String other :
                List.of(".hidden.csv", "~$People.csv", "notes.txt", "_temporary/a.csv", "t/readme.md", "docs/a.md")) {
            write(other, "x");
        }
        Catalog catalog = catalog();
        assertEquals(List.of("events", "People", "t", "z"), catalog.tableNames());
        assertEquals("People", catalog.table("PEOPLE").name());
        assertSame(catalog.table("people").table(), catalog.table("people.csv").table());
        assertEquals("1|2", rows(catalog, "t"));
        assertEquals("7", rows(catalog, "Z"));
        assertEquals("3", rows(catalog, "events"));
        assertFails(SqlState.UNKNOWN_TABLE, () -> catalog.table("peple"), "Did you mean People?");
        assertFails(SqlState.UNKNOWN_TABLE, () -> catalog.table("docs"), "docs is not a table");
    }

    @Test
    void tablesThatShareAStemKeepTheirExtensions() {
        write("a.csv", "id/1");
        parquet("A.parquet", "id", SqlType.BIGINT, 2L);
        write("b.csv", "id/3");
        write("b/x.csv", "id/4");
        Catalog catalog = catalog();
        assertEquals(List.of("a.csv", "A.parquet", "b", "b.csv"), catalog.tableNames());
        assertEquals("2", rows(catalog, "a.PARQUET"));
        assertEquals("4", rows(catalog, "B"));
        assertFails(SqlState.AMBIGUOUS_NAME, () -> catalog.table("a"), "\"a.csv\"", "\"A.parquet\"");
    }

    @Test
    void aUrlMayNameOneFileOfAnyExtension() throws IOException {
        write("other.csv", "id/1");
        Catalog text = open(write("routes.dat", "id/2"));
        assertEquals(List.of("routes"), text.tableNames());
        assertEquals("2", rows(text, "routes"));
        assertFails(SqlState.UNKNOWN_TABLE, () -> text.table("other"));
        assertEquals("3", rows(open(parquet("p.pq", "id", SqlType.BIGINT, 3L)), "p"));
    }

    @Test
    void opensPathsHoweverTheyAreWritten() {
        write("my data+/a.csv", "id/1");
        Path folder = root.resolve("my data+");
        Path home = Path.of(System.getProperty("user.home"));
        for (Object location : List.of(
                folder.toUri(),
                "file:" + folder,
                Path.of("").toAbsolutePath().relativize(folder),
                "~/" + home.relativize(folder))) {
            assertEquals("1", rows(open(location), "a"));
        }
        assertFails(SqlState.CANNOT_CONNECT, () -> open(root.resolve("none")), "none", "does not exist");
        assertFails(SqlState.CANNOT_CONNECT, () -> open(""), "names no folder");
    }

    /** The files are made through URIs, so that this holds under a POSIX locale too. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void readsNamesThatAreNotAscii() throws IOException {
        Path folder = Files.createDirectory(Path.of(URI.create(root.toUri() + "donn%C3%A9es")));
        Files.writeString(Path.of(URI.create(folder.toUri() + "cafe%CC%81.csv")), "id\n1\n");
        Catalog catalog = open(root + "/données");
        assertEquals(List.of("cafe\u0301"), catalog.tableNames());
        assertEquals("1", rows(catalog, "CAFÉ"));
    }

    @Test
    void sharesATableUntilItsFileChanges() throws IOException {
        Path file = write("a.csv", "id/1");
        Files.setLastModifiedTime(root, FileTime.fromMillis(1_000_001));
        Catalog catalog = catalog();
        Table first = catalog.table("a").table();
        assertSame(first, table("a"));
        for (int value = 2; value < 6; value++) {
            write("a.csv", "id/" + value);
            assertEquals(Integer.toString(value), rows(catalog, "a"));
        }
        Path twin = Files.setLastModifiedTime(write("twin", "id/9"), Files.getLastModifiedTime(file));
        Files.move(twin, file, StandardCopyOption.REPLACE_EXISTING);
        assertEquals("9", rows(catalog, "a"));
        assertNotEquals(first.identity(), table("a").identity());
        assertEquals(first.location(), table("a").location());
        assertFails(SqlState.FILE_CHANGED, () -> first.load(new int[] {0}, Work.UNLIMITED), "a.csv");
    }

    @Test
    void seesNewAndRemovedFilesEvenIfTheFoldersTimeStandsStill() throws IOException {
        FileTime still = FileTime.fromMillis(1_000_001);
        Path old = write("old.csv", "id/1");
        Files.setLastModifiedTime(root, still);
        Catalog catalog = catalog();
        write("new.csv", "id/2");
        Files.setLastModifiedTime(root, still);
        assertEquals("2", rows(catalog, "new"));
        Files.delete(old);
        Files.setLastModifiedTime(root, still);
        assertFails(SqlState.UNKNOWN_TABLE, () -> catalog.table("old"));
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void staysInsideTheFolder() throws IOException {
        Path secret = write("outside/secret.csv", "id/1");
        Path real = write("data/real.csv", "id/2");
        Files.createSymbolicLink(place("data/alias.csv"), real);
        Files.createSymbolicLink(place("data/leak.csv"), secret);
        Files.createSymbolicLink(place("data/away"), secret.getParent());
        Files.createSymbolicLink(place("data/parts/leak.csv"), secret);
        Files.createSymbolicLink(place("data/self.csv"), Path.of("self.csv"));
        Files.createSymbolicLink(
                place("data/loop/again"), write("data/loop/a.csv", "id/3").getParent());
        Catalog catalog = open(Files.createSymbolicLink(place("link"), real.getParent()));
        assertEquals("2", rows(catalog, "alias"));
        for (String name : List.of("leak", "away", "parts")) {
            assertFails(
                    SqlState.UNREADABLE_FILE, () -> catalog.table(name), name, "leads out of the connection's folder");
        }
        assertFails(SqlState.UNREADABLE_FILE, () -> catalog.table("self"), "self.csv", "symbolic link");
        assertFails(SqlState.UNREADABLE_FILE, () -> catalog.table("loop"), "loop/again", "same folder");
        for (String name : List.of("../outside/secret.csv", secret.toString(), "..", ".")) {
            assertFails(SqlState.UNKNOWN_TABLE, () -> catalog.table(name));
        }
        assertFalse(catalog.tableNames().contains("away"));
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void oneUnreadableFileLeavesTheOthers() throws IOException, InterruptedException {
        write("good.csv", "id/1");
        write("bad.parquet", "this is not a Parquet file");
        assertEquals(
                0,
                new ProcessBuilder("mkfifo", place("pipe.csv").toString())
                        .start()
                        .waitFor());
        Catalog catalog = catalog();
        assertFails(SqlState.UNREADABLE_FILE, () -> rows(catalog, "bad"), "bad.parquet");
        assertFails(SqlState.UNREADABLE_FILE, () -> rows(catalog, "pipe"), "pipe.csv", "not a regular file");
        assertEquals("1", rows(catalog, "good"));
    }

    @Test
    void aTablesOptionsBeatTheUrlsWhichBeatTheFolders() {
        write("a.csv", "x/p/q/r");
        write("my b.v2.csv", "x/p/q/r");
        write("leastwise.properties", "# Markers/header = true/nullValues=p//MY B.v2.nullValues=r,\\N");
        assertEquals("null; q; r", rows(catalog(), "a"));
        Catalog catalog = Catalog.open(root.toString(), CsvOptions.parse(Map.of("nullValues", "q")));
        assertEquals("p; null; r", rows(catalog, "a"));
        assertEquals("p; q; null", rows(catalog, "my b.v2"));
        assertNotSame(table("a"), catalog.table("a").table());
        assertEquals("p; q; null", rows(open(root.resolve("my b.v2.csv")), "my b.v2"));
        write("leastwise.properties", "a.header=false");
        assertEquals("x; p; null; r", rows(catalog, "a"));
    }

    @Test
    void mistypedOptionsAreErrors() {
        write("sales.csv", "id/1");
        write("other.csv", "id/2");
        write("leastwise.properties", "header=true/sales.delimter=;");
        assertFails(SqlState.BAD_ARGUMENT, this::catalog, "leastwise.properties, line 2", "Did you mean delimiter?");
        write("leastwise.properties", "slaes.header=true");
        assertFails(SqlState.BAD_ARGUMENT, () -> table("sales"), "slaes", "Did you mean sales?");
        assertEquals("2", rows(catalog(), "other"));
    }
}
