package dev.leastwise.driver.catalog;

import static dev.leastwise.driver.catalog.DeltaWriter.add;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.github.luben.zstd.Zstd;
import dev.leastwise.driver.type.SqlType;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Damaged files end in rows or in a clear SQLException, within a heap of 256 MB. {@code -Dmutations=20000} runs more of
 * them, and {@code -DfirstMutation} starts at another. The files behind any fault are kept in target/mutants.
 */
class MutatedFilesTest extends FolderFixture {
    private static final int MUTATIONS = Integer.getInteger("mutations", 400);

    private static final String FLAT = """
            SELECT i::INT AS id, 'w' || i % 7 AS word, md5(i::VARCHAR)[:9] AS hash, nullif(i % 5, 0) * 1.25::DOUBLE AS real,
                   (i * 1.01)::DECIMAL(25,2) AS money, i % 3 = 0 AS flag, DATE '2020-01-01' + i::INT AS day,
                   TIMESTAMP '2020-01-01' + to_seconds(i * 9999) AS moment FROM range(60) g(i)""";

    private static final String NESTED = """
            SELECT i AS id, CASE WHEN i % 4 > 0 THEN range(i % 4) END AS list, {'a': i, 'b': [{'c': 'x' || i}]} AS struct,
                   MAP {'k' || i % 3: i} AS map, {'n': i, 's': ['x']}::VARIANT AS variant FROM range(30) g(i)""";

    @TempDir
    Path output;

    @Test
    void endInRowsOrAClearError() throws IOException, SQLException, InterruptedException {
        writeText();
        writeParquet();
        writeLogs();
        try (Stream<Path> folders = Files.list(root)) {
            for (Path folder : folders.toList()) {
                String table = open(folder).tableNames().get(0);
                assertTrue(
                        Integer.parseInt(query(folder, "SELECT COUNT(id) FROM " + table)
                                        .split(";", -1)[0])
                                > 0,
                        table);
            }
        }
        Path printed = output.resolve("printed");
        Path progress = output.resolve("progress");
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Mutator.class.getName(),
                        root.toString(),
                        System.getProperty("firstMutation", "0"),
                        Integer.toString(MUTATIONS),
                        "target/mutants")
                .redirectOutput(printed.toFile())
                .redirectError(progress.toFile())
                .start();
        try {
            // The child notes each mutation as it starts, so two silent minutes are a hang that no timeout reaches.
            for (long noted = -1; !child.waitFor(2, TimeUnit.MINUTES); noted = Files.size(progress)) {
                assertTrue(Files.size(progress) > noted, "It hangs at " + lastLines(progress));
            }
        } finally {
            child.destroyForcibly();
        }
        assertEquals(0, child.exitValue(), lastLines(progress));
        List<String> faults = new ArrayList<>(Files.readAllLines(printed));
        int answered = Integer.parseInt(faults.remove(faults.size() - 1));
        assertEquals("", String.join("\n", faults));
        assertTrue(
                MUTATIONS < 100 || (answered > MUTATIONS / 10 && answered < MUTATIONS * 9 / 10),
                "Both outcomes should be common, but " + answered + " gave rows");
    }

    private static String lastLines(Path file) throws IOException {
        List<String> lines = Files.readAllLines(file);
        return String.join("\n", lines.subList(Math.max(0, lines.size() - 20), lines.size()));
    }

    private void writeText() throws IOException {
        StringBuilder plain = new StringBuilder("id,name,price,day,share\n");
        StringBuilder european = new StringBuilder("# Von Hand\nPreise, 2024\n\nid;Straße;Preis;Tag\n;;EUR;\n");
        StringBuilder escaped = new StringBuilder("id,said\r\n");
        for (int id = 1; id <= 25; id++) {
            plain.append(id + ",\"a, \"\"b\"\"\n" + id + "\"," + (id % 4 == 0 ? "NA" : id + ".5") + ",2024-01-"
                    + (id % 20 + 10) + "," + id + "%\n");
            european.append(id + ";Größe " + id + ";1." + (100 + id) + ",50;" + id + ".02.2024\n");
            escaped.append(id + ",\"\\\"so\\\", é\\\\\"\r\n");
        }
        byte[] bytes = plain.toString().getBytes(StandardCharsets.UTF_8);
        Files.write(place("plain/t.csv"), bytes);
        Files.writeString(place("european/t.csv"), european, StandardCharsets.ISO_8859_1);
        Files.writeString(place("escaped/t.csv"), escaped);
        Files.writeString(place("wide/t.txt"), plain.toString().replace(',', '\t'), StandardCharsets.UTF_16);
        Files.write(place("zstd/t.csv.zst"), Zstd.compress(bytes));
        try (OutputStream gzip = new GZIPOutputStream(Files.newOutputStream(place("gzip/t.csv.gz")))) {
            gzip.write(bytes);
        }
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(place("zip/t.zip")))) {
            ZipEntry entry = new ZipEntry("t.csv");
            entry.setTimeLocal(LocalDateTime.of(2024, 1, 1, 0, 0));
            zip.putNextEntry(entry);
            zip.write(bytes);
        }
        try (OutputStream bzip2 = new BZip2CompressorOutputStream(Files.newOutputStream(place("bzip2/t.csv.bz2")))) {
            bzip2.write(bytes);
        }
        Files.write(place("parts/t/k=1/a.csv"), bytes);
        write("parts/t/k=2/b.csv", "id,price,day/7,8,/9,1e3,2024-02-01");
    }

    private void writeParquet() throws SQLException {
        parquet(
                "ours/t.parquet",
                "id",
                SqlType.BIGINT,
                1L,
                "text",
                SqlType.VARCHAR,
                "a",
                "at",
                SqlType.TIMESTAMP_TZ,
                5L);
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duck.createStatement()) {
            statement.execute("SET autoinstall_known_extensions = false");
            for (String codec : List.of("uncompressed", "snappy", "zstd", "gzip", "lz4", "brotli")) {
                statement.execute(
                        "COPY (%s) TO '%s' (COMPRESSION %s)".formatted(FLAT, place(codec + "-pages/t.parquet"), codec));
            }
            String second = "COPY (%s) TO '%s' (COMPRESSION uncompressed, PARQUET_VERSION v2)";
            statement.execute(second.formatted(FLAT, place("second/t.parquet")));
            statement.execute(second.formatted(NESTED, place("nested-second/t.parquet")));
            statement.execute(
                    "COPY (%s) TO '%s' (COMPRESSION uncompressed)".formatted(NESTED, place("nested/t.parquet")));
        }
    }

    private void writeLogs() throws IOException, SQLException {
        String protocol = DeltaWriter.features("v2Checkpoint", "deletionVectors");
        String metadata = DeltaWriter.metadata(
                "'m','at'",
                "'delta.columnMapping.mode':'none'",
                "id long",
                "m decimal(9,2)",
                "at timestamp",
                "s string");
        String values = "'m':'1.5','at':'2024-01-01T10:00:00Z'";
        parquet("delta/t/m=1.5/a b.parquet", "id", SqlType.INTEGER, 1L);
        DeltaWriter log = new DeltaWriter(root.resolve("delta/t"));
        Files.delete(log.commit());
        DeltaWriter.checkpoint(
                log.file(0, "checkpoint.parquet"),
                protocol,
                metadata,
                add("old", values),
                "{'sidecar':{'path':'s.parquet'}}");
        DeltaWriter.checkpoint(
                place("delta/t/_delta_log/_sidecars/s.parquet"), DeltaWriter.withVector(add("older", values), "a"));
        log.commit(DeltaWriter.remove("old"), DeltaWriter.withVector(DeltaWriter.remove("older"), "a"), metadata);
        log.commit("{'commitInfo':{'timestamp':1}}", add("m=1.5/a%20b.parquet", values));

        parquet("mapped/t/a.parquet", "col-1", SqlType.BIGINT, 1L);
        new DeltaWriter(root.resolve("mapped/t"))
                .commit(
                        DeltaWriter.features("columnMapping"),
                        DeltaWriter.metadata(
                                "'d'", "'delta.columnMapping.mode':'name'", "id long col-1", "d date col-2"),
                        add("a.parquet", "'col-2':'2024-02-29'"));

        parquet("iceberg/t/data/a.parquet", "id", SqlType.BIGINT, 1L);
        DeltaWriter.lines(
                place("iceberg/t/metadata/v1.metadata.json"),
                IcebergAndHudiTest.icebergMetadata(
                        "'total-records':'1','total-data-files':'1'",
                        "{'id':1,'name':'id','type':'int'}",
                        "{'id':1,'name':'id','type':'long'},{'id':2,'name':'m','type':'decimal(9, 2)'}"));
    }
}
