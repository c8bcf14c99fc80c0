package dev.leastwise.driver.filesystem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.catalog.Catalog;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.parquet.write.ParquetWriter;
import dev.leastwise.driver.type.SqlType;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.SocketTimeoutException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs statements over {@link MockFileSystem}, alone and behind viewfs. */
class HadoopConnectorTest {
    private final ClassLoader original = Thread.currentThread().getContextClassLoader();

    @TempDir
    Path root;

    private URLClassLoader configured;

    @BeforeEach
    void configure() throws IOException {
        StringBuilder site = new StringBuilder("<configuration>");
        String link = "fs.viewfs.mounttable.lake.link./";
        Map.of(
                        "fs.mock.impl",
                        MockFileSystem.class.getName(),
                        link + "one.csv",
                        "mock://" + root + "/a/x.csv",
                        link + "parts",
                        "mock://" + root + "/a",
                        link + "years/y=1",
                        "mock://" + root + "/a",
                        link + "years/y=2",
                        "mock://" + root + "/b",
                        link + "linked",
                        "mock://" + root + "/c",
                        link + "broken/y=1",
                        "mock://" + root + "/a",
                        link + "broken/y=2",
                        "mock://" + root + "/none")
                .forEach((key, value) ->
                        site.append("<property><name>" + key + "</name><value>" + value + "</value></property>"));
        Path file = write(".conf/core-site.xml", site + "</configuration>");
        configured = new URLClassLoader(new URL[] {file.getParent().toUri().toURL()}, original);
        Thread.currentThread().setContextClassLoader(configured);
    }

    @AfterEach
    void restore() throws IOException {
        MockFileSystem.FAULTS.clear();
        Thread.currentThread().setContextClassLoader(original);
        configured.close();
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        return Files.writeString(root.resolve(name), text);
    }

    private Connection connect() throws SQLException {
        return DriverManager.getConnection("jdbc:leastwise:mock://" + root);
    }

    private static String column(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            StringJoiner values = new StringJoiner(" ");
            while (rows.next()) {
                values.add(rows.getString(1));
            }
            return values.toString();
        }
    }

    private static void assertFails(String state, Executable action, String words) {
        SQLException failure = assertThrows(SQLException.class, action);
        assertEquals(state, failure.getSQLState(), failure.getMessage());
        assertTrue(failure.getMessage().contains(words), failure.getMessage());
    }

    @Test
    void anEtagShowsARewriteOfTheSameSizeAndTime() throws Exception {
        try (Connection connection = connect()) {
            for (String value : List.of("1", "2")) {
                write("a.csv", "x\n" + value);
                write("b/0.csv", "x\n" + value);
                assertEquals(value, column(connection, "SELECT x FROM a"));
                assertEquals(value, column(connection, "SELECT x FROM b"));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"status", "list", "open", "read"})
    void whateverAConnectorThrowsIsAFileThatCannotBeRead(String call) throws Exception {
        write("t.csv", "x\n1\n");
        try (Connection connection = connect()) {
            for (Throwable fault : List.of(
                    new IllegalStateException("planned"),
                    new UncheckedIOException(new IOException("planned")),
                    new SocketTimeoutException("planned"),
                    new InterruptedIOException("planned").initCause(new SocketTimeoutException()),
                    new NoSuchMethodError("planned"))) {
                MockFileSystem.FAULTS.put(call, fault);
                assertFails("58030", () -> column(connection, "SELECT x FROM t"), "planned");
            }
            MockFileSystem.FAULTS.put(call, new InterruptedIOException());
            assertFails("57014", () -> column(connection, "SELECT x FROM t"), "interrupted");
            MockFileSystem.FAULTS.clear();
            MockFileSystem.FAULTS.put("close", new IllegalStateException());
            assertEquals("1", column(connection, "SELECT x FROM t"));
        }
    }

    @Test
    void aTimeoutWhileConnectingIsAFailureToConnect() {
        MockFileSystem.FAULTS.put("status", new SocketTimeoutException());
        assertFails("08001", this::connect, "in time");
    }

    @ParameterizedTest
    @ValueSource(strings = {"t.csv", "t.parquet"})
    void aScanAsksForTheStatusAtItsEndsAlone(String name) throws Exception {
        writeMany(name, 1);
        Table table = Catalog.open("mock://" + root, CsvOptions.NONE).table("t").table();
        table.fields(Work.UNLIMITED);
        MockFileSystem.STATUSES.set(0);
        int count = 0;
        try (Batches batches = table.stream(new int[] {0}, Work.UNLIMITED)) {
            while (batches.read(count) != null) {
                count++;
            }
        }
        assertTrue(count > 3, count + " batches");
        assertEquals(2, MockFileSystem.STATUSES.get());

        try (Batches batches = table.stream(new int[] {0}, Work.UNLIMITED)) {
            batches.read(0);
            writeMany(name, 2);
            TableRows.assertFails(
                    SqlState.FILE_CHANGED,
                    () -> IntStream.iterate(1, i -> batches.read(i) != null, i -> i + 1)
                            .forEach(i -> {}),
                    name);
        }
    }

    @Test
    void aFileThatGrewSinceItWasListedIsNotCalledDamaged() throws Exception {
        writeMany("t.parquet", 1);
        Table table = Catalog.open("mock://" + root, CsvOptions.NONE).table("t").table();
        Files.write(root.resolve("t.parquet"), new byte[1 << 20]);
        TableRows.assertFails(SqlState.FILE_CHANGED, () -> table.fields(Work.UNLIMITED), "t.parquet");
    }

    /** Writes in place, and as many bytes for any digit. */
    private void writeMany(String name, int digit) throws IOException {
        if (name.endsWith(".csv")) {
            write(name, "x\n" + ("x".repeat(100) + digit + "\n").repeat(60_000));
        } else {
            Path fresh = root.resolve("." + digit);
            Column values = Columns.constant(SqlType.BIGINT, (long) digit, 60_000, Work.UNLIMITED);
            ParquetWriter.write(fresh, List.of("x"), List.of(values), Work.UNLIMITED);
            Files.write(root.resolve(name), Files.readAllBytes(fresh));
        }
    }

    @Test
    void mountPointsAreTablesAndPartsOfTablesButLinksAreNot() throws Exception {
        write("a/x.csv", "x\n1\n");
        Files.createSymbolicLink(write("c/x.csv", "x\n3\n").resolveSibling("y.csv"), write("b/x.csv", "x\n2\n"));
        try (Connection connection = DriverManager.getConnection("jdbc:leastwise:viewfs://lake/")) {
            assertEquals("broken linked one parts years", column(connection, "SHOW TABLES"));
            assertEquals("1", column(connection, "SELECT x FROM one"));
            assertEquals("1", column(connection, "SELECT x FROM parts"));
            assertEquals("11 22", column(connection, "SELECT 10 * y + x FROM years"));
            assertFails("58030", () -> column(connection, "SELECT x FROM linked"), "symbolic link");
            assertFails("58030", () -> column(connection, "SELECT x FROM broken"), "broken/y=2: it is a mount point");
        }
    }
}
