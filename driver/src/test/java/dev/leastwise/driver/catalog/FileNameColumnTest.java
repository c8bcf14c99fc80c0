package dev.leastwise.driver.catalog;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.TableRows;
import dev.leastwise.driver.type.SqlType;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FileNameColumnTest extends FolderFixture {
    @BeforeEach
    void writeTables() {
        write("t/ash.csv", "id,v/1,5/2,6");
        parquet("t/k=1/elm.parquet", "id", SqlType.BIGINT, 3L, "v", SqlType.BIGINT, 7L);
        write("one.csv", "id,w/1,8");
        write("real.csv", "id,FileName/1,t%ash.csv/3,x");
    }

    private String query(String sql) throws SQLException {
        return query(root, sql);
    }

    @Test
    void givesThePathFromTheConnectionsFolder() throws SQLException {
        assertEquals("t/ash.csv|5; t/ash.csv|6; t/k=1/elm.parquet|7", query("SELECT filename, v FROM t"));
        assertEquals("7", query("SELECT v FROM t WHERE t.FILENAME LIKE '%elm.parquet'"));
        assertEquals(
                "t/ash.csv|2; t/k=1/elm.parquet|1", query("SELECT filename, COUNT(*) FROM t GROUP BY 1 ORDER BY 1"));
        assertEquals("one.csv|1|8", query("SELECT \"FileName\", * FROM one"));
        assertEquals("t/ash.csv|one.csv", query("SELECT t.filename, one.filename FROM t JOIN one USING (id)"));
        assertEquals("k=1/elm.parquet", query(root.resolve("t"), "SELECT filename FROM \"k=1\""));
        assertEquals("elm.parquet", query(root.resolve("t/k=1/elm.parquet"), "SELECT filename FROM elm"));
    }

    @Test
    void isLeftOutOfStarsJoinsAndListings() throws SQLException {
        assertEquals("1|8", query("SELECT one.* FROM one"));
        assertEquals("1|5|null|8", query("SELECT * FROM t NATURAL JOIN one"));
        assertEquals("1|t%ash.csv|8", query("SELECT * FROM real NATURAL JOIN one"));
        assertRefused(SqlState.UNKNOWN_COLUMN, root, "SELECT 1 FROM real JOIN one USING (filename)", "right side");
        assertRefused(SqlState.UNKNOWN_COLUMN, root, "SELECT filename FROM (SELECT * FROM one)");
        assertRefused(SqlState.AMBIGUOUS_NAME, root, "SELECT filename FROM t, one", "t.filename or one.filename");
        assertFalse(query("DESCRIBE t").contains("filename"));
        write("filename.csv", "id/1");
        assertFalse(query("DESCRIBE filename").contains("filename"));
        try (Connection connection = DriverManager.getConnection("jdbc:leastwise:" + root);
                ResultSet columns = connection.getMetaData().getColumns(null, null, "%", "filename")) {
            assertTrue(columns.next());
            assertEquals("real", columns.getString("TABLE_NAME"));
            assertFalse(columns.next());
        }
    }

    @Test
    void givesWayToAnythingElseOfItsName() throws SQLException {
        assertEquals("t%ash.csv", query("SELECT filename FROM one JOIN real USING (id)"));
        assertEquals("6", query("SELECT v AS filename FROM t WHERE filename = 6"));
        assertEquals("3", query("SELECT id FROM real WHERE EXISTS (SELECT 1 FROM t WHERE filename = 'x')"));
        assertEquals(
                "T/ASH.CSV", query("SELECT DISTINCT upper(filename) AS filename FROM t WHERE filename LIKE '%.csv'"));
        write("t/z.csv", "id,filename/4,own");
        assertEquals("null; null; null; own", query("SELECT filename FROM t"));
    }

    @Test
    void isLoadedAndStreamedAlikeAndSharesTheOtherColumns() {
        assertEquals(
                "1|5|null|t/ash.csv; 2|6|null|t/ash.csv; 3|7|1|t/k=1/elm.parquet",
                TableRows.text(table("t").withFileName()));
        assertEquals("1|8|one.csv", TableRows.text(table("one").withFileName()));
        assertSame(table("one").identity(), table("one").withFileName().identity());
    }
}
