package dev.leastwise.driver.format.csv;

import static dev.leastwise.driver.format.csv.Csv.assertFails;
import static dev.leastwise.driver.format.csv.Csv.assertWarns;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Table;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class TypingTest {
    /** Returns a table whose column v holds the cells, which are given with " / " between them. */
    private static Table table(String delimiter, String cells, String... settings) {
        StringBuilder text = new StringBuilder("id" + delimiter + "v\n");
        for (String cell : cells.split(" / ", -1)) {
            text.append(1).append(delimiter).append('"').append(cell).append("\"\n");
        }
        return Csv.open(text.toString(), settings);
    }

    private static String shown(Table table) {
        return Csv.types(table).get(1) + ": "
                + Csv.load(table).stream().map(row -> row.get(1)).collect(Collectors.joining(" / "));
    }

    private static void reads(String cells, String expected, String... settings) {
        assertEquals(expected, shown(table(",", cells, settings)));
    }

    private static void staysText(String cells) {
        reads(cells, "VARCHAR: " + cells);
    }

    @Test
    void aWholeNumberNeverLosesADigit() {
        reads("9223372036854775807 / -9223372036854775808", "BIGINT: 9223372036854775807 / -9223372036854775808");
        reads("1 / 9223372036854775808", "DECIMAL(38,0): 1 / 9223372036854775808");
        reads("-" + "9".repeat(50), "DECIMAL(50,0): -" + "9".repeat(50));
        reads("0.5 / 9007199254740993", "DECIMAL(18,1): 0.5 / 9007199254740993.0");
        staysText("9".repeat(400));
    }

    @Test
    void aNumberThatADoubleWouldRoundIsADecimal() {
        reads("0.30000000000000004 / 0.10000000000000000000", "DOUBLE: 0.30000000000000004 / 0.1");
        reads("99999999999999.99 / 1e2", "DECIMAL(18,2): 99999999999999.99 / 100.00");
        reads("0.12345678901234567891 / -2", "DECIMAL(38,20): 0.12345678901234567891 / -2.00000000000000000000");
        reads("1.000000000000000056e-01 / NaN / -Infinity", "DOUBLE: 0.1 / nan / -inf");
        staysText("1 / 1e999");
        staysText("Nan / Inf");
    }

    @Test
    void printedDoublesComeBackBitForBit() {
        SplittableRandom random = new SplittableRandom(7);
        List<String> cells = new ArrayList<>();
        for (int i = 0; i < 20_000; i++) {
            double value = (random.nextDouble() - 0.5) * Math.pow(10, random.nextInt(-9, 14));
            cells.add(new BigDecimal(value)
                    .round(new MathContext(random.nextInt(1, 18)))
                    .toPlainString());
        }
        Column column = table(",", String.join(" / ", cells))
                .load(new int[] {1}, Work.UNLIMITED)
                .get(0);
        assertArrayEquals(
                cells.stream().mapToDouble(Double::parseDouble).toArray(), ((Column.Doubles) column).values());
    }

    @Test
    void wholeNumbersOfEveryLengthAreExact() {
        SplittableRandom random = new SplittableRandom(8);
        long[] values =
                random.longs(5_000).map(value -> value >> random.nextInt(64)).toArray();
        Table table = table(",", Arrays.stream(values).mapToObj(Long::toString).collect(Collectors.joining(" / ")));
        List<Column> columns = table.load(new int[] {0, 1}, Work.UNLIMITED);
        assertTrue(columns.get(0) instanceof Column.Ints);
        assertArrayEquals(values, ((Column.Longs) columns.get(1)).values());
    }

    @Test
    void codesStayText() {
        List.of(
                        "12 / 007",
                        "00.5",
                        "+4930123456",
                        "1.2.10 / 1.2.11",
                        "10.0.0.1",
                        "0x1F",
                        "1d / 1f",
                        "1,2,3",
                        "12,34.5",
                        "1 2")
                .forEach(TypingTest::staysText);
        reads("0 / -0 / +5", "BIGINT: 0 / 0 / 5");
        reads(".5 / 5. / -.25", "DOUBLE: 0.5 / 5.0 / -0.25");
    }

    @Test
    void addressesStayText() {
        assertEquals(
                List.of(),
                warningsOf(
                        table(",", "192.168.100.200 / 10.100.200.101"), "VARCHAR: 192.168.100.200 / 10.100.200.101"));
        staysText("192.168.001.010 / NA");
        reads("1.200.100.100 / 3.456.789.012", "BIGINT: 1200100100 / 3456789012");
        reads("1.000.000.000 / 100.000.000.000", "BIGINT: 1000000000 / 100000000000");
        reads("192,168,100,200", "BIGINT: 192168100200");
        reads("1.200.100.100", "BIGINT: 1200100100", "types=v:BIGINT");
        assertEquals(
                "1.25",
                Csv.load(Csv.open("ip\tms\n192.168.100.200\t1.250\n")).get(0).get(1));
    }

    private static List<String> warningsOn(String name, String cells, String... settings) {
        Table table = Csv.open("k," + name + "\nx," + cells.replace(" / ", "\nx,") + "\n", settings);
        Csv.load(table);
        return table.warnings();
    }

    @Test
    void numbersThatMayBeVersionsOrCodesWarn() {
        for (String column : List.of(
                "v:3.1 / 3.10",
                "python:3.9 / 3.10",
                "appVersion:3.9 / 3.11",
                "Section no.:2.9 / 2.10",
                "well:1E2 / 2E10",
                "hash:12e3 / 4567",
                "phone:555.123.456",
                "version:1.100.200")) {
            String[] parts = column.split(":", -1);
            assertTrue(
                    warningsOn(parts[0], parts[1]).toString().matches(".*" + parts[0] + ".*may hold.*types.*"), column);
            assertEquals(List.of(), warningsOn(parts[0], parts[1], "types=" + parts[0] + ":VARCHAR"));
        }
        for (String column : List.of(
                "v:3.10 / 3.25",
                "v:2.5 / 2.50",
                "v:3.1 / 3.10 / 3.05",
                "price:3.1 / 3.10",
                "version:1.0 / 2.5",
                "conversion:3.9 / 3.11",
                "v:1e5 / 5e3",
                "v:1E5 / 1E6",
                "v:2E10 / 1.5E3",
                "v:2E+10",
                "v:2E3 / 1E-3",
                "people:555.123.456")) {
            String[] parts = column.split(":", -1);
            assertEquals(List.of(), warningsOn(parts[0], parts[1]), column);
        }
    }

    @Test
    void percentagesWarnAndAGivenTypeReadsThem() {
        Table table = table(",", "9.5% / NA / 100%");
        assertEquals("VARCHAR: 9.5% / NA / 100%", shown(table));
        assertWarns(table, "line 2", "column \"v\"", "sorts as text", "types");
        reads("9.5% / -3 % / (2%) / +1%", "DOUBLE: 9.5 / -3.0 / -2.0 / 1.0", "types=v:DOUBLE");
        reads("9,5\u00a0% / 12\u202f%", "DECIMAL(4,1): 9.5 / 12.0", "types=v:DECIMAL(4,1)");
        assertEquals(List.of(), warningsOn("v", "100% cotton / 50% wool"));
        assertEquals(2, Csv.open("East,9.5%\nWest,12%\n").rowCount(Work.UNLIMITED));
        Csv.assertReads("of|25%|50% / a|1|2", "of,25%,50%\na,1,2\n");
    }

    @Test
    void theWholeColumnSettlesTheDecimalMark() {
        reads("1,234 / 1,5", "DOUBLE: 1.234 / 1.5");
        reads("1.234 / 1.234.567", "BIGINT: 1234 / 1234567");
        reads("1.234 / 2,5", "DOUBLE: 1234.0 / 2.5");
        assertEquals("DOUBLE: 1234.0 / 1234.5", shown(table(";", "1,234 / 1,234.5")));
        Table mixed = table(",", "1.5 / 2,5");
        assertEquals("VARCHAR: 1.5 / 2,5", shown(mixed));
        assertWarns(mixed, "column \"v\"", "mixes decimal points and commas");
    }

    @Test
    void anAmbiguousMarkFollowsTheDelimiterAndSaysSo() {
        assertEquals(List.of(), warningsOf(table(",", "1,234 / 56"), "BIGINT: 1234 / 56"));
        assertEquals(List.of(), warningsOf(table(",", "1.234 / 5.678"), "DOUBLE: 1.234 / 5.678"));
        Map.of(
                        table(";", "1,234"), "DOUBLE: 1.234",
                        table(";", "1.234"), "DOUBLE: 1.234",
                        table("\t", "1,234"), "BIGINT: 1234",
                        table(",", "1.234 / 56"), "DOUBLE: 1.234 / 56.0")
                .forEach((table, expected) -> {
                    assertEquals(expected, shown(table));
                    assertWarns(table, "t.csv", "ambiguous", "decimalSeparator");
                });
        assertEquals(List.of(), warningsOf(table(";", "1.234", "decimalSeparator=,"), "BIGINT: 1234"));
        assertEquals(List.of(), warningsOf(Csv.open("rate;v\n0,5;1.234\n"), "BIGINT: 1234"));
    }

    private static List<String> warningsOf(Table table, String expected) {
        assertEquals(expected, shown(table));
        return table.warnings();
    }

    @Test
    void markersAreNullOnlyOutsideText() {
        reads("1 / NA / \\N / ", "BIGINT: 1 / null / null / null");
        reads("ZA / NA / \\N / NULL", "VARCHAR: ZA / NA / null / NULL");
        staysText("NA / N/A");
        reads("5 / -999 / -999", "BIGINT: 5 / null / null", "nullValues=-999");
        reads("x / NA / \\N", "VARCHAR: x / null / \\N", "nullValues=NA,none");
    }

    @Test
    void aCellThatMakesTextOfNumbersIsNamed() {
        Table table = table(",", "1.50 / 2 /  3 / #DIV/0! / NA");
        assertEquals("VARCHAR: 1.50 / 2 /  3 / #DIV/0! / NA", shown(table));
        assertWarns(table, "line 5", "\"#DIV/0!\" in column \"v\"", "nullValues");
        assertEquals(List.of(), warningsOf(table(",", "10 / 20 / 03"), "VARCHAR: 10 / 20 / 03"));
    }

    @Test
    void theWholeColumnSettlesDayAndMonth() {
        reads("01/02/2024 / 13/02/2024", "DATE: 2024-02-01 / 2024-02-13");
        reads("01/02/2024 / 02/13/2024", "DATE: 2024-01-02 / 2024-02-13");
        reads("01/01/2024 / 2024-03-04", "DATE: 2024-01-01 / 2024-03-04");
        reads("01/02/2024", "DATE: 2024-01-02", "dateOrder=MDY");
        reads("24/02/01", "DATE: 2024-02-01", "dateOrder=YMD");
        assertEquals(
                "day first",
                table(",", "13/02/2024").fields(Work.UNLIMITED).get(1).note());
        for (String cells : List.of("01/02/2024 / 03/04/2024", "13/01/2024 / 01/13/2024")) {
            Table table = table(",", cells);
            assertEquals("VARCHAR: " + cells, shown(table));
            assertWarns(table, "t.csv", "column \"v\"", "dateOrder");
        }
        Table shortYears = table(",", "1/21/77 / 2/8/23");
        assertEquals("DATE: 1977-01-21 / 2023-02-08", shown(shortYears));
        assertWarns(shortYears, "two-digit years");
        List.of("2023-02-29", "0000-00-00", "Sep-63", "14-Jan", "25:00", "2024-01-01 10")
                .forEach(TypingTest::staysText);
    }

    @Test
    void readsTimesAndZones() {
        reads("9:05 / 12:00:01.5 AM / 1:00pm", "TIME: 09:05:00 / 00:00:01.5 / 13:00:00");
        reads("2024-01-02 / 1969-12-31 23:59:59.25", "TIMESTAMP: 2024-01-02 00:00:00 / 1969-12-31 23:59:59.25");
        reads("2024-01-02T03:04:05.123456789", "TIMESTAMP: 2024-01-02 03:04:05.123456789");
        reads(
                "2024-01-02T03:04Z / 2024-01-02 03:04:00 -0530 / 2024-01-02 03:04+01",
                "TIMESTAMP WITH TIME ZONE: 2024-01-02 03:04:00+00 / 2024-01-02 08:34:00+00 / 2024-01-02 02:04:00+00");
        staysText("2024-01-02 03:04Z / 2024-01-02 03:04");
        staysText("2024-01-02 03:04:05.123456789 / 9999-12-31");
    }

    @Test
    void aGivenTypeIsObeyedOrFailsWithTheLine() {
        reads("1.50 / NA", "VARCHAR: 1.50 / NA", "types=V:VARCHAR");
        reads("007 / NA", "BIGINT: 7 / null", "types=v:BIGINT");
        reads("1.234 / 56", "BIGINT: 1234 / 56", "types=v:BIGINT");
        reads(
                "$1,200.5 / (3) / 4- / 5 €",
                "DECIMAL(9,2): 1200.50 / -3.00 / -4.00 / 5.00",
                "types=id:DOUBLE,v:DECIMAL(9,2)");
        reads("yes / N / 1", "BOOLEAN: true / false / true", "types=v:BOOLEAN");
        reads("2024-01-02", "TIMESTAMP: 2024-01-02 00:00:00", "types=v:TIMESTAMP");
        reads(" / ", "DATE: null / null", "types=v:DATE");
        for (String type : List.of("BIGINT", "DECIMAL(3,0)", "BOOLEAN")) {
            assertFails(
                    SqlState.BAD_CONVERSION,
                    () -> shown(table(",", "1 / 2.5", "types=v:" + type)),
                    "line 3",
                    "\"2.5\"",
                    type);
        }
        Table misspelled = table(",", "1", "types=idd:VARCHAR");
        assertEquals("BIGINT: 1", shown(misspelled));
        assertWarns(misspelled, "\"idd\"", "Did you mean id?");
    }
}
