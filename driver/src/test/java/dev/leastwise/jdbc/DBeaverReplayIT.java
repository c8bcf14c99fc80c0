package dev.leastwise.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Replays the calls and the SQL of DBeaver Community 24.2's generic driver against the built jar. As in DBeaver, the
 * jar has a class loader of its own, which is not the thread's.
 */
class DBeaverReplayIT {
    private static final int PAGE = 200;

    private static final String JOIN =
            "SELECT LEAST(a.skill, b.skill) AS score, a.id AS one, b.id AS other, a.shift FROM workers a JOIN workers b ON a.shift = b.shift";

    @TempDir
    static Path folder;

    private static URLClassLoader loader;
    private static Connection connection;
    private static Connection duckDb;

    @BeforeAll
    static void connect() throws Exception {
        String url = Fixtures.folder(folder);
        duckDb = DriverManager.getConnection("jdbc:duckdb:");
        try (Statement statement = duckDb.createStatement()) {
            statement.execute("CREATE TABLE workers AS FROM '" + folder.resolve("workers.csv") + "'");
            statement.execute("CREATE VIEW staff AS FROM workers");
            statement.execute("COPY workers TO '" + folder.resolve("staff.parquet") + "'");
        }
        loader = new URLClassLoader(
                new URL[] {Path.of("target", "leastwise.jar").toUri().toURL()}, ClassLoader.getPlatformClassLoader());
        Driver driver = loader.loadClass("dev.leastwise.jdbc.LeastwiseDriver")
                .asSubclass(Driver.class)
                .getConstructor()
                .newInstance();
        assertSame(loader, driver.getClass().getClassLoader());
        assertTrue(driver.getPropertyInfo(url, new Properties()).length > 0);
        assertTrue(driver.acceptsURL(url));
        connection = driver.connect(url, new Properties());
        connection.setReadOnly(true);
        connection.setAutoCommit(true);
    }

    @AfterAll
    static void disconnect() throws Exception {
        connection.close();
        loader.close();
        duckDb.close();
    }

    @Test
    void readsTheDialect() throws Exception {
        assertTrue(connection.getAutoCommit() && connection.isValid(10_000));
        assertNull(connection.getCatalog());
        assertNull(connection.getSchema());
        DatabaseMetaData metaData = connection.getMetaData();
        for (var method : DatabaseMetaData.class.getDeclaredMethods()) {
            if (method.getParameterCount() == 0) {
                assertNotNull(method.invoke(metaData), method.getName());
            }
        }
        assertEquals("\"", metaData.getIdentifierQuoteString());
        assertTrue(metaData.supportsSubqueriesInExists(), "or DBeaver rewrites joins wrongly to count and group them");
    }

    @Test
    void buildsTheNavigatorTree() throws SQLException {
        DatabaseMetaData metaData = connection.getMetaData();
        assertEquals(
                List.of("numbers", "staff", "workers"),
                Fixtures.column(metaData.getTables(null, null, "%", null), "TABLE_NAME"));
        assertEquals(
                11,
                Fixtures.column(metaData.getColumns(null, null, "%", "%"), "COLUMN_NAME")
                        .size());
        for (ResultSet empty : List.of(
                metaData.getCatalogs(),
                metaData.getSchemas(null, "%"),
                metaData.getPrimaryKeys(null, null, "%"),
                metaData.getImportedKeys(null, null, "staff"),
                metaData.getExportedKeys(null, null, "staff"),
                metaData.getIndexInfo(null, null, "staff", false, true),
                metaData.getFunctions(null, null, "%"),
                metaData.getProcedures(null, null, "%"),
                metaData.getTables(null, null, "DBEAVERFAKETABLENAMEFORPING", null))) {
            assertFalse(empty.next());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELECT * FROM staff
            SELECT * FROM workers WHERE skill > 3 ORDER BY shift DESC,id
            SELECT * FROM staff WHERE (shift IN (1,2)) AND (name IS NULL OR name IN ('worker 1','worker 3'))
            SELECT COUNT(*) FROM staff WHERE hired = '2020-01-03'
            $Q ORDER BY LEAST(a.skill, b.skill), other DESC, 2
            $Q WHERE (a.id < 9) AND b.skill = 5 ORDER BY score DESC, one, other
            SELECT * FROM (~$Q ORDER BY score DESC, one, other~) z_q WHERE score = 5
            SELECT * FROM (~$Q ORDER BY score~) z_q WHERE score > 5 ORDER BY z_q.one DESC,z_q.other
            SELECT COUNT(*) FROM ($Q~) dbvrcnt
            SELECT COUNT(*) FROM ($Q LIMIT 250 OFFSET 1000~) dbvrcnt
            $Q ORDER BY score DESC, one, other LIMIT 500 OFFSET 600
            SELECT DISTINCT skill FROM workers ORDER BY 1
            SELECT skill > 2, count(*) FROM staff GROUP BY skill > 2 ORDER BY 2 DESC
            SELECT COUNT(DISTINCT skill) FROM staff
            SELECT score, COUNT(*) as count_ FROM (~$Q~) src GROUP BY score HAVING count_ > 1 ORDER BY 1
            """)
    void showsWhatDuckDbWould(String shape) throws SQLException {
        String sql = shape.replace("$Q", JOIN).replace('~', '\n');
        try (Statement oracle = duckDb.createStatement()) {
            List<List<String>> expected = grid(oracle.executeQuery(sql));
            assertEquals(expected.subList(0, Math.min(PAGE, expected.size())), page(sql, 0, false));
        }
    }

    @Test
    void fetchesTheNextPageInBothWays() throws SQLException {
        List<List<String>> expected = Fixtures.pairs().stream()
                .map(pair -> pair.stream().map(String::valueOf).toList())
                .toList();
        for (int shown = 0; shown <= expected.size(); shown += PAGE) {
            List<List<String>> next = expected.subList(shown, Math.min(shown + PAGE, expected.size()));
            assertEquals(next, page(Fixtures.PAIRS, shown, false));
            assertEquals(next, page(Fixtures.PAIRS, shown, true));
        }
    }

    @Test
    void reachesAFarRowByOffset() throws SQLException {
        List<List<String>> page = page(Fixtures.TRILLION + " LIMIT 2 OFFSET " + (900L * 900 * 900 * 900 - 1), 0, false);
        assertEquals(List.of(List.of("100"), List.of("99")), page);
        assertEquals(
                List.of(List.of("1000000000000")),
                page("SELECT COUNT(*) FROM (" + Fixtures.TRILLION + "\n) dbvrcnt", 0, false));
        assertTrue(page("EXPLAIN " + Fixtures.TRILLION, 0, false).contains(List.of("access", "direct")));
    }

    @Test
    void offersValuesForAFilter() throws SQLException {
        try (PreparedStatement values =
                connection.prepareStatement("SELECT DISTINCT name FROM staff WHERE name LIKE ? ORDER BY 1")) {
            values.setMaxRows(1000);
            values.setString(1, "%r 6%");
            assertEquals(List.of("worker 6", "worker 60"), Fixtures.column(values.executeQuery(), "name"));
        }
    }

    private static List<List<String>> page(String sql, int shown, boolean scroll) throws SQLException {
        int type = scroll ? ResultSet.TYPE_SCROLL_INSENSITIVE : ResultSet.TYPE_FORWARD_ONLY;
        try (Statement statement = connection.createStatement(type, ResultSet.CONCUR_READ_ONLY)) {
            statement.setMaxRows(shown + PAGE);
            assertTrue(statement.execute(sql));
            ResultSet rows = statement.getResultSet();
            bindColumns(rows.getMetaData());
            if (!scroll || !rows.absolute(shown)) {
                for (int skipped = 0; skipped < shown; skipped++) {
                    rows.next();
                }
            }
            List<List<String>> grid = grid(rows);
            statement.getWarnings();
            return grid;
        }
    }

    /** DBeaver looks each column up in its table, and lets a type's name override its code. */
    private static void bindColumns(ResultSetMetaData columns) throws SQLException {
        DatabaseMetaData metaData = connection.getMetaData();
        List<String> names = Fixtures.column(metaData.getTypeInfo(), "TYPE_NAME");
        List<String> codes = Fixtures.column(metaData.getTypeInfo(), "DATA_TYPE");
        for (int i = 1; i <= columns.getColumnCount(); i++) {
            assertFalse(columns.getColumnLabel(i).isEmpty() || columns.isWritable(i) || columns.isAutoIncrement(i));
            assertEquals("", columns.getCatalogName(i) + columns.getSchemaName(i));
            assertEquals(
                    String.valueOf(columns.getColumnType(i)), codes.get(names.indexOf(columns.getColumnTypeName(i))));
            if (!columns.getTableName(i).isEmpty()) {
                assertTrue(Fixtures.column(metaData.getColumns(null, null, columns.getTableName(i), "%"), "COLUMN_NAME")
                        .contains(columns.getColumnName(i)));
            }
        }
    }

    private static List<List<String>> grid(ResultSet rows) throws SQLException {
        List<List<String>> grid = new ArrayList<>();
        while (rows.next()) {
            List<String> row = new ArrayList<>();
            for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                row.add(String.valueOf(cell(rows, i)));
            }
            grid.add(row);
        }
        return grid;
    }

    private static Object cell(ResultSet rows, int column) throws SQLException {
        return switch (rows.getMetaData().getColumnType(column)) {
            case Types.INTEGER -> rows.getLong(column);
            case Types.DOUBLE -> rows.getDouble(column);
            case Types.DATE -> rows.getDate(column);
            case Types.BOOLEAN -> rows.getBoolean(column);
            default -> rows.getObject(column);
        };
    }
}
