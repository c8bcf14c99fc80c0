package dev.leastwise.jdbc;

import static dev.leastwise.jdbc.Fixtures.assertContains;
import static dev.leastwise.jdbc.Fixtures.assertState;
import static dev.leastwise.jdbc.Fixtures.column;
import static dev.leastwise.jdbc.Fixtures.count;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.TimeZone;
import javax.sql.rowset.serial.SerialClob;
import org.junit.jupiter.api.Test;

class PreparedStatementTest extends FolderTest {
    private interface Setter {
        void set(PreparedStatement statement) throws SQLException;
    }

    private String echo(Setter setter) throws SQLException {
        try (PreparedStatement echo = connection.prepareStatement("SELECT ? AS v")) {
            setter.set(echo);
            return column(echo.executeQuery(), "v").get(0);
        }
    }

    @Test
    void describesItselfBeforeItRuns() throws SQLException {
        PreparedStatement query =
                connection.prepareStatement("SELECT name, hired FROM workers WHERE hired > ? AND name LIKE ? LIMIT ?");
        ParameterMetaData parameters = query.getParameterMetaData();
        assertEquals(3, parameters.getParameterCount());
        assertEquals(Types.DATE, parameters.getParameterType(1));
        assertEquals("java.lang.String", parameters.getParameterClassName(2));
        assertEquals("BIGINT", parameters.getParameterTypeName(3));
        assertEquals(Types.DATE, query.getMetaData().getColumnType(2));
    }

    @Test
    void keepsValuesUntilTheyAreClearedOrASetterFails() throws SQLException {
        PreparedStatement query = connection.prepareStatement("SELECT COUNT(*) FROM numbers WHERE n >= ? AND n < ?");
        query.setInt(1, 10);
        assertContains("Parameter 2", assertState("07001", query::executeQuery).getMessage());
        assertState("07009", () -> query.setInt(3, 0));
        query.setLong(2, 15);
        assertEquals(5, count(query.executeQuery()));
        query.setString(2, "30");
        assertEquals(20, count(query.executeQuery()));
        assertState("42804", () -> query.setObject(2, List.of()));
        assertState("07001", query::executeQuery);
        query.setNull(2, Types.INTEGER);
        assertEquals(0, count(query.executeQuery()));
        query.clearParameters();
        assertState("07001", query::executeQuery);
        assertState("42000", () -> query.execute("SELECT 1"));
    }

    @Test
    void takesEveryKindOfValue() throws SQLException {
        assertEquals("true", echo(s -> s.setBoolean(1, true)));
        assertEquals("-7", echo(s -> s.setByte(1, (byte) -7)));
        assertEquals("0.1", echo(s -> s.setFloat(1, 0.1f)));
        assertEquals("1000", echo(s -> s.setBigDecimal(1, new BigDecimal("1E+3"))));
        assertEquals("1180591620717411303424", echo(s -> s.setObject(1, BigInteger.TWO.pow(70))));
        assertEquals("it's", echo(s -> s.setString(1, "it's")));
        assertEquals("ab", echo(s -> s.setCharacterStream(1, new StringReader("abc"), 2)));
        assertEquals("ab", echo(s -> s.setClob(1, new SerialClob(new char[] {'a', 'b'}))));
        assertEquals("ab", echo(s -> s.setAsciiStream(1, new ByteArrayInputStream(new byte[] {'a', 'b'}))));
        assertEquals("\\x01", echo(s -> s.setBinaryStream(1, new ByteArrayInputStream(new byte[] {1, 2}), 1)));
        assertEquals("1500-01-02", echo(s -> s.setDate(1, Date.valueOf("1500-01-02"))));
        assertEquals("01:02:03", echo(s -> s.setTime(1, Time.valueOf("01:02:03"))));
        assertEquals(
                "2024-01-02 03:04:05.123456789",
                echo(s -> s.setTimestamp(1, Timestamp.valueOf("2024-01-02 03:04:05.123456789"))));
        assertEquals(
                "2024-01-02 01:00:00+00", echo(s -> s.setObject(1, ZonedDateTime.parse("2024-01-02T03:00+02:00"))));
        assertNull(echo(s -> s.setDate(1, null)));
        assertState("22023", () -> echo(s -> s.setCharacterStream(1, new StringReader("abc"), 4)));
    }

    @Test
    void convertsToTheTypeAskedFor() throws SQLException {
        assertEquals("12", echo(s -> s.setObject(1, " 12", Types.INTEGER)));
        assertEquals("1.24", echo(s -> s.setObject(1, 1.235, JDBCType.DECIMAL, 2)));
        assertEquals("2024-01-02", echo(s -> s.setObject(1, "2024-01-02 03:04:05", JDBCType.DATE)));
        assertEquals("2024-01-02 00:00:00", echo(s -> s.setObject(1, LocalDate.of(2024, 1, 2), Types.TIMESTAMP)));
        assertEquals("false", echo(s -> s.setObject(1, 0, Types.BOOLEAN)));
        assertEquals("1.5", echo(s -> s.setObject(1, 1.5, Types.VARCHAR)));
        assertState("22003", () -> echo(s -> s.setObject(1, 300, Types.TINYINT)));
    }

    @Test
    void findsTheTimestampThatAGetterGave() throws Exception {
        Files.writeString(folder.resolve("events.csv"), "plain,zoned\n2024-01-02 03:04:05,2024-01-02 03:04:05+02:00\n");
        TimeZone original = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
        try {
            ResultSet event = statement.executeQuery("SELECT plain, zoned FROM events");
            assertTrue(event.next());
            assertEquals(Types.TIMESTAMP_WITH_TIMEZONE, event.getMetaData().getColumnType(2));
            PreparedStatement query =
                    connection.prepareStatement("SELECT COUNT(*) FROM events WHERE plain = ? AND zoned = ?");
            query.setTimestamp(1, event.getTimestamp(1));
            query.setTimestamp(2, event.getTimestamp(2));
            assertEquals(1, count(query.executeQuery()));
        } finally {
            TimeZone.setDefault(original);
        }
    }
}
