package dev.leastwise.jdbc;

import static dev.leastwise.jdbc.Fixtures.assertState;
import static dev.leastwise.jdbc.Fixtures.value;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.leastwise.driver.type.SqlType;
import java.sql.Date;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Calendar;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(strings = {"UTC", "America/Sao_Paulo", "Europe/Berlin", "Asia/Kathmandu", "Pacific/Kiritimati"})
class TimeZonesTest {
    private final TimeZone original = TimeZone.getDefault();
    private final String zone;

    TimeZonesTest(String zone) {
        this.zone = zone;
    }

    @BeforeEach
    void enterZone() {
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
    }

    @AfterEach
    void leaveZone() {
        TimeZone.setDefault(original);
    }

    private static ResultSet timestamp(SqlType type, LocalDateTime fields) throws SQLException {
        return value(type, fields.toEpochSecond(ZoneOffset.UTC) * 1_000_000 + fields.get(ChronoField.MICRO_OF_SECOND));
    }

    /** Includes days before the Gregorian calendar and before time zones, and one whose midnight São Paulo skipped. */
    @Test
    void keepsTheFieldsOfADate() throws SQLException {
        for (String text : List.of(
                "0001-01-01",
                "1000-03-01",
                "1582-10-04",
                "1582-10-15",
                "1880-06-01",
                "1969-12-31",
                "2018-11-04",
                "9999-12-31")) {
            LocalDate date = LocalDate.parse(text);
            ResultSet rows = value(SqlType.DATE, date.toEpochDay());
            assertEquals(text, rows.getDate(1).toString());
            assertEquals(Date.valueOf(date), rows.getObject(1));
            assertEquals(date, rows.getObject(1, LocalDate.class));
            assertEquals(date, LegacyTime.toFields(rows.getDate(1), null).toLocalDate());
        }
        LocalDate beforeChrist = LocalDate.of(-43, 3, 15);
        assertEquals(
                beforeChrist,
                LegacyTime.toFields(
                                value(SqlType.DATE, beforeChrist.toEpochDay()).getDate(1), null)
                        .toLocalDate());
        assertState(
                "22003", () -> value(SqlType.DATE, LocalDate.MAX.toEpochDay()).getDate(1));
    }

    @Test
    void keepsTheFieldsOfATimestamp() throws SQLException {
        for (String text : List.of(
                "1400-01-02T03:04:05.000006", "1890-01-01T00:00", "1969-12-31T23:59:59.999999", "2021-10-31T02:30")) {
            LocalDateTime fields = LocalDateTime.parse(text);
            ResultSet rows = timestamp(SqlType.TIMESTAMP, fields);
            assertEquals(fields, rows.getTimestamp(1).toLocalDateTime());
            assertEquals(fields, LegacyTime.toFields(rows.getTimestamp(1), null));
            assertEquals(fields.toLocalDate(), rows.getDate(1).toLocalDate());
            assertEquals(fields.toLocalTime().withNano(0), rows.getTime(1).toLocalTime());
        }
    }

    @Test
    void keepsATimeThatTheZoneSkipped() throws SQLException {
        LocalDateTime skippedInBerlin = LocalDateTime.parse("2021-03-28T02:30");
        ResultSet rows = timestamp(SqlType.TIMESTAMP, skippedInBerlin);
        assertEquals(skippedInBerlin, rows.getObject(1, LocalDateTime.class));
        assertEquals("2021-03-28 02:30:00", rows.getString(1));
        assertEquals(
                skippedInBerlin.toInstant(ZoneOffset.UTC),
                rows.getTimestamp(1, calendar("UTC")).toInstant());
        assertEquals(Timestamp.valueOf(skippedInBerlin), rows.getTimestamp(1));
    }

    @Test
    void readsFieldsInTheZoneOfAnyCalendar() throws SQLException {
        LocalDateTime fields = LocalDateTime.parse("2024-05-06T07:08:09.123456");
        ResultSet rows = timestamp(SqlType.TIMESTAMP, fields);
        for (String type : List.of("gregory", "buddhist", "japanese")) {
            Calendar tokyo = new Calendar.Builder()
                    .setCalendarType(type)
                    .setTimeZone(TimeZone.getTimeZone("Asia/Tokyo"))
                    .setInstant(5)
                    .build();
            assertEquals(
                    Instant.parse("2024-05-05T22:08:09.123456Z"),
                    rows.getTimestamp(1, tokyo).toInstant());
            assertEquals(Date.from(Instant.parse("2024-05-05T15:00:00Z")), rows.getDate(1, tokyo));
            assertEquals(Time.from(Instant.parse("1969-12-31T22:08:09.123Z")), rows.getTime(1, tokyo));
            assertEquals(fields, LegacyTime.toFields(rows.getTimestamp(1, tokyo), tokyo));
            assertEquals(5, tokyo.getTimeInMillis());
        }
    }

    @Test
    void keepsTheInstantOfATimestampWithAZone() throws SQLException {
        LocalDateTime fields = LocalDateTime.parse("2024-05-06T23:30");
        ResultSet rows = timestamp(SqlType.TIMESTAMP_TZ, fields);
        assertEquals(fields.atOffset(ZoneOffset.UTC), rows.getObject(1));
        assertEquals(fields.toInstant(ZoneOffset.UTC), rows.getTimestamp(1).toInstant());
        assertEquals(rows.getTimestamp(1), rows.getTimestamp(1, calendar("Asia/Tokyo")));
        assertEquals("2024-05-06", rows.getDate(1).toString());
        assertEquals(Date.from(Instant.parse("2024-05-06T15:00:00Z")), rows.getDate(1, calendar("Asia/Tokyo")));
    }

    private static Calendar calendar(String zone) {
        return Calendar.getInstance(TimeZone.getTimeZone(zone), Locale.ROOT);
    }
}
