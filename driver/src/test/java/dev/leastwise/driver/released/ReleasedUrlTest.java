package dev.leastwise.driver.released;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The released keys of the URL, and the spellings of their values. Add to these tables; never change a row. */
class ReleasedUrlTest {
    private static final String ALL = "FROM t";
    private static final String SCAN = "SELECT count(*) FROM t a, t b, t c WHERE a.x + b.x > c.x";
    private static final String SORT = "FROM t ORDER BY x";
    private static final String DIGITS = "x\n1\n2\n3\n4\n5\n6\n7\n8\n9\n";

    @TempDir
    Path folder;

    /** A key, its values, a file, a query, and the cells or the SQLState that each of those values gives. */
    static Stream<Arguments> keys() {
        return Stream.of(
                row("strict", "true TRUE", DIGITS, SCAN, "42000"),
                row("strict", "false False", "x\n1\n", SCAN, "1"),
                row("strict", "yes 1", DIGITS, ALL, "08001"),
                row("memoryLimit", "50000000 50000000b 50000000bytes 50000k 50000KB 512m", "x\n1\n", SORT, "1"),
                row("memoryLimit", "512MB 512MiB 2GB 1.5g 1t 1TB", "x\n1\n", SORT, "1"),
                row("memoryLimit", "1", DIGITS, SORT, "53200"),
                row("memoryLimit", "0 -1 much", DIGITS, ALL, "08001"),
                row("seed", "0 -7 9223372036854775807", "x\n1\n", "FROM t ORDER BY random()", "1"),
                row("seed", "1.5", DIGITS, ALL, "08001"),
                row("delimiter", ", comma COMMA", "a,b;c\n1,x;y\n", ALL, "1/x;y"),
                row("delimiter", "; semicolon", "a,b;c\nx,y;1\n", ALL, "x,y/1"),
                row("delimiter", "| pipe", "a,b|c\nx,y|1\n", ALL, "x,y/1"),
                row("delimiter", "tab \\t \t", "a,b\tc\nx,y\t1\n", ALL, "x,y/1"),
                row("delimiter", "space", "a,b c\nx,y 1\n", ALL, "x,y/1"),
                row("delimiter", "none", "a,b\nx,y\n", ALL + " WHERE \"a,b\" > ''", "x,y"),
                row("delimiter", "ab", DIGITS, ALL, "22023"),
                row("quote", "'", "a,b\n'x,y',1\n", ALL, "x,y/1"),
                row("quote", "none", "a,b\n\"x\",1\n", ALL, "\"x\"/1"),
                row("trim", "true", "a,b\n x ,1\ny,2\n", ALL, "x/1/y/2"),
                row("trim", "false", "a,b\n x ,1\n", ALL, " x /1"),
                row("encoding", "UTF-8 utf8", "a,b\né,1\n", ALL, "é/1"),
                row("encoding", "ISO-8859-1 windows-1252", "a,b\né,1\n", ALL, "Ã©/1"),
                row("header", "true", "1,2\n3,4\n", ALL, "3/4"),
                row("header", "false", "a,b\n3,4\n", ALL, "a/b/3/4"),
                row("skipRows", "2", "a,b\n1,2\nc,d\n3,4\n", ALL, "3/4"),
                row("decimalSeparator", "point .", "a;b\n1.234;1\n", ALL, "1.234/1"),
                row("decimalSeparator", "comma ,", "a;b\n1,234;1\n", ALL, "1.234/1"),
                row("dateOrder", "DMY dmy", "a,b\n01/02/03,1\n", ALL, "2003-02-01/1"),
                row("dateOrder", "MDY", "a,b\n01/02/03,1\n", ALL, "2003-01-02/1"),
                row("dateOrder", "YMD", "a,b\n01/02/03,1\n", ALL, "2001-02-03/1"),
                row("nullValues", "x,-999", "a,b,c\nx,-999,1\n", ALL, "null/null/1"),
                row("types", "a:VARCHAR,b:DECIMAL(9,2)", "a,b\n1.50,2\n", ALL, "1.50/2.00"),
                row("types", "a:BOOLEAN,b:BIGINT,c:DOUBLE", "a,b,c\ny,007,2\n", ALL, "true/7/2.0"),
                row("types", "a:DATE,b:TIME", "a,b\n2024-01-31,9:05\n", ALL, "2024-01-31/09:05:00"),
                row("types", "a:TIMESTAMP", "a\n2024-01-31\n", ALL, "2024-01-31 00:00:00"),
                row("types", "a:TIMESTAMPTZ", "a\n2024-01-31 10:00\n", ALL, "2024-01-31 10:00:00+00"));
    }

    private static Arguments row(Object... cells) {
        return Arguments.of(cells);
    }

    @ParameterizedTest(name = "{0}={1}")
    @MethodSource("keys")
    void aKeyWorksInAnyCaseAndAsAProperty(String key, String values, String file, String sql, String expected)
            throws IOException {
        Files.writeString(folder.resolve("t.csv"), file);
        for (String value : values.split(" ", -1)) {
            for (String spelling : List.of(key, key.toLowerCase(Locale.ROOT), key.toUpperCase(Locale.ROOT))) {
                assertEquals(expected, outcome("?" + spelling + "=" + value, sql), spelling + "=" + value);
                assertEquals(expected, outcome("", sql, spelling, value), spelling + "=" + value);
            }
        }
    }

    @Test
    void theDriverListsEveryKey() throws SQLException {
        String url = "jdbc:leastwise:" + folder;
        List<String> listed = Stream.of(DriverManager.getDriver(url).getPropertyInfo(url, new Properties()))
                .map(property -> property.name)
                .toList();
        keys().forEach(row -> assertTrue(listed.contains((String) row.get()[0]), listed::toString));
    }

    @Test
    void aSeedRepeatsAShuffle() throws IOException {
        Files.writeString(folder.resolve("t.csv"), DIGITS);
        String sql = "FROM t ORDER BY random()";
        assertEquals(outcome("?seed=7", sql), outcome("?seed=7", sql));
        assertNotEquals(outcome("?seed=7", sql), outcome("?seed=8", sql));
    }

    @Test
    void keysCombine() throws IOException {
        Files.writeString(folder.resolve("t.csv"), "a&b\n1&2\n");
        assertEquals("a/b/1/2", outcome("?delimiter=%26&header=false", ALL));
        assertEquals("1/2", outcome("?delimiter=%26&header=true", ALL, "header", "false"), "The URL wins");
        assertEquals("1/2", outcome("?delimiter=%26", ALL, "unknown", "1", "user", "me", "strict", ""));
        assertEquals("08001", outcome("?unknown=1", ALL));
    }

    private String outcome(String options, String sql, String... keysAndValues) {
        Properties properties = new Properties();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            properties.setProperty(keysAndValues[i], keysAndValues[i + 1]);
        }
        try (Connection connection = DriverManager.getConnection("jdbc:leastwise:" + folder + options, properties);
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            List<String> cells = new ArrayList<>();
            while (result.next()) {
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    cells.add(result.getString(column));
                }
            }
            return String.join("/", cells);
        } catch (SQLException e) {
            return e.getSQLState();
        }
    }
}
