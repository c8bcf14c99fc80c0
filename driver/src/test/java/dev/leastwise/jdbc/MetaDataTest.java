package dev.leastwise.jdbc;

import static dev.leastwise.jdbc.Fixtures.assertContains;
import static dev.leastwise.jdbc.Fixtures.column;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Method;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MetaDataTest extends FolderTest {
    private DatabaseMetaData metaData;

    @BeforeEach
    void describe() throws SQLException {
        metaData = connection.getMetaData();
    }

    private List<String> tables(String catalog, String schema, String pattern, String... types) throws SQLException {
        return column(metaData.getTables(catalog, schema, pattern, types.length == 0 ? null : types), "TABLE_NAME");
    }

    @Test
    void listsTablesByPattern() throws SQLException {
        assertEquals(List.of("numbers", "workers"), tables(null, null, null));
        assertEquals(List.of("numbers", "workers"), tables("", "%", "%", "VIEW", "TABLE"));
        assertEquals(List.of("workers"), tables(null, "", "W_RK%"));
        assertEquals(List.of(), tables("other", null, "%"));
        assertEquals(List.of(), tables(null, "public", "%"));
        assertEquals(List.of(), tables(null, null, "%", "VIEW"));
    }

    @Test
    void listsColumnsAsAQueryShowsThem() throws SQLException {
        ResultSetMetaData queried =
                statement.executeQuery("SELECT * FROM workers").getMetaData();
        ResultSet listed = metaData.getColumns(null, null, "workers", "%");
        for (int column = 1; column <= queried.getColumnCount(); column++) {
            assertTrue(listed.next());
            assertEquals(column, listed.getInt("ORDINAL_POSITION"));
            assertEquals(queried.getColumnName(column), listed.getString("COLUMN_NAME"));
            assertEquals(queried.getColumnType(column), listed.getInt("DATA_TYPE"));
            assertEquals(queried.getColumnTypeName(column), listed.getString("TYPE_NAME"));
            assertEquals(queried.getPrecision(column), listed.getInt("COLUMN_SIZE"));
        }
        assertFalse(listed.next());
        assertEquals(List.of("3", "4"), column(metaData.getColumns(null, null, "%", "s%"), "ORDINAL_POSITION"));
    }

    @Test
    void skipsAnUnreadableFileWithAWarning() throws Exception {
        Files.writeString(folder.resolve("broken.parquet"), "not Parquet");
        ResultSet columns = metaData.getColumns(null, null, "%", "n%");
        assertContains("broken.parquet", columns.getWarnings().getMessage());
        assertEquals(List.of("n", "name"), column(columns, "COLUMN_NAME"));
        assertEquals(List.of("broken", "numbers", "workers"), tables(null, null, "%"));
    }

    @Test
    void listsTypesInOrderUnderNamesThatCastKnows() throws SQLException {
        ResultSet types = metaData.getTypeInfo();
        int previous = Integer.MIN_VALUE;
        while (types.next()) {
            String name = types.getString("TYPE_NAME");
            ResultSetMetaData cast =
                    statement.executeQuery("SELECT CAST(NULL AS " + name + ")").getMetaData();
            assertEquals(name, cast.getColumnTypeName(1));
            assertEquals(types.getInt("DATA_TYPE"), cast.getColumnType(1));
            assertTrue(previous < cast.getColumnType(1));
            previous = cast.getColumnType(1);
        }
        assertEquals(Types.TIMESTAMP_WITH_TIMEZONE, previous);
    }

    @Test
    void answersEveryCall() throws Exception {
        for (Method method : DatabaseMetaData.class.getDeclaredMethods()) {
            assertNotNull(method.invoke(metaData, SurfaceTest.arguments(method)), method.getName());
        }
        assertContains("ABS", metaData.getNumericFunctions());
    }

    @Test
    void labelsItsListingsAsH2Does() throws Exception {
        try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
            for (Method method : DatabaseMetaData.class.getDeclaredMethods()) {
                if (method.getReturnType() == ResultSet.class) {
                    Object[] arguments = SurfaceTest.arguments(method);
                    List<String> theirs = labels((ResultSet) method.invoke(h2.getMetaData(), arguments));
                    List<String> ours = labels((ResultSet) method.invoke(metaData, arguments));
                    // H2 adds this to the standard columns of getClientInfoProperties.
                    theirs.remove("VALUE");
                    assertEquals(theirs, ours, method.getName());
                }
            }
        }
    }

    private static List<String> labels(ResultSet rows) throws SQLException {
        List<String> labels = new ArrayList<>();
        for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
            labels.add(rows.getMetaData().getColumnLabel(column));
        }
        return labels;
    }
}
