package dev.leastwise.driver.format.parquet;

import static dev.leastwise.driver.format.TableRows.assertFails;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.TestFiles;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import dev.leastwise.driver.format.parquet.write.ParquetWriter;
import dev.leastwise.driver.type.Bytes;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AgainstDuckDbTest {
    private static final Path SAMPLES = Path.of("../../shared/samples/parquet");

    private static final Path MORE_SAMPLES = Path.of("../../shared/samples/more/parquet");

    /** DuckDB refuses these, or misreads them. */
    private static final Set<String> READ_BY_OTHER_MEANS = Set.of(
            "byte_stream_split_extended.gzip.parquet",
            "int96_from_spark.parquet",
            "map_no_value.parquet",
            "nested_structs.rust.parquet");

    private static final String ALL_TYPES = """
            SELECT i % 3 = 0 AS b, (i % 256 - 128)::TINYINT AS i8, (i * 9 - 30000)::SMALLINT AS i16, -i::INTEGER AS i32,
              i * 1234567890123 AS i64, (i % 256)::UTINYINT AS u8, (65535 - i)::USMALLINT AS u16,
              (4294967295 - i)::UINTEGER AS u32, 18446744073709551615::UBIGINT - i::UBIGINT AS u64,
              (i / 7)::REAL AS f, i / 7 AS d, (i / 7 - 9)::DECIMAL(9,2) AS d9, (i / 7 - 9)::DECIMAL(18,6) AS d18,
              (i - 5)::DECIMAL(38,10) * 1000000000000 AS d38, 'é' || i AS s, 'k' || i % 4 AS coded,
              (['x', 'y'])[i % 2 + 1]::ENUM('x', 'y') AS e, encode('é' || i) AS bin, md5(i::VARCHAR)::UUID AS id,
              DATE '1969-01-01' + i::INTEGER AS day, TIME '01:02:03.000004' + to_seconds(i) AS t,
              make_timestamp(i * 1000001) AS us, make_timestamp(i * 1000)::TIMESTAMP_MS AS ms,
              make_timestamp_ns(i * 1000000001) AS ns, to_timestamp(i) AS zoned,
              [i, NULL] AS list, {'a': i, 'b': ['q"' || i]} AS struct, MAP {coalesce(i, 0): 'v'} AS map
            FROM (SELECT CASE WHEN range % 11 > 0 THEN range END AS i FROM range(300))""";

    private static DuckDb duck;

    @TempDir
    Path folder;

    @BeforeAll
    static void connect() throws SQLException {
        duck = new DuckDb();
    }

    @AfterAll
    static void disconnect() throws SQLException {
        duck.close();
    }

    private static Table open(Path file) {
        return ParquetTable.open(TestFiles.of(file));
    }

    private static void assertSameValues(Path file) throws SQLException {
        Table table = open(file);
        List<List<Object>> ours = TableRows.read(table);
        List<List<Object>> theirs = duck.read(file, table.fields(Work.UNLIMITED));
        assertEquals(theirs.size(), ours.size());
        for (int row = 0; row < ours.size(); row++) {
            assertEquals(theirs.get(row), ours.get(row), file.getFileName() + ", row " + row);
        }
    }

    @TestFactory
    Stream<DynamicTest> readsTheSampleFiles() throws IOException {
        assumeTrue(Files.isDirectory(SAMPLES));
        try (Stream<Path> files = Files.list(SAMPLES)) {
            List<String> names = files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".parquet"))
                    .sorted()
                    .toList();
            assertEquals(36, names.size());
            return names.stream()
                    .filter(name -> !READ_BY_OTHER_MEANS.contains(name))
                    .map(name -> DynamicTest.dynamicTest(name, () -> assertSameValues(SAMPLES.resolve(name))));
        }
    }

    /** The counts are those of the folder's README. */
    @TestFactory
    Stream<DynamicTest> readsTheFurtherSampleFiles() throws IOException {
        assumeTrue(Files.isDirectory(MORE_SAMPLES));
        List<String[]> described = Files.readAllLines(MORE_SAMPLES.resolveSibling("README.md")).stream()
                .filter(line -> line.matches("\\| \\S+\\.parquet \\|.*"))
                .map(line -> line.split(" ?\\| ?", -1))
                .toList();
        assertEquals(24, described.size());
        return described.stream()
                .map(cells -> DynamicTest.dynamicTest(cells[1], () -> {
                    Path file = MORE_SAMPLES.resolve(cells[1]);
                    Table table = open(file);
                    List<List<Object>> rows = TableRows.read(table);
                    assertEquals(
                            cells[2] + " by " + cells[3],
                            rows.size() + " by " + rows.get(0).size());
                    assertEquals(List.of(), table.warnings());
                    Path expected = MORE_SAMPLES.resolve(cells[1].replace(".parquet", "_expect.csv"));
                    if (Files.exists(expected)) {
                        Path copy = folder.resolve(cells[1]);
                        duck.copy("FROM read_csv('" + expected + "', all_varchar = true, header = true)", copy, "");
                        assertEquals(
                                duck.read(copy, open(copy).fields(Work.UNLIMITED))
                                        .toString(),
                                rows.toString());
                    }
                    assertSameValues(file);
                }));
    }

    @Test
    void readsTheVariantsThatDuckDbShreds() throws SQLException {
        for (String value : List.of(
                "CASE i % 3 WHEN 0 THEN i::VARIANT WHEN 1 THEN ('é\"' || i)::VARIANT ELSE [i, NULL]::VARIANT END",
                "{'t': make_timestamp(i), 'd': (i / 4)::DECIMAL(20, 2), 'l': [{'x': i / 8}], 'b': i > 9}::VARIANT",
                "json_object('k' || i % 7, i, 'a', CASE WHEN i % 5 > 0 THEN [i] END, 'z', 'x')::VARIANT",
                "CASE WHEN i % 4 = 0 THEN md5(i::VARCHAR)::UUID::VARIANT ELSE (DATE '2020-01-01' + i::INT)::VARIANT END")) {
            Path file = folder.resolve(value.length() + ".parquet");
            duck.copy("SELECT CASE WHEN i % 11 > 0 THEN " + value + " END AS v FROM range(200) t(i)", file, "");
            Path json = folder.resolve("json" + file.getFileName());
            duck.copy("SELECT CASE WHEN v IS NOT NULL THEN v::JSON::VARCHAR END FROM '" + file + "'", json, "");
            assertEquals(TableRows.read(open(json)), TableRows.read(open(file)), value);
        }
    }

    @Test
    void splitStreamsEqualTheirPlainTwins() throws IOException {
        assumeTrue(Files.isDirectory(SAMPLES));
        Path file = SAMPLES.resolve("byte_stream_split_extended.gzip.parquet");
        List<List<Object>> ours = TableRows.read(open(file));
        List<Group> theirs = ParquetJava.read(file);
        assertEquals(theirs.size(), ours.size());
        for (int row = 0; row < ours.size(); row++) {
            List<Object> values = ours.get(row);
            for (int column = 0; column < values.size(); column += 2) {
                assertEquals(values.get(column), values.get(column + 1));
            }
            Group expected = theirs.get(row);
            assertEquals(
                    List.of(
                            expected.getFloat(3, 0),
                            expected.getDouble(5, 0),
                            expected.getInteger(7, 0),
                            expected.getLong(9, 0),
                            new Bytes(expected.getBinary(11, 0).getBytes())),
                    List.of(values.get(3), values.get(5), values.get(7), values.get(9), values.get(11)));
        }
    }

    @Test
    void undoesTheOverflowInSparksFarTimestamps() throws SQLException {
        assumeTrue(Files.isDirectory(SAMPLES));
        Path file = SAMPLES.resolve("int96_from_spark.parquet");
        List<List<Object>> ours = TableRows.read(open(file));
        assertEquals(duck.read(file, open(file).fields(Work.UNLIMITED)).subList(0, 5), ours.subList(0, 5));
        assertEquals(List.of(LocalDateTime.of(290_000, 12, 30, 23, 0)), ours.get(5));
    }

    @Test
    void convertedTimestampsHaveTheZoneThatDuckDbLeavesOut() throws SQLException {
        assumeTrue(Files.isDirectory(SAMPLES));
        Path file = SAMPLES.resolve("nested_structs.rust.parquet");
        String theirs = duck.read(file, open(file).fields(Work.UNLIMITED)).toString();
        assertEquals(
                theirs.replaceAll("(\\d\\d:\\d\\d:\\d\\d)\"", "$1+00\""),
                TableRows.read(open(file)).toString());
    }

    @Test
    void aMapWithoutValuesHasNulls() throws IOException {
        assumeTrue(Files.isDirectory(SAMPLES));
        Path file = SAMPLES.resolve("map_no_value.parquet");
        List<List<Object>> expected = new ArrayList<>();
        for (Group row : ParquetJava.read(file)) {
            List<Integer> keys = IntStream.range(0, 3)
                    .mapToObj(i -> row.getGroup(1, 0).getGroup(0, i).getInteger(0, 0))
                    .toList();
            String map = keys.stream().map(key -> "\"" + key + "\":null").collect(Collectors.joining(",", "{", "}"));
            expected.add(List.of(map, map, keys.toString().replace(" ", "")));
        }
        assertEquals(expected, TableRows.read(open(file)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ", COMPRESSION snappy",
                ", COMPRESSION brotli",
                ", COMPRESSION zstd, PARQUET_VERSION v2",
                ", COMPRESSION lz4, PARQUET_VERSION v2, DICTIONARY_SIZE_LIMIT 0"
            })
    void readsEveryTypeThatDuckDbWrites(String options) throws SQLException {
        Path file = folder.resolve("types.parquet");
        duck.copy(ALL_TYPES, file, options);
        assertSameValues(file);
        assertEquals(
                "b BOOLEAN, i8 TINYINT, i16 SMALLINT, i32 INTEGER, i64 BIGINT, u8 SMALLINT, u16 INTEGER, u32 BIGINT,"
                        + " u64 DECIMAL(20,0), f REAL, d DOUBLE, d9 DECIMAL(9,2), d18 DECIMAL(18,6), d38 DECIMAL(38,10),"
                        + " s VARCHAR, coded VARCHAR, e VARCHAR, bin VARBINARY, id VARCHAR, day DATE, t TIME,"
                        + " us TIMESTAMP, ms TIMESTAMP, ns TIMESTAMP, zoned TIMESTAMP WITH TIME ZONE, list VARCHAR,"
                        + " struct VARCHAR, map VARCHAR",
                String.join(", ", TableRows.describe(open(file))));
    }

    @Test
    void duckDbAndParquetJavaReadWhatTheWriterWrites() throws SQLException, IOException {
        Path source = folder.resolve("source.parquet");
        duck.copy(ALL_TYPES, source, "");
        Table table = open(source);
        List<Column> columns = table.load(TableRows.allColumns(table), Work.UNLIMITED);
        Path copy = folder.resolve("copy.parquet");
        ParquetWriter.write(
                copy, table.fields(Work.UNLIMITED).stream().map(Field::name).toList(), columns, Work.UNLIMITED);
        assertEquals(TableRows.describe(table), TableRows.describe(open(copy)));
        assertEquals(TableRows.of(columns), TableRows.read(open(copy)));
        assertSameValues(copy);
        assertEquals("é299", ParquetJava.read(copy).get(299).getString("s", 0));
    }

    @Test
    void theWriterSplitsRowsIntoGroupsAndWritesEmptyTables() throws SQLException {
        for (int size : new int[] {0, 300_000}) {
            int[] values = IntStream.range(0, size).toArray();
            Path file = folder.resolve(size + ".parquet");
            ParquetWriter.write(
                    file, List.of("a"), List.of(new Column.Ints(SqlType.BIGINT, values, null)), Work.UNLIMITED);
            Path echo = folder.resolve("echo.parquet");
            duck.copy("SELECT a::INTEGER FROM '" + file + "'", echo, "");
            assertArrayEquals(
                    values,
                    ((Column.Ints) open(echo)
                                    .load(new int[] {0}, Work.UNLIMITED)
                                    .get(0))
                            .values());
        }
    }

    @Test
    void theWriterNeverOverwritesAndLeavesNothingAfterAFailure() throws IOException {
        List<Column> columns = List.of(Columns.constant(SqlType.NULL, null, 3, Work.UNLIMITED));
        Path file = Files.writeString(folder.resolve("mine.parquet"), "mine");
        assertFails(
                SqlState.UNREADABLE_FILE,
                () -> ParquetWriter.write(file, List.of("a"), columns, Work.UNLIMITED),
                "exists");
        assertEquals("mine", Files.readString(file));
        Budget cancelled = new Budget() {
            @Override
            public void checkpoint() {
                throw new Failure(SqlState.CANCELLED, "Cancelled");
            }
        };
        Path other = folder.resolve("other.parquet");
        assertFails(SqlState.CANCELLED, () -> ParquetWriter.write(other, List.of("a"), columns, cancelled));
        assertFalse(Files.exists(other));
    }
}
