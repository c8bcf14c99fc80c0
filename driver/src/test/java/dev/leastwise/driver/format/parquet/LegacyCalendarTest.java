package dev.leastwise.driver.format.parquet;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import dev.leastwise.driver.format.parquet.metadata.StoredCalendar;
import dev.leastwise.driver.type.SqlType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TimeZone;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.schema.MessageType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Writes dates as Spark 2 did, with java.util's calendar, and expects to read the same dates. */
class LegacyCalendarTest {
    private static final long MILLIS_PER_DAY = 86_400_000;
    private static final MessageType SCHEMA = ParquetJava.schema("""
            required int32 day (DATE); required int64 millis (TIMESTAMP(MILLIS,true));
            optional int64 micros (TIMESTAMP(MICROS,true)); required int96 old; repeated int32 days (DATE);
            required int64 local (TIMESTAMP(MICROS,false));""");

    @SuppressWarnings("JavaUtilDate") // The calendar that is under test.
    private static long hybridMillis(LocalDateTime time, String zone) {
        Calendar calendar = new GregorianCalendar(TimeZone.getTimeZone(zone), Locale.ROOT);
        calendar.clear();
        calendar.set(
                time.getYear(),
                time.getMonthValue() - 1,
                time.getDayOfMonth(),
                time.getHour(),
                time.getMinute(),
                time.getSecond());
        return calendar.getTimeInMillis();
    }

    private static Group row(LocalDateTime time, String zone) {
        int day = (int) Math.floorDiv(hybridMillis(time, "UTC"), MILLIS_PER_DAY);
        long millis = hybridMillis(time, zone);
        NanoTime old = new NanoTime(
                (int) Math.floorDiv(millis, MILLIS_PER_DAY) + 2_440_588,
                Math.floorMod(millis, MILLIS_PER_DAY) * 1_000_000);
        return new SimpleGroup(SCHEMA)
                .append("day", day)
                .append("millis", millis)
                .append("micros", millis * 1000 + 7)
                .append("old", old)
                .append("days", day)
                .append("local", time.toEpochSecond(ZoneOffset.UTC) * 1_000_000);
    }

    /** Takes the footer's entries as in "version=2.4.8 timeZone=UTC". */
    private static Table table(List<Group> rows, String entries, boolean dictionary) {
        Map<String, String> footer = new HashMap<>();
        for (String entry : entries.split(" ", -1)) {
            int equals = entry.indexOf('=');
            footer.put("org.apache.spark." + entry.substring(0, equals), entry.substring(equals + 1));
        }
        return InMemory.table(ParquetJava.write(
                SCHEMA, rows, builder -> builder.withExtraMetaData(footer).withDictionaryEncoding(dictionary)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTC", "America/Los_Angeles", "Europe/Amsterdam", "Asia/Kolkata"})
    void datesAndTimesOfDayAreThoseThatWereWritten(String zone) {
        SplittableRandom random = new SplittableRandom(zone.length());
        List<LocalDateTime> times = new ArrayList<>();
        for (String edge :
                List.of("0001-01-01", "1000-02-28", "1000-03-01", "1582-10-04", "1582-10-15", "1899-12-30")) {
            times.add(LocalDate.parse(edge).atStartOfDay());
            times.add(LocalDate.parse(edge).atTime(23, 59, 59));
        }
        for (int i = 0; i < 500; i++) {
            times.add(
                    LocalDateTime.of(random.nextInt(-3000, 2100), 1, 1, 0, 0).plusSeconds(random.nextInt(70 * 86_400)));
        }
        List<Group> rows = times.stream().map(time -> row(time, zone)).toList();
        Table table = table(rows, "version=3.5.1 legacyDateTime= legacyINT96= timeZone=" + zone, random.nextBoolean());
        List<List<Object>> read = TableRows.read(table);
        for (int i = 0; i < times.size(); i++) {
            LocalDateTime time = times.get(i);
            Instant instant = time.atZone(ZoneId.of(zone)).toInstant();
            assertEquals(
                    List.of(
                            time.toLocalDate(),
                            instant.atOffset(ZoneOffset.UTC),
                            instant.plusNanos(7000).atOffset(ZoneOffset.UTC),
                            LocalDateTime.ofInstant(instant, ZoneOffset.UTC),
                            "[\""
                                    + Values.toText(
                                            SqlType.DATE, time.toLocalDate().toEpochDay()) + "\"]",
                            time),
                    read.get(i));
        }
        assertEquals(List.of(), table.warnings());
    }

    @ParameterizedTest
    @CsvSource({
        "version=2.4.8, 01, 01",
        "version=3.0.1, 07, 01",
        "version=3.1.0, 07, 07",
        "version=10.0.0, 07, 07",
        "version=4.0.0 legacyDateTime=, 01, 07",
        "version=4.0.0 legacyINT96=, 07, 01",
        "legacyDateTime=, 07, 07"
    })
    void theFooterSaysWhichValuesAreRebased(String entries, String day, String int96Day) {
        Table table = table(List.of(row(LocalDateTime.of(1001, 1, 1, 0, 0), "UTC")), entries + " timeZone=UTC", true);
        List<Object> row = TableRows.read(table).get(0);
        assertEquals("1001-01-" + day, row.get(0).toString());
        assertEquals("1001-01-" + day + "T00:00Z", row.get(1).toString());
        assertEquals("1001-01-" + int96Day + "T00:00", row.get(3).toString());
        assertEquals(List.of(), table.warnings());
    }

    @Test
    void aLeapDayOfTheJulianCalendarAloneBecomesTheFirstOfMarch() {
        long february28 = hybridMillis(LocalDateTime.of(1000, 2, 28, 0, 0), "UTC") / MILLIS_PER_DAY;
        assertEquals(LocalDate.of(1000, 3, 1).toEpochDay(), StoredCalendar.rebaseDay(february28 + 1));
    }

    @Test
    void aSparkThatLeftOutItsVersionIsDoubtedOnlyForOldDates() {
        for (int year : new int[] {1582, 1583}) {
            Table table =
                    table(List.of(row(LocalDateTime.of(year, 1, 1, 0, 0), "UTC")), "sql.parquet.row.metadata={}", true);
            assertEquals(
                    LocalDate.of(year, 1, year == 1582 ? 11 : 1),
                    TableRows.read(table).get(0).get(0));
            assertEquals(year == 1582 ? 5 : 0, table.warnings().size());
            assertTrue(table.warnings().stream().allMatch(text -> text.contains("Julian")));
        }
    }
}
