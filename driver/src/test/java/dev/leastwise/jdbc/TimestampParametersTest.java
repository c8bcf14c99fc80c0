package dev.leastwise.jdbc;

import static dev.leastwise.jdbc.Fixtures.column;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A Timestamp that a getter gave must find its row again, in a JVM outside UTC. */
class TimestampParametersTest extends FolderTest {
    private final TimeZone original = TimeZone.getDefault();

    @BeforeEach
    void enterZone() throws IOException {
        TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
        Files.writeString(folder.resolve("events.csv"), """
                id,zoned,plain,day
                1,2024-05-30T12:00:00Z,2024-05-30 12:00:00,2024-05-30
                2,2024-06-01T02:00:00Z,2024-06-01 22:00:00,2024-06-01
                """);
    }

    @AfterEach
    void leaveZone() {
        TimeZone.setDefault(original);
    }

    /** In each condition, @ is the column that the value came from, and # is one of the other kind. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "@ = ?",
                "@ + INTERVAL 1 MINUTE = ? + INTERVAL 1 MINUTE",
                "? - INTERVAL 1 DAY + INTERVAL 24 HOUR = @",
                "@ = {fn timestampadd(SQL_TSI_DAY, 0, ?)}",
                "{fn timestampdiff(SQL_TSI_MINUTE, @, ?)} = 0",
                "date_diff('minute', @, ?) = 0",
                "@ = date_trunc('hour', ?)",
                "hour(@) = hour(?)",
                "epoch(?) - epoch(@) = 0",
                "date(@) = date(?)",
                "CAST(? AS DATE) = CAST(@ AS DATE)",
                "strftime(@, '%d %H') = strftime(?, '%d %H')",
                "@ = CASE WHEN id > 0 THEN ? END",
                "@ = CASE WHEN # > DATE '2000-01-01' THEN ? END",
                "@ = if(# IS NULL, NULL, ?)",
                "CASE @ WHEN ? + INTERVAL 0 DAY THEN TRUE END",
                "@ = COALESCE(NULL, ?)",
                "@ = COALESCE(?, now())",
                "@ = COALESCE(?, TIMESTAMP '2000-01-01')",
                "@ = LEAST(?, ?)",
                "GREATEST(?, DATE '2000-01-01') = @",
                "NULLIF(@, ? + INTERVAL 0 DAY) IS NULL",
                "@ IS NOT DISTINCT FROM COALESCE(?, ?)",
                "@ IN (NULL, ? + INTERVAL 0 DAY)",
                "? IN (NULL, @)",
                "@ BETWEEN ? - INTERVAL 1 MINUTE AND ? + INTERVAL 1 MINUTE",
                "? + INTERVAL 0 DAY BETWEEN @ AND @",
                "(#, @) = (#, ? + INTERVAL 0 DAY)",
                "(#, @) IN ((#, ?), (#, ? + INTERVAL 1 DAY))",
                "@ = (SELECT ?)",
                "@ = (SELECT MAX(?) FROM events WHERE # IS NOT NULL)",
                "@ = (SELECT ? FROM events ORDER BY # LIMIT 1)",
                "@ IN (SELECT ? FROM events)",
                "(#, @) IN (SELECT #, ? FROM events)",
                "? + INTERVAL 0 DAY IN (SELECT @ FROM events) AND id = 2",
                "hour(?) = (SELECT hour(MAX(@)) FROM events) AND id = 2",
                "EXISTS (FROM (SELECT ? AS since) p WHERE @ = since)",
                "EXISTS (FROM (SELECT DISTINCT #, ? FROM events) p(other, since) WHERE @ = since)",
                "@ IN (WITH p AS (SELECT ? AS since LIMIT 1) SELECT * FROM p)",
                "id IN (SELECT id FROM (SELECT id, ? AS since FROM events WHERE @ = since))",
                "id IN (SELECT id FROM events GROUP BY id HAVING MAX(@) = ? + INTERVAL 0 DAY)",
                "@ IN (SELECT COALESCE(?, ?) FROM events GROUP BY id)",
            })
    void findsItsRow(String condition) throws SQLException {
        assertFindsSecondRow("zoned", condition.replace("@", "zoned").replace("#", "plain"));
        assertFindsSecondRow("plain", condition.replace("@", "plain").replace("#", "zoned"));
    }

    @Test
    void keepsItsFieldsBesideADate() throws SQLException {
        assertFindsSecondRow("day", "day = ? + INTERVAL 0 DAY");
        assertFindsSecondRow("plain", "day = date(?)");
        assertFindsSecondRow("date(zoned)", "date(zoned) = ?");
        assertFindsSecondRow("zoned::TIMESTAMP", "zoned::TIMESTAMP = ?");
    }

    @Test
    void followsAConstantWhereItMeetsNoColumn() throws SQLException {
        assertFindsSecondRow("zoned", "id = 2 AND ? + INTERVAL 1 HOUR = TIMESTAMPTZ '2024-06-01 03:00:00Z'");
        assertFindsSecondRow("plain", "id = 2 AND ? + INTERVAL 1 HOUR = TIMESTAMP '2024-06-01 23:00:00'");
        assertFindsSecondRow("plain", "id = 2 AND hour(?) = 22");
    }

    @Test
    void followsACast() throws SQLException {
        assertFindsSecondRow("zoned", "id = hour(CAST(? AS TIMESTAMPTZ))");
        assertFindsSecondRow("plain", "zoned + INTERVAL 20 HOUR = CAST(? AS TIMESTAMP)");
    }

    @Test
    void leavesOtherParametersTheirTypes() throws SQLException {
        try (PreparedStatement query =
                connection.prepareStatement("SELECT id FROM events WHERE day < ? + 1 AND zoned >= ?")) {
            query.setObject(1, LocalDate.of(2024, 6, 1));
            query.setTimestamp(2, Timestamp.from(Instant.parse("2024-06-01T02:00:00Z")));
            assertEquals(List.of("2"), column(query.executeQuery(), "id"));
        }
    }

    private void assertFindsSecondRow(String source, String condition) throws SQLException {
        Calendar tokyo = Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo"), Locale.ROOT);
        for (Calendar calendar : Arrays.asList(null, tokyo)) {
            ResultSet row = statement.executeQuery("SELECT " + source + " FROM events WHERE id = 2");
            assertTrue(row.next());
            Timestamp value = row.getTimestamp(1, calendar);
            try (PreparedStatement query = connection.prepareStatement("SELECT id FROM events WHERE " + condition)) {
                for (int i = query.getParameterMetaData().getParameterCount(); i > 0; i--) {
                    query.setTimestamp(i, value, calendar);
                }
                assertEquals(List.of("2"), column(query.executeQuery(), "id"), condition);
            }
        }
    }
}
