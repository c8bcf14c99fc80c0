package dev.leastwise.examples.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real Spark writes files, and the driver must read from them what Spark does. */
class SparkFilesTest {
    private static final String CHECKPOINT_SCHEMA = """
            add STRUCT<path STRING, partitionValues MAP<STRING, STRING>, size BIGINT, modificationTime BIGINT,
                dataChange BOOLEAN>,
            remove STRUCT<path STRING, deletionTimestamp BIGINT, dataChange BOOLEAN>,
            metaData STRUCT<id STRING, format STRUCT<provider STRING, options MAP<STRING, STRING>>, schemaString STRING,
                partitionColumns ARRAY<STRING>, configuration MAP<STRING, STRING>>,
            protocol STRUCT<minReaderVersion INT, minWriterVersion INT>""";

    private static SparkSession spark;

    @TempDir
    Path folder;

    @BeforeAll
    static void startSpark(@TempDir Path warehouse) {
        spark = LocalSpark.start(warehouse);
        // The older classes of java.sql would bring a calendar of their own.
        spark.conf().set("spark.sql.datetime.java8API.enabled", true);
    }

    @AfterAll
    static void stopSpark() {
        spark.stop();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void csvWithItsDefaults(boolean header) throws SQLException {
        spark.conf().set("spark.sql.session.timeZone", "UTC");
        Dataset<Row> written = spark.sql("""
                SELECT id, element_at(array('plain', 'a, b', 'say "hi"', '"', 'C:\\\\dir', 'a\\\\b, "c"', 'é', NULL),
                                      int(id % 8) + 1) AS said,
                       nullif(id % 5, 0) * 1.25D AS real, id % 2 = 0 AS flag, date_add(DATE '2024-02-20', int(id)) AS day,
                       timestamp_millis(1700000000123 + id * 9999999) AS moment
                FROM range(0, 40, 1, 3)""");
        String path = folder.resolve("t").toString();

        written.write().option("header", header).csv(path);

        assertReads(
                spark.read().schema(written.schema()).option("header", header).csv(path), folder);
    }

    @ParameterizedTest
    @CsvSource({"UTC, INT96", "America/Los_Angeles, INT96", "Europe/Paris, TIMESTAMP_MICROS", "UTC, TIMESTAMP_MILLIS"})
    void parquetWithLegacyDatesAndTimestamps(String zone, String storedAs) throws SQLException {
        SparkSession legacy = spark.newSession();
        legacy.conf().set("spark.sql.session.timeZone", zone);
        legacy.conf().set("spark.sql.parquet.outputTimestampType", storedAs);
        legacy.conf().set("spark.sql.parquet.datetimeRebaseModeInWrite", "LEGACY");
        legacy.conf().set("spark.sql.parquet.int96RebaseModeInWrite", "LEGACY");
        String path = folder.resolve("t").toString();

        legacy.sql("""
                SELECT id, date_add(DATE '0001-01-02', int(id * 1801)) AS day,
                       date_add(DATE '1582-09-20', int(id % 40)) AS near_the_gap,
                       timestamp_millis(-62135400000000 + id * 155520012345) AS moment
                FROM range(0, 420, 1, 1)""").write().parquet(path);

        Dataset<Row> read = spark.read().parquet(path);
        // INT96 does not say that it is an instant, so the driver gives the clock in UTC.
        spark.conf().set("spark.sql.session.timeZone", "UTC");
        assertReads(
                storedAs.equals("INT96")
                        ? read.withColumn("moment", read.col("moment").cast("timestamp_ntz"))
                        : read,
                folder);
    }

    /**
     * No release of Delta Lake suits Spark 4.3: the latest, 4.4.1, is built for 4.2 and fails at its first UPDATE. So
     * Spark writes the data files and the checkpoint, and the commits are written here from the protocol.
     */
    @Test
    void aDeltaTableThatIsUpdatedAndCheckpointed() throws IOException, SQLException {
        Path table = folder.resolve("t");
        Path log = Files.createDirectories(table.resolve("_delta_log"));
        Dataset<Row> first = spark.sql("""
                SELECT id, CAST(id * 1.5 AS DECIMAL(9,2)) AS price, timestamp_seconds(id * 86399) AS moment,
                       element_at(array('a b/1+1%', '007', NULL), int(id % 3) + 1) AS city
                FROM range(0, 30, 1, 1)""");
        List<String> start = List.of("{\"protocol\":{\"minReaderVersion\":1,\"minWriterVersion\":2}}", """
                {"metaData":{"id":"t","format":{"provider":"parquet","options":{}},"schemaString":"%s",\
                "partitionColumns":["city"],"configuration":{}}}""".formatted(
                        first.schema().json().replace("\"", "\\\"")));
        List<Path> live = append(first, table);
        commit(log, 0, Stream.concat(start.stream(), adds(table, live)));
        assertReads(first, folder);

        // UPDATE t SET price = -price WHERE city = '007'
        List<Path> replaced = inPartition(live, "city=007");
        Dataset<Row> changed = first.where("city = '007'").withColumn("price", functions.expr("-price"));
        List<Path> rewritten = append(changed, table);
        commit(log, 1, Stream.concat(removes(table, replaced), adds(table, rewritten)));
        live.removeAll(replaced);
        live.addAll(rewritten);
        Dataset<Row> updated = first.where("city IS DISTINCT FROM '007'").union(changed);
        assertReads(updated, folder);

        List<String> state = Stream.of(start.stream(), adds(table, live), removes(table, replaced))
                .flatMap(actions -> actions)
                .toList();
        Path staged = folder.resolve("_checkpoint");
        spark.read()
                .schema(CHECKPOINT_SCHEMA)
                .json(spark.createDataset(state, Encoders.STRING()))
                .coalesce(1)
                .write()
                .parquet(staged.toString());
        Files.move(dataFiles(staged).get(0), log.resolve(version(1) + ".checkpoint.parquet"));
        Files.delete(log.resolve(version(0) + ".json"));
        assertReads(updated, folder);

        // DELETE FROM t WHERE city IS NULL
        List<Path> deleted = inPartition(live, "city=__HIVE_DEFAULT_PARTITION__");
        commit(log, 2, removes(table, deleted));
        live.removeAll(deleted);
        Dataset<Row> left = spark.read()
                .schema(first.schema())
                .option("basePath", table.toString())
                .parquet(live.stream().map(Path::toString).toArray(String[]::new));
        assertEquals(20, left.count());
        assertReads(left, folder);
        assertReads(left, table);
    }

    /** Returns the new files. */
    private static List<Path> append(Dataset<Row> rows, Path table) throws IOException {
        List<Path> before = dataFiles(table);
        rows.write().mode("append").partitionBy("city").parquet(table.toString());
        List<Path> added = new ArrayList<>(dataFiles(table));
        added.removeAll(before);
        return added;
    }

    private static List<Path> dataFiles(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.getFileName().toString().startsWith("part-"))
                    .toList();
        }
    }

    private static List<Path> inPartition(List<Path> files, String partition) {
        return files.stream()
                .filter(file -> file.getParent().endsWith(partition))
                .toList();
    }

    private static Stream<String> adds(Path table, List<Path> files) {
        return files.stream().map(file -> {
            Row row = spark.read()
                    .schema("id BIGINT, city STRING")
                    .option("basePath", table.toString())
                    .parquet(file.toString())
                    .first();
            return """
                    {"add":{"path":"%s","partitionValues":{"city":%s},"size":%s,"modificationTime":1,"dataChange":true}}""".formatted(
                            uri(table, file),
                            row.isNullAt(1) ? "null" : '"' + row.getString(1) + '"',
                            file.toFile().length());
        });
    }

    private static Stream<String> removes(Path table, List<Path> files) {
        return files.stream()
                .map(file -> "{\"remove\":{\"path\":\"" + uri(table, file)
                        + "\",\"deletionTimestamp\":1,\"dataChange\":true}}");
    }

    private static String uri(Path table, Path file) {
        return table.toUri().relativize(file.toUri()).toString();
    }

    private static void commit(Path log, int version, Stream<String> actions) throws IOException {
        Files.write(log.resolve(version(version) + ".json"), actions.toList());
    }

    private static String version(int version) {
        return String.format(Locale.ROOT, "%020d", version);
    }

    /** Asserts that the table t has these rows, in the order of their first column, and no warning. */
    private static void assertReads(Dataset<Row> expected, Path location) throws SQLException {
        List<List<String>> bySpark = expected.orderBy("id").collectAsList().stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(i -> text(row.get(i)))
                        .toList())
                .toList();
        assertFalse(bySpark.isEmpty());
        try (Connection connection = DriverManager.getConnection("jdbc:leastwise:" + location);
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("SELECT * FROM t ORDER BY 1")) {
            List<List<String>> rows = new ArrayList<>();
            while (result.next()) {
                List<String> row = new ArrayList<>();
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.add(text(value(result, column)));
                }
                rows.add(row);
            }
            assertEquals(bySpark, rows);
            assertNull(result.getWarnings());
        }
    }

    private static Object value(ResultSet result, int column) throws SQLException {
        return switch (result.getMetaData().getColumnType(column)) {
            case Types.DATE -> result.getObject(column, LocalDate.class);
            case Types.TIMESTAMP -> result.getObject(column, LocalDateTime.class);
            case Types.TIMESTAMP_WITH_TIMEZONE -> result.getObject(column, OffsetDateTime.class);
            default -> result.getObject(column);
        };
    }

    private static String text(Object value) {
        return String.valueOf(value instanceof OffsetDateTime moment ? moment.toInstant() : value);
    }
}
