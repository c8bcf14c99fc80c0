package dev.leastwise.driver.catalog;

import static dev.leastwise.driver.format.TableRows.assertFails;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.type.SqlType;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class HadoopUriTest extends FolderFixture {
    /** The local disk under a scheme that only the user's configuration knows. */
    public static final class FakeFileSystem extends RawLocalFileSystem {
        @Override
        public URI getUri() {
            return URI.create("fake:///");
        }
    }

    /** Runs with a core-site.xml on the class path. */
    private void withConfiguration(Executable test) throws Throwable {
        Path site = Files.writeString(place(".conf/core-site.xml"), """
                <configuration><property><name>fs.fake.impl</name><value>%s</value></property></configuration>
                """.replace("%s", FakeFileSystem.class.getName()));
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {site.getParent().toUri().toURL()}, before)) {
            thread.setContextClassLoader(loader);
            test.execute();
        } finally {
            thread.setContextClassLoader(before);
        }
    }

    @Test
    void readsTablesThroughTheConfiguredFileSystem() throws Throwable {
        Path csv = write("my data/a.csv", "id/1");
        parquet("my data/t/k=5/0.parquet", "id", SqlType.BIGINT, 2L);
        write("my data/leastwise.properties", "a.types=id:DOUBLE");
        withConfiguration(() -> {
            String folder = "fake://" + csv.getParent();
            Catalog catalog = open(folder);
            assertEquals(List.of("a", "t"), catalog.tableNames());
            assertEquals("1.0", rows(catalog, "a"));
            Table first = catalog.table("a").table();
            assertSame(first, open(folder).table("a").table());
            catalog.close();
            assertEquals("2|5", rows(open(folder), "t"));
            Files.setLastModifiedTime(write("my data/a.csv", "id/3"), FileTime.fromMillis(5_000));
            assertEquals("3.0", rows(open(folder + "/a.csv"), "a"));
            assertFails(SqlState.FILE_CHANGED, () -> first.load(new int[] {0}, Work.UNLIMITED), "a.csv");
            assertFails(SqlState.CANNOT_CONNECT, () -> open(folder + "/none"), "does not exist");
        });
    }

    @Test
    void aMissingConnectorIsNamed() {
        assertFails(SqlState.CANNOT_CONNECT, () -> open("hdfs:///data"), "org.apache.hadoop:hadoop-client");
        assertFails(SqlState.CANNOT_CONNECT, () -> open("unheard:///data"), "fs.unheard.impl");
    }
}
