package dev.leastwise.driver.catalog;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.type.SqlType;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class IcebergAndHudiTest extends FolderFixture {
    private static final String ALL = "SELECT * FROM t";
    private static final String ID = "{'id':1,'name':'id','type':'long'}";
    private static final String CITY = "{'id':2,'name':'the city','type':'string'}";
    private static final String TWO_ROWS = "'total-records':'2','total-data-files':'2','total-delete-files':'0'";

    private int version = 8;

    /** Takes the fields of each schema, the current one last. */
    static String icebergMetadata(String summary, String... schemas) {
        StringJoiner all = new StringJoiner(",");
        for (int id = 0; id < schemas.length; id++) {
            all.add("{'schema-id':" + id + ",'fields':[" + schemas[id] + "]}");
        }
        return "{'format-version':2,'current-schema-id':" + (schemas.length - 1) + ",'schemas':[" + all
                + "],'current-snapshot-id':7,'snapshots':[{'snapshot-id':7,'summary':{" + summary
                + "}},{'snapshot-id':8,'summary':{'total-records':'99'}}]}";
    }

    private Path iceberg(String summary, String... schemas) throws IOException {
        return DeltaWriter.lines(
                place("t/metadata/v" + ++version + ".metadata.json"), icebergMetadata(summary, schemas));
    }

    private void icebergFiles() {
        parquet("t/data/the+city=a+b/1.parquet", "id", SqlType.INTEGER, 1L, "the_x20city", SqlType.VARCHAR, "a b");
        parquet("t/data/the+city=null/2.parquet", "id", SqlType.BIGINT, 2L);
    }

    private void assertRefused(String... words) {
        assertRefused(SqlState.UNREADABLE_FILE, root, ALL, words);
        assertRefused(SqlState.UNREADABLE_FILE, root.resolve("t"), ALL, " table t: ", "rawFiles=true");
    }

    @Test
    void icebergOpensWhereItsSnapshotCountsJustTheFiles() throws IOException, SQLException {
        icebergFiles();
        iceberg("'total-records':'1'", ID + "," + CITY);
        assertRefused("the Iceberg table t", "counts 1 rows and its folder has 2");
        iceberg(TWO_ROWS, ID + "," + CITY);
        assertEquals("1|a b; 2|null", query(root, "SELECT id, \"the city\" FROM t"));
        assertEquals("t", query(root.resolve("t"), "SHOW TABLES"));
        assertEquals("1|a b; 2|null", query(root.resolve("t"), "SELECT * FROM data"));
        assertEquals("2|null", query(root.resolve("t/data"), "SELECT * FROM \"the+city=null\""));
        parquet("t/data/orphan.parquet", "id", SqlType.BIGINT, 3L);
        assertRefused("counts 2 data files and its folder has 3");
        assertRefused(SqlState.UNREADABLE_FILE, root.resolve("t/data"), "SELECT * FROM orphan", "Iceberg");
        assertTrue(
                query(root + "?rawFiles=true", "SELECT COUNT(*) FROM t").startsWith("3; t/metadata is not consulted"));
        try (OutputStream gzip =
                new GZIPOutputStream(Files.newOutputStream(place("t/metadata/00011-a.gz.metadata.json")))) {
            gzip.write(icebergMetadata("'total-records':'0'", ID)
                    .replace('\'', '"')
                    .getBytes(StandardCharsets.UTF_8));
        }
        assertEquals("0", query(root, "SELECT COUNT(id) FROM t"));
    }

    @Test
    void icebergIsRefusedWhereTheCountsProveNothing() throws IOException {
        icebergFiles();
        write("t/metadata/snap-1-1-a.avro", "x");
        assertRefused("no numbered file of metadata");
        iceberg(TWO_ROWS + ",'total-equality-deletes':'1'", ID + "," + CITY);
        assertRefused("delete files");
        iceberg(TWO_ROWS + ",'total-files-size':'5'", ID + "," + CITY);
        assertRefused("counts 5 bytes");
        iceberg("", ID + "," + CITY);
        assertRefused("does not count the rows");
        Files.copy(iceberg(TWO_ROWS, ID + "," + CITY), place("t/metadata/000" + version + "-a.metadata.json"));
        assertRefused("only its catalog knows");
        iceberg(TWO_ROWS, ID + "," + CITY);
        write("t/data/a-deletes.puffin", "x");
        assertRefused("a-deletes.puffin");
    }

    @Test
    void icebergsColumnsAreFollowedWhileNamesStandForIds() throws IOException, SQLException {
        icebergFiles();
        String first = ID + "," + CITY;
        iceberg(TWO_ROWS, first, "{'id':3,'name':'new','type':'date'},{'id':1,'name':'key','type':'long'}");
        assertEquals("null|1|1; null|2|2", query(root, "SELECT *, key FROM t"));
        iceberg(TWO_ROWS, first, "{'id':3,'name':'id','type':'long'}");
        assertRefused("column id shares a name");
        iceberg(TWO_ROWS, ID);
        assertRefused("none of its schemas");
        iceberg(TWO_ROWS, ID + "," + CITY.replace("}", ",'initial-default':'x'}"));
        assertRefused("2.parquet leaves the column the city to a default");
        String struct = ",{'id':3,'name':'s','type':{'type':'struct','fields':[{'id':4,'name':'a','type':'int'}]}}";
        iceberg(TWO_ROWS, first + struct, first + struct.replace("'a'", "'b'"));
        assertRefused("inside its column s");
    }

    @Test
    void anyOtherFolderCalledMetadataIsPlain() throws SQLException {
        write("t/metadata/a.csv", "id/1");
        write("t/metadata/a.metadata.json", "{}");
        assertTrue(query(root, ALL).startsWith("1; Skipped"));
    }

    @Test
    void hudiGivesTheLatestCommittedFileOfEachGroup() throws IOException, SQLException {
        write("t/.hoodie/hoodie.properties", "hoodie.table.version=6");
        for (String instant : List.of(
                "200.commit", "300.commit.requested", "300.commit", "400.inflight", "500.replacecommit.requested")) {
            write("t/.hoodie/" + instant, "{}");
        }
        long id = 0;
        for (String file :
                List.of("a-0_0-1-2_200", "a-0_0-3-4_300", "a-0_0-5-6_400", "b-0_1-1-2_200", "c-0_0-1-2_500")) {
            parquet("t/k=1/" + file + ".parquet", "id", SqlType.BIGINT, ++id);
        }
        write("t/k=1/.a-0_300.log.1_0-3-4.cdc", "x");
        assertEquals("2|1; 4|1", query(root, ALL));
        assertEquals("2; 4", query(root.resolve("t/k=1"), "SELECT * FROM \"k=1\""));
        write("t/.hoodie/timeline/400_410.commit", "x");
        assertEquals("3|1; 4|1", query(root.resolve("t"), ALL));
        parquet("t/k=2/a-0_0-1-2_100.parquet", "id", SqlType.BIGINT, 9L);
        assertRefused("the Hudi table t", "whether t/k=2/a-0_0-1-2_100.parquet was committed");
        write("t/.hoodie/archived/.commits_.archive.1_1-0-1", "x");
        assertEquals("3|1; 4|1; 9|2", query(root, ALL));
        Map<String, String> faults = Map.of(
                "t/k=1/.a-0_300.log.1_0-3-4", "log files",
                "t/.hoodie/500.replacecommit", "replacecommit 500",
                "t/k=1/b-0_1-1-3_200.parquet", "written twice",
                "t/k=1/d-0_1-1-3_200.orc", "not one of its base files",
                "t/.hoodie/.schema/200.schemacommit", "mapped by id");
        for (Map.Entry<String, String> fault : faults.entrySet()) {
            Path written = write(fault.getKey(), "x");
            assertRefused(fault.getValue());
            Files.delete(written);
        }
    }
}
