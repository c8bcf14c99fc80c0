package dev.leastwise.driver.catalog;

import static dev.leastwise.driver.catalog.DeltaWriter.PROTOCOL;
import static dev.leastwise.driver.catalog.DeltaWriter.add;
import static dev.leastwise.driver.catalog.DeltaWriter.checkpoint;
import static dev.leastwise.driver.catalog.DeltaWriter.features;
import static dev.leastwise.driver.catalog.DeltaWriter.lines;
import static dev.leastwise.driver.catalog.DeltaWriter.metadata;
import static dev.leastwise.driver.catalog.DeltaWriter.remove;
import static dev.leastwise.driver.catalog.DeltaWriter.withVector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.TableRows;
import dev.leastwise.driver.type.SqlType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DeltaTableTest extends FolderFixture {
    private static final String IDS = metadata("", "", "id long");
    private static final String ALL = "SELECT * FROM t";

    private DeltaWriter log;

    @BeforeEach
    void writeFiles() throws IOException {
        log = new DeltaWriter(root.resolve("t"));
        for (long id = 1; id <= 4; id++) {
            parquet("t/" + id + ".parquet", "id", SqlType.BIGINT, id);
        }
    }

    private void assertRefused(String... words) {
        assertRefused(SqlState.UNREADABLE_FILE, root, ALL, words);
        assertRefused(SqlState.UNREADABLE_FILE, root.resolve("t"), ALL, "the Delta table t", "rawFiles=true");
    }

    @Test
    void eachStatementSeesTheLatestCommit() throws IOException, SQLException {
        try (Connection above = DriverManager.getConnection("jdbc:leastwise:" + root);
                Connection itself = DriverManager.getConnection("jdbc:leastwise:" + root.resolve("t"))) {
            log.commit(PROTOCOL, IDS, "{'commitInfo':{'anything':[1.5e3,null]}}", "{'futureAction':7}");
            assertEquals("0|null", query(above, "SELECT COUNT(*), MAX(filename) FROM t"));
            assertEquals("", query(itself, ALL));
            SplittableRandom random = new SplittableRandom(1);
            Set<Integer> live = new TreeSet<>();
            for (int commit = 0; commit < 12; commit++) {
                int id = 1 + random.nextInt(4);
                log.commit(live.remove(id) || !live.add(id) ? remove(id + ".parquet") : add(id + ".parquet"));
                String expected = live.stream().map(String::valueOf).collect(Collectors.joining("; "));
                assertEquals(expected, query(above, ALL));
                assertEquals(expected, query(itself, "SELECT id FROM t ORDER BY id"));
            }
        }
        assertSame(table("t").identity(), table("t").identity());
    }

    @Test
    void startsFromTheLastCompleteCheckpointOfAnyKind() throws IOException, SQLException {
        Path first = log.commit(PROTOCOL, IDS, add("1.parquet"), add("4.parquet"));
        Path second = log.commit(remove("4.parquet"), add("2.parquet"));
        log.commit(remove("1.parquet"), add("3.parquet"));
        Files.delete(first);
        assertRefused("lacks version 0");
        String[] state = {PROTOCOL, IDS, add("1.parquet"), add("2.parquet"), remove("4.parquet")};
        Path single = checkpoint(log.file(1, "checkpoint.parquet"), state);
        Files.delete(second);
        checkpoint(log.file(2, "checkpoint.0000000001.0000000002.parquet"), PROTOCOL, add("3.parquet"));
        assertEquals("2; 3", query(root, ALL));
        Files.delete(single);
        assertRefused("lacks version 0");
        checkpoint(log.file(2, "checkpoint.0000000002.0000000002.parquet"), IDS, add("2.parquet"));
        assertEquals("2; 3", query(root, ALL));

        log.commit(features("v2Checkpoint"), add("4.parquet"));
        String sidecar = "{'sidecar':{'path':'a%20b.parquet'}}";
        lines(log.file(3, "checkpoint.80a083e8-7026.json"), features("v2Checkpoint"), IDS, sidecar);
        assertRefused("sidecar a b.parquet");
        checkpoint(place("t/_delta_log/_sidecars/a b.parquet"), add("2.parquet"), add("3.parquet"), add("4.parquet"));
        assertEquals("2; 3; 4", query(root, ALL));
        Files.delete(log.commit(add("1.parquet")));
        checkpoint(
                log.file(4, "checkpoint.3a0d65cd-4056.parquet"),
                features("v2Checkpoint"),
                IDS,
                sidecar,
                add("1.parquet"));
        log.commit(remove("3.parquet"));
        assertEquals("1; 2; 4", query(root, ALL));
    }

    @Test
    void columnsAndPartitionValuesComeFromTheLog() throws IOException, SQLException {
        parquet(
                "t/n=7/a b%3A+.parquet",
                "ID", SqlType.INTEGER, 9L, "_change_type", SqlType.VARCHAR, "x", "n", SqlType.BIGINT, 0L);
        String[] columns = {
            "n short",
            "id long",
            "s string",
            "d date",
            "m decimal(4,2)",
            "at timestamp",
            "b boolean",
            "late double",
            "gone void"
        };
        log.commit(
                PROTOCOL,
                metadata("'n','s','d','m','at','b'", "", columns),
                add(
                        "n=7/a%20b%253A+.parquet",
                        "'n':'8','s':'007','d':'2024-02-29','m':'1.5','at':'2024-01-01T10:00:00.000001Z','b':'true'"),
                add(
                        root.toRealPath().resolve("t/1.parquet").toUri().toString(),
                        "'n':null,'s':'','d':'','m':null,'at':null,'b':null"));
        assertEquals(
                List.of(
                        "n SMALLINT",
                        "id BIGINT",
                        "s VARCHAR",
                        "d DATE",
                        "m DECIMAL(4,2)",
                        "at TIMESTAMP WITH TIME ZONE",
                        "b BOOLEAN",
                        "late DOUBLE"),
                TableRows.describe(table("t")));
        assertEquals(
                "null|1|null|null|null|null|null|null|t/1.parquet;"
                        + " 8|9|007|2024-02-29|1.50|2024-01-01T10:00:00.000001Z|true|null|t/n=7/a b%3A+.parquet",
                TableRows.text(table("t").withFileName()));
        assertEquals("007", query(root, "SELECT MAX(s) FROM t"));
        log.commit(
                remove("1.parquet"),
                add("2.parquet", "'n':'1','s':'','d':'','m':'0','at':'2024-01-01 10:00:00','b':''"));
        assertTrue(
                query(root, "SELECT n FROM t").startsWith("1; 8; t, column at: the log gives times without the zone"));
        log.commit(add("2.parquet", "'n':'1','s':'','d':'','m':'100','at':'','b':''"));
        assertRefused("gives m the value '100'");
    }

    @Test
    void aUrlMayNameTheTableOrAFolderInIt() throws IOException, SQLException {
        for (String path : List.of("y=1/m=1/5", "y=1/m=1/6", "y=1/m=2/7", "y=2/m=1/8")) {
            parquet("t/" + path + ".parquet", "id", SqlType.BIGINT, Long.valueOf(path.substring(8)));
        }
        write("t/lookup.csv", "a/1");
        log.commit(
                PROTOCOL,
                metadata("'y','m'", "", "id long", "y integer", "m integer"),
                add("y=1/m=1/5.parquet", "'y':'1','m':'1'"),
                add("y=1/m=2/7.parquet", "'y':'1','m':'2'"));
        Path table = root.resolve("t");
        assertEquals("lookup; t", query(table, "SHOW TABLES"));
        assertEquals("5|1|1|y=1/m=1/5.parquet", query(table, "SELECT *, filename FROM T WHERE m = 1"));
        assertEquals("5|1; 7|2", query(table, "SELECT * FROM \"y=1\""));
        assertEquals("1", query(table, "SELECT * FROM lookup"));
        assertRefused(SqlState.UNREADABLE_FILE, table, "SELECT * FROM \"1\"", "1.parquet holds none of its live rows");
        assertEquals("y=1", query(table.resolve("y=1"), "SHOW TABLES"));
        assertEquals("5|1; 7|2", query(table.resolve("y=1"), "SELECT * FROM \"y=1\""));
        assertEquals("5", query(table.resolve("y=1"), "SELECT * FROM \"m=1\""));
        Path leaf = Files.createSymbolicLink(place("link"), table.resolve("y=1/m=1"));
        assertEquals("5|5.parquet", query(leaf, "SELECT *, filename FROM \"5\""));
        assertRefused(SqlState.UNREADABLE_FILE, leaf, "SELECT * FROM \"6\"", "the Delta table t", "y=1/m=1/6.parquet");
        assertEquals("6", query(leaf + "?rawFiles=true", "SELECT * FROM \"6\""));
        assertEquals("6", query(leaf.resolve("6.parquet"), "SELECT * FROM \"6\""));
    }

    @Test
    void aTableWithinAPlainFolderGivesItsLiveRows() throws IOException, SQLException {
        parquet("lake/k=1/dead.parquet", "id", SqlType.BIGINT, 5L);
        parquet("lake/k=1/live.parquet", "id", SqlType.BIGINT, 6L);
        write("lake/k=2/a.csv", "id/7");
        new DeltaWriter(root.resolve("lake/k=1")).commit(PROTOCOL, IDS, add("live.parquet"));
        assertEquals("6|1; 7|2", query(root, "SELECT * FROM lake"));
    }

    @Test
    void followsColumnMappingByName() throws IOException, SQLException {
        parquet("t/x/a.parquet", "col-1", SqlType.INTEGER, 1L, "dropped", SqlType.BIGINT, 2L);
        String byName = "'delta.columnMapping.mode':'name'";
        log.commit(
                features("columnMapping", "typeWidening"),
                metadata("'k'", byName, "renamed long col-1", "dropped long col-3", "k string col-4"),
                add("x/a.parquet", "'col-4':'v'"));
        assertEquals("1|null|v", query(root, "SELECT renamed, dropped, k FROM t"));
        log.commit(metadata("", byName, "s {'type':'struct','fields':[{'name':'a','type':'long'}]} col-1"));
        assertRefused("column mapping", "struct s");
        log.commit(metadata("", "'delta.columnMapping.mode':'id'", "renamed long col-1"));
        assertRefused("column mapping by id");
    }

    @Test
    void refusesDeletionVectorsOnlyWhileALiveFileHasOne() throws IOException, SQLException {
        log.commit(features("deletionVectors"), IDS, add("1.parquet"), add("2.parquet"));
        assertEquals("1; 2", query(root, ALL));
        log.commit(withVector(add("1.parquet"), "a"), remove("1.parquet"));
        assertRefused("deletion vectors");
        checkpoint(
                log.file(1, "checkpoint.parquet"),
                features("deletionVectors"),
                IDS,
                withVector(add("1.parquet"), "a"),
                add("2.parquet"));
        assertRefused("deletion vectors");
        log.commit(withVector(remove("1.parquet"), "a"), add("3.parquet"));
        assertEquals("2; 3", query(root, ALL));
    }

    @Test
    void refusesWhatItCannotProve() throws IOException {
        assertRefused("no commit");
        Map<String, String> faults = Map.of(
                features("catalogManaged"),
                "the feature catalogManaged",
                "{'protocol':{'minReaderVersion':4}}",
                "version 4",
                add("9.parquet"),
                "lists 9.parquet, which is not there",
                add("../secret.parquet"),
                "outside its folder",
                add("s3://bucket/t/1.parquet"),
                "outside its folder",
                "{'add':{'path':'2.parq",
                "line 4, the line is not valid JSON",
                "{'remove':{}}",
                "path is missing",
                "[".repeat(100_000),
                "nested too deeply",
                metadata("'id'", "", "id long", "x long"),
                "no value for the partition column id",
                metadata("", "", "other long"),
                "none of the columns");
        for (Map.Entry<String, String> fault : faults.entrySet()) {
            lines(log.file(0, "json"), PROTOCOL, IDS, add("1.parquet"), fault.getKey());
            assertRefused(fault.getValue());
        }
        log.commit(PROTOCOL, IDS, add("1.parquet"));
        lines(log.file(1, "crc"), "{}");
        assertRefused("lacks version 1");
        log.commit();
        assertRefused("1.json is empty");
    }

    @Test
    void aLargeLogCountsAgainstTheMemoryLimit() throws IOException, SQLException {
        log.commit(PROTOCOL, IDS, add("1.parquet"), "{'commitInfo':{'note':'" + "x".repeat(500_000) + "'}}");
        assertRefused(SqlState.OUT_OF_MEMORY, root + "?memoryLimit=1m", ALL);
        assertEquals("1", query(root, ALL));
    }

    @Test
    void rawFilesIgnoresTheLog() throws IOException, SQLException {
        log.commit(PROTOCOL, IDS, add("1.parquet"));
        String raw = "1; 2; 3; 4; t/_delta_log is not consulted";
        assertTrue(query(root + "?rawFiles=true", ALL).startsWith(raw));
        assertEquals("1; 2; 3; 4", query(root.resolve("t") + "?rawFiles=true", "SHOW TABLES"));
        assertTrue(query(root.resolve("t") + "?rawFiles=true", ALL).startsWith("1; 2; 3; 4; _delta_log"));
        write("leastwise.properties", "rawFiles=true");
        assertTrue(query(root, ALL).startsWith(raw));
        assertEquals("1", query(root + "?rawFiles=false", ALL));
        write("leastwise.properties", "T.rawFiles=false");
        assertEquals("1", query(root + "?rawFiles=true", ALL));
        write("leastwise.properties", "t.rawFiles=yes");
        assertRefused(SqlState.CANNOT_CONNECT, root + "?rawFiles=1", ALL, "true or false");
        TableRows.assertFails(SqlState.BAD_ARGUMENT, this::catalog, "line 1", "true or false");
    }
}
