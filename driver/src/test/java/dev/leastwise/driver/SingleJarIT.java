package dev.leastwise.driver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.catalog.Catalog;
import dev.leastwise.driver.format.parquet.VariantTest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Looks into the jar that SQL clients load, and runs it. */
class SingleJarIT {
    private static final Path JAR = Path.of("target/leastwise.jar");
    private static final Pattern EXPECTED = Pattern.compile(
            String.join(
                    "|",
                    "(META-INF/versions/\\d+/)?dev/leastwise/.*\\.class",
                    "com/github/luben/zstd/.*\\.class",
                    "(darwin|linux|win)/\\w+/libzstd-jni-.*",
                    "META-INF/(MANIFEST\\.MF|LICENSE|NOTICE|THIRD-PARTY|thirdparty-LICENSE|leastwise/preload|services/java\\.sql\\.Driver)"));

    @TempDir
    Path folder;

    @Test
    void holdsNoStrayEntry() throws IOException {
        try (JarFile jar = new JarFile(JAR.toFile())) {
            assertEquals(
                    List.of(),
                    jar.stream()
                            .filter(entry -> !entry.isDirectory())
                            .map(JarEntry::getName)
                            .filter(EXPECTED.asMatchPredicate().negate())
                            .toList());
            byte[] drivers = jar.getInputStream(jar.getEntry("META-INF/services/java.sql.Driver"))
                    .readAllBytes();
            assertEquals("dev.leastwise.jdbc.LeastwiseDriver", new String(drivers, StandardCharsets.UTF_8).strip());
            Attributes manifest = jar.getManifest().getMainAttributes();
            assertEquals("ALL-UNNAMED", manifest.getValue("Enable-Native-Access"));
            assertEquals(
                    Catalog.class.getPackage().getImplementationVersion(), manifest.getValue("Implementation-Version"));
        }
    }

    @Test
    void holdsEveryClassThatItPreloads() throws IOException {
        try (JarFile jar = new JarFile(JAR.toFile())) {
            List<String> names = new String(
                            jar.getInputStream(jar.getEntry("META-INF/leastwise/preload"))
                                    .readAllBytes(),
                            StandardCharsets.UTF_8)
                    .lines()
                    .toList();
            assertTrue(names.contains("dev.leastwise.engine.Engine"));
            assertEquals(
                    List.of(),
                    names.stream()
                            .filter(name -> jar.getEntry(name.replace('.', '/') + ".class") == null)
                            .toList());
        }
    }

    @Test
    void readsParquetInAPosixLocaleWithNothingOnStandardError() throws IOException, InterruptedException {
        Files.copy(Path.of("../test-data/parquet/shifts.parquet"), folder.resolve("shifts.parquet"));
        assertEquals("", run(0, folder.toString(), "SELECT * FROM shifts", "--format", "csv"));
        assertTrue(Files.readString(folder.resolve(".out")).startsWith("shift,"));
    }

    @Test
    void hasAllThatReadingAVariantNeeds() throws IOException, InterruptedException {
        Files.write(folder.resolve("t.parquet"), VariantTest.events());
        assertEquals("", run(0, folder.toString(), "SELECT v FROM t", "--format", "csv"));
        assertTrue(Files.readString(folder.resolve(".out")).contains("\"\"extra\"\":[true]"));
    }

    @Test
    void aHadoopUriAsksForTheUnshadedArtifact() throws IOException, InterruptedException {
        String error = run(1, "hdfs:///data");
        assertTrue(error.contains("dev.leastwise:leastwise-driver"), error);
    }

    /** Returns what went to standard error. */
    private String run(int status, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dsun.misc.unsafe.memory.access=allow",
                "-jar",
                JAR.toString()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectOutput(folder.resolve(".out").toFile());
        builder.environment().put("LC_ALL", "C");
        builder.environment().remove("JAVA_TOOL_OPTIONS");
        Process process = builder.start();
        String error = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(status, process.waitFor(), error);
        return error;
    }
}
