package dev.leastwise.driver.released;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLNonTransientException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransientException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What programs read from the driver: the properties of EXPLAIN, and the SQLStates with their classes. */
class ReleasedReportsTest {
    private static final List<String> PLAN =
            List.of("access", "acyclic", "free-connex", "bad path", "join tree", "jump");
    private static final List<String> MEASURES = List.of(
            "rows",
            "index bytes",
            "total bytes",
            "time to first row",
            "time to count",
            "time to middle row",
            "cache hits",
            "cache misses",
            "indexes built");

    @TempDir
    Path folder;

    private Connection connection;

    @BeforeEach
    void connect() throws IOException, SQLException {
        Files.writeString(folder.resolve("t.csv"), "k,j,x\n1,1,1\n1,2,2\n2,1,3\n2,2,4\n");
        Files.writeString(
                folder.resolve("many.csv"),
                IntStream.range(0, 1000).mapToObj(Integer::toString).collect(Collectors.joining("\n", "x\n", "\n")));
        Files.writeString(folder.resolve("binary.csv"), "PK\3\4\0\0\0\0");
        Files.writeString(folder.resolve("damaged.csv"), "a,b\n1,2\n3,4\n5,6,7\n8,9\n");
        connection = connect("");
    }

    private Connection connect(String suffix) throws SQLException {
        return DriverManager.getConnection("jdbc:leastwise:" + folder + suffix);
    }

    @AfterEach
    void close() throws SQLException {
        connection.close();
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            direct       | FROM t a JOIN t b USING (k) ORDER BY LEAST(a.x, b.x)
            selection    | FROM t a, t b, t c WHERE a.k = b.k AND b.j = c.j ORDER BY LEAST(a.x, c.x)
            scan         | FROM t a, t b, t c WHERE a.x + b.x > c.x
            materialized | FROM t a, t b ORDER BY a.x * b.x
            """)
    void explainKeepsItsColumnsAndItsProperties(String access, String sql) throws SQLException {
        List<String> expected = new ArrayList<>(PLAN);
        if (!access.equals("direct")) {
            expected.add("reason");
        }
        assertExplains(access, expected, "EXPLAIN " + sql);
        expected.addAll(MEASURES);
        assertExplains(access, expected, "EXPLAIN ANALYZE " + sql);
    }

    private void assertExplains(String access, List<String> expected, String sql) throws SQLException {
        ResultSet result = query(sql);
        assertEquals(2, result.getMetaData().getColumnCount());
        assertEquals("property", result.getMetaData().getColumnLabel(1));
        assertEquals("value", result.getMetaData().getColumnLabel(2));
        List<String> properties = new ArrayList<>();
        while (result.next()) {
            properties.add(result.getString(1));
        }
        assertEquals(expected, properties);
        result.first();
        assertEquals(access, result.getObject(2));
    }

    /** All but XX000, which no input may provoke. */
    @TestFactory
    Stream<DynamicTest> aFailureKeepsItsStateAndItsClass() {
        return Stream.of(
                fails(
                        "07001",
                        SQLNonTransientException.class,
                        () -> connection.prepareStatement("SELECT ?").executeQuery()),
                fails(
                        "07009",
                        SQLNonTransientException.class,
                        () -> query("FROM t").getMetaData().getColumnLabel(9)),
                fails("08001", SQLNonTransientConnectionException.class, () -> connect("/missing")),
                fails("08003", SQLNonTransientConnectionException.class, this::useAClosedConnection),
                fails("21000", SQLDataException.class, "SELECT (SELECT x FROM t)"),
                fails("22000", SQLDataException.class, "FROM damaged"),
                fails("22003", SQLDataException.class, "SELECT x + 9223372036854775807 FROM t"),
                fails("22007", SQLDataException.class, "SELECT DATE '2024-02-30'"),
                fails("22018", SQLDataException.class, "SELECT CAST('a' AS INTEGER)"),
                fails("22023", SQLDataException.class, "SELECT regexp_matches('a', '(')"),
                fails(
                        "24000",
                        SQLNonTransientException.class,
                        () -> query("FROM t").getString(1)),
                fails("42000", SQLSyntaxErrorException.class, "DELETE FROM t"),
                fails("42000", SQLFeatureNotSupportedException.class, () -> connection.prepareCall("SELECT 1")),
                fails("42601", SQLSyntaxErrorException.class, "SELECT (1"),
                fails("42702", SQLSyntaxErrorException.class, "SELECT x FROM t a, t b"),
                fails("42803", SQLSyntaxErrorException.class, "SELECT x FROM t GROUP BY k"),
                fails("42804", SQLSyntaxErrorException.class, "FROM t WHERE x < DATE '2024-01-31'"),
                fails("42883", SQLSyntaxErrorException.class, "SELECT missing(1)"),
                fails("42S02", SQLSyntaxErrorException.class, "FROM missing"),
                fails("42S22", SQLSyntaxErrorException.class, "SELECT missing FROM t"),
                fails("53200", SQLNonTransientException.class, () -> read("?memoryLimit=1", "FROM many ORDER BY x")),
                fails("54000", SQLNonTransientException.class, "SELECT " + "(".repeat(999) + 1 + ")".repeat(999)),
                fails("55000", SQLNonTransientException.class, this::useAClosedResult),
                fails("57014", SQLTransientException.class, this::moveAfterACancel),
                fails("58030", SQLNonTransientException.class, "FROM binary"),
                fails("58031", SQLTransientException.class, this::changeAStreamedFile),
                fails("HYT00", SQLTimeoutException.class, this::outlastATimeout));
    }

    private DynamicTest fails(String state, Class<? extends SQLException> type, String sql) {
        return fails(state, type, () -> read("", sql));
    }

    private static DynamicTest fails(String state, Class<? extends SQLException> type, Executable call) {
        return dynamicTest(state, () -> {
            SQLException failure = assertThrows(type, call);
            assertEquals(state, failure.getSQLState(), failure.getMessage());
        });
    }

    private ResultSet query(String sql) throws SQLException {
        return connection.createStatement().executeQuery(sql);
    }

    private void read(String options, String sql) throws SQLException {
        try (Connection other = connect(options)) {
            ResultSet result = other.createStatement().executeQuery(sql);
            while (result.next()) {
                result.getObject(1);
            }
        }
    }

    private void useAClosedConnection() throws SQLException {
        Connection closed = connect("");
        closed.close();
        closed.createStatement();
    }

    private void useAClosedResult() throws SQLException {
        ResultSet closed = query("FROM t");
        closed.close();
        closed.next();
    }

    private void moveAfterACancel() throws SQLException {
        ResultSet result = query("FROM t");
        result.getStatement().cancel();
        result.next();
    }

    private void changeAStreamedFile() throws IOException, SQLException {
        Path file = Files.writeString(folder.resolve("large.csv"), "x\n" + ("a".repeat(99) + "\n").repeat(200_000));
        ResultSet result = query("FROM large");
        result.next();
        Files.writeString(file, "x\nb\n");
        result.last();
    }

    /** The scan has a trillion rows to test. */
    private void outlastATimeout() throws SQLException {
        Statement statement = connection.createStatement();
        statement.setQueryTimeout(1);
        statement
                .executeQuery("FROM many a, many b, many c, many d WHERE (a.x + b.x + c.x + d.x) % 2 = 3")
                .next();
    }
}
