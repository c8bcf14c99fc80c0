package dev.leastwise.examples.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real Spark, in local mode and on loopback, with leastwise.jar on its class path. */
class SparkTest {
    private static final String FOLDER = "../../test-data/parquet";
    private static final long FIRST = 3_000_000_001L;
    private static final int ROWS = 40_000;
    private static final int PARTITIONS = 8;
    private static final String TEAMS = """
             FROM workers e JOIN workers c ON c.shift = e.shift JOIN workers s ON s.shift = c.shift
            WHERE e.role = 'engineer' AND c.role = 'cloud' AND s.role = 'security'
            """;

    private static SparkSession spark;

    @TempDir
    Path temporary;

    @BeforeAll
    static void startSpark(@TempDir Path warehouse) {
        spark = LocalSpark.start(warehouse);
    }

    @AfterAll
    static void stopSpark() {
        spark.stop();
    }

    /** Returns the labels, and then the rows, as one cursor of the driver gives them. */
    private static List<List<String>> query(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:leastwise:" + FOLDER);
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            List<List<String>> rows = new ArrayList<>();
            for (boolean header = true; header || result.next(); header = false) {
                List<String> row = new ArrayList<>();
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(header ? result.getMetaData().getColumnLabel(i) : String.valueOf(result.getObject(i)));
                }
                rows.add(row);
            }
            return rows;
        }
    }

    private static List<List<String>> text(List<Row> rows) {
        return rows.stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(i -> String.valueOf(row.get(i)))
                        .toList())
                .toList();
    }

    private static List<List<String>> stretchByOneCursor() throws SQLException {
        List<List<String>> rows =
                query("SELECT LEAST(e.reliability, c.reliability, s.reliability) AS score, e.id, c.id, s.id" + TEAMS
                        + "ORDER BY score DESC LIMIT " + ROWS + " OFFSET " + (FIRST - 1));
        rows.remove(0);
        for (int i = 0; i < rows.size(); i++) {
            rows.get(i).add(0, Long.toString(FIRST + i));
        }
        return rows;
    }

    @Test
    void equalPartitionsMakeUpTheStretchWithNoShuffleAndNoSort() throws SQLException {
        Dataset<Row> stretch = SparkExport.stretch(spark, FOLDER, FIRST, ROWS, PARTITIONS);

        List<List<Row>> partitions = stretch.javaRDD().glom().collect();

        assertEquals(
                Collections.nCopies(PARTITIONS, ROWS / PARTITIONS),
                partitions.stream().map(List::size).toList());
        assertEquals(
                stretchByOneCursor(),
                text(partitions.stream().flatMap(List::stream).toList()));
        String plan = stretch.queryExecution().executedPlan().toString();
        assertTrue(plan.contains("Scan JDBCRelation"), plan);
        assertFalse(plan.contains("Exchange") || plan.contains("Sort"), plan);
    }

    @Test
    void theExampleWritesOneFileForEachPartitionInOrder() throws Exception {
        Path target = temporary.resolve("teams");

        SparkExport.main(new String[] {FOLDER, "" + FIRST, "" + ROWS, "" + PARTITIONS, target.toString()});

        List<Row> rows = new ArrayList<>();
        for (Path file : parquetFiles(target)) {
            rows.addAll(spark.read().parquet(file.toString()).collectAsList());
        }
        assertEquals(PARTITIONS, parquetFiles(target).size());
        assertEquals(stretchByOneCursor(), text(rows));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT e.id, c.ID, s.name AS \"the `third`, s.name\", LEAST(c.reliability, s.reliability)" + TEAMS
                        + "AND e.id < 60 AND c.id < 60 AND s.id < 60 AND e.reliability <= LEAST(c.reliability, s.reliability)",
                "SELECT COUNT(*) FROM airports a, legs b JOIN legs c ON b.src = c.src"
                        + " WHERE b.id < 200 AND c.id < 200 AND a.altitude > GREATEST(b.seats, c.seats)",
                "SELECT a.code, b.code, GREATEST(a.opened, b.opened) AS later FROM airports a, airports b"
                        + " WHERE a.altitude < b.altitude ORDER BY later DESC NULLS FIRST, 1, 2 LIMIT 50 OFFSET 7",
                "SELECT a.code, b.city FROM airports a, airports b WHERE a.altitude < b.altitude - 100000"
            })
    void sparkRunsAnEliminatedQuery(String sql) throws Exception {
        Path folder = eliminate(sql);
        for (Path file : parquetFiles(folder)) {
            String table = file.getFileName().toString().replace(".parquet", "");
            spark.sql("CREATE OR REPLACE TEMP VIEW " + table + " USING parquet OPTIONS (path '" + file + "')");
        }

        Dataset<Row> result = spark.sql(Files.readString(folder.resolve("query.sql")));

        List<List<String>> expected = query(sql);
        assertEquals(expected.remove(0), Arrays.asList(result.columns()));
        List<List<String>> actual = new ArrayList<>(text(result.collectAsList()));
        if (!sql.contains("ORDER BY")) {
            expected.sort(Comparator.comparing(List::toString));
            actual.sort(Comparator.comparing(List::toString));
        }
        assertEquals(expected, actual);
        assertEquals(sql.endsWith("100000"), actual.isEmpty());
    }

    private Path eliminate(String sql) throws IOException, InterruptedException {
        Path folder = temporary.resolve("eliminated");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(
                        java,
                        "-jar",
                        System.getProperty("leastwise.jar"),
                        "eliminate",
                        FOLDER,
                        sql,
                        "--out",
                        folder.toString())
                .redirectErrorStream(true)
                .start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.waitFor(), printed);
        return folder;
    }

    private static List<Path> parquetFiles(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".parquet"))
                    .sorted()
                    .toList();
        }
    }
}
