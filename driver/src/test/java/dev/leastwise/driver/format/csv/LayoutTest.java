package dev.leastwise.driver.format.csv;

import static dev.leastwise.driver.format.csv.Csv.assertFails;
import static dev.leastwise.driver.format.csv.Csv.assertWarns;
import static dev.leastwise.driver.format.csv.Csv.open;
import static dev.leastwise.driver.format.csv.Csv.show;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.MemoryFile;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.csv.text.ReadSizes;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LayoutTest {
    @Test
    void findsOutThatThereIsNoHeader() {
        assertEquals("column0|column1 / 1|x / 2|y", show(open("1,x\n2,y\n")));
        assertEquals("column0|column1 / 1.5|2.5 / 3.5|4.5", show(open("1,5;2,5\n3,5;4,5\n")));
        assertEquals("column0|column1 / 1|2", show(open("1,2")));
        assertEquals("column0|column1|column2 / 1|null|null / 2|3|4", show(open("1,,\n2,3,4\n")));
        assertEquals("column00", Csv.names(open("1,".repeat(10) + "1\n")).get(0));
    }

    @Test
    void textAboveTextIsAHeaderUnlessItResemblesTheRest() {
        assertEquals("country|capital / Peru|Lima", show(open("country,capital\nPeru,Lima\n")));
        for (String text : List.of("Ann,pilot\nBob,pilot\nCy,cook\nDi,pilot\n", "E001,Ann\nE002,Bob\nE003,Cy\n")) {
            Table table = open(text);
            assertEquals(List.of("column0", "column1"), Csv.names(table));
            assertWarns(table, "t.csv, line 1", "header=true");
        }
        assertEquals("column0|column1 / Peru|Lima", show(open("Peru,Lima\n", "header=false")));
    }

    @Test
    void yearsAndDatesCanBeNames() {
        assertEquals("land|2020|2021 / a|5|6", show(open("land,2020,2021\na,5,6\n")));
        assertEquals("land|2024-01-01 / a|5", show(open("land,2024-01-01\na,5\n")));
        assertEquals("column0", Csv.names(open("a,2020,2021\nb,2019,2022\n")).get(0));
        Table mixed = open("land,size,7\na,5,6\n");
        assertEquals("land|size|7 / a|5|6", show(mixed));
        assertWarns(mixed, "line 1", "header=false");
    }

    @Test
    void blankAndRepeatedNamesAreMadeUsable() {
        assertEquals(
                List.of("column0", "a", "A_2", "a_1", "two lines"),
                Csv.names(open(", a ,A,a_1,\"two\nlines\"\n0,1,2,3,4\n")));
        assertEquals("column0|value / 0|5", show(open(",value\n0,5\n")));
        assertEquals("a|column1 / x|1 / y|2", show(open("a,\nx,1\ny,2\n")));
    }

    @Test
    void anUnnamedLastColumnCountsIfAnyRowFillsIt() {
        Table table = open("a,b,,\n" + "1,2,,\n".repeat(20_000) + "3,4,late,\n");
        assertEquals(List.of("a", "b", "column2"), Csv.names(table));
        assertEquals(List.of("3", "4", "late"), Csv.load(table).get(20_000));
    }

    @Test
    void readsASingleColumn() {
        assertEquals("name / Ann / Smith, John / Bob / Cy", show(open("name\nAnn\nSmith, John\nBob\nCy\n")));
        assertEquals("name / Smith, John", show(open("name\n\"Smith, John\"\n")));
        assertEquals("price / 1.5 / 2.25", show(open("price\n1,5\n2,25\n")));
        assertEquals("n / 1 / null / 3", show(open("n\n1\n\n3\n\n")));
        assertEquals("n / 1 / null", show(open("n\n1\n\"\"\n")));
        assertEquals("n / 1 / 2", show(open("Counts so far\n\nn\n1\n2\n")));
        assertEquals("column0 / 7 / 8", show(open("7\n8\n")));
    }

    @Test
    void aHeaderAloneIsAnEmptyTable() {
        for (String text : List.of("a,b", "a,b\n", "a,b\r\n\r\n")) {
            assertEquals("a|b", show(open(text)));
            assertEquals(0, open(text).rowCount(Work.UNLIMITED));
            assertEquals(List.of(), Csv.stream(open(text)));
        }
    }

    @Test
    void refusesWhatIsNotATable() {
        for (String text : List.of("", "\ufeff", "\n \n", "sep=;\n")) {
            assertFails(SqlState.UNREADABLE_FILE, () -> show(open(text)), "t.csv is empty");
        }
        assertFails(SqlState.UNREADABLE_FILE, () -> show(open("PK\u0003\u0004rest")), "t.csv", "workbook");
        byte[] noise = new byte[4000];
        new SplittableRandom(1).nextBytes(noise);
        assertFails(SqlState.UNREADABLE_FILE, () -> show(open(noise, ReadSizes.DEFAULT)), "t.csv does not hold text");
        byte[] packed = Csv.gzip(Csv.utf8("a,b\n1,2\n"));
        assertFails(
                SqlState.UNREADABLE_FILE,
                () -> show(open(Arrays.copyOf(packed, packed.length - 6), ReadSizes.DEFAULT)),
                "t.csv is cut short");
    }

    @Test
    void delimitersInValuesDoNotMislead() {
        assertEquals("id|tags / 1|a;b;c / 2|d;e;f", show(open("id,tags\n1,a;b;c\n2,d;e;f\n")));
        assertEquals("name|n / Doe, J|1.5 / Roe, K|2.5", show(open("name;n\nDoe, J;1,5\nRoe, K;2,5\n")));
        assertEquals("a|b / x|1.5 / y|2.5", show(open("Prices, net\na;b\nx;1,5\ny;2,5\n")));
        assertEquals("a|b / 1| x / 2| y", show(open("a,b\n1, x\n2, y\n")));
    }

    @Test
    void strayQuotesStayAsWritten() {
        assertEquals("size|n / 5\" nail|1 / a \"b\" c|2", show(open("size,n\n5\" nail,1\na \"b\" c,2\n")));
        Table table = open("name,n\n\"Big\" Jo,1\n\"Al\"  ,2\n");
        assertEquals("name|n / \"Big\" Jo|1 / Al|2", show(table));
        assertWarns(table, "line 2", "closing quote");
    }

    @Test
    void whatIsSkippedOrPaddedIsReportedWithItsPhysicalLine() {
        Table table = open("Report\r\n\r\na,b,c\r\n1,\"x\r\ny\",2\r\n3,z\r\n,,\r\n4,w,5,,\r\nNote: made up\r\n");
        assertEquals("a|b|c / 1|x\r\ny|2 / 3|z|null / 4|w|5", show(table));
        assertEquals(6, table.warnings().size(), table.warnings().toString());
        assertWarns(table, "t.csv, line 1", "\"Report\"", "skipRows");
        assertWarns(table, "line 2", "empty row");
        assertWarns(table, "line 6", "2 of 3 fields");
        assertWarns(table, "line 7", "empty row");
        assertWarns(table, "line 8", "empty fields");
        assertWarns(table, "line 9", "footnote");
    }

    @Test
    void warningsAreCappedAndNeverRepeated() {
        Table table = open(Csv.utf8("a,b\n" + "1,2\n3\n".repeat(500)), Csv.tiny(64, 1));
        Csv.load(table);
        Csv.stream(table);
        assertEquals(Notices.SHOWN + 1, table.warnings().size());
        assertWarns(table, "line 43", "further warnings");
    }

    @Test
    void lastRowsWithEmptyCellsAreData() {
        assertEquals("id|v / 1|2 / 3|null", show(open("id,v\n1,2\n3,\n")));
        assertEquals("land|v / Peru|2 / New Zealand|null", show(open("land,v\nPeru,2\nNew Zealand,\n")));
        assertEquals("id|v / 1|2 / x9|null", show(open("id,v\n1,2\nx9,\n")));
        Table totalled = open("land,v\nPeru,2\nTotal,2\n");
        assertEquals("land|v / Peru|2 / Total|2", show(totalled));
        assertWarns(totalled, "line 3", "total");
    }

    @Test
    void aLongRowOrAnOpenQuoteIsAnError() {
        assertFails(SqlState.BAD_DATA, () -> show(open("a,b\n1,\"x\ny\"\n1,2,3\n")), "t.csv, line 4", "3 fields");
        assertFails(SqlState.BAD_DATA, () -> show(open("a,b\n1,2,3\n4,5,6\n")), "line 2", "3 fields");
        assertFails(SqlState.BAD_DATA, () -> show(open("a,b\n1,2\n3,\"x\n4,5\n")), "t.csv, line 3", "not closed");
        assertFails(SqlState.BAD_DATA, () -> show(open("a,b\n1,\"x\n2,\"y\"\n")), "line 2", "not closed");
        assertFails(SqlState.BAD_DATA, () -> show(open("a,\"b\n1,2\n")), "line 1", "not closed");
    }

    @Test
    void enforcesTheLimits() {
        String widest =
                IntStream.range(0, Limits.COLUMNS).mapToObj(i -> "c" + i).collect(Collectors.joining(","));
        assertEquals(Limits.COLUMNS, Csv.names(open(widest)).size());
        assertFails(SqlState.LIMIT_EXCEEDED, () -> show(open(widest + ",x,y\n")), "t.csv", "10,000 columns");

        String start = "a,b\n" + "1,x\n".repeat(5) + "2,";
        String longest = "y".repeat(Limits.CSV_FIELD_BYTES);
        assertEquals(7, open(start + "\"" + longest + "\"\n3,z\n").rowCount(Work.UNLIMITED));
        for (String field : List.of(longest + "y", "\"" + longest + longest)) {
            assertFails(SqlState.LIMIT_EXCEEDED, () -> show(open(start + field + "\n3,z\n")), "line 7", "16 MB");
        }
    }

    @Test
    void aLateByteThatIsNotUtf8IsWindows1252() {
        byte[] bytes = Csv.join(
                Csv.utf8("n,word\n0,né\n" + "1,plain\n".repeat(10_000)),
                "2,café €\n".getBytes(Charset.forName("windows-1252")));
        Table table = open(bytes, Csv.tiny(4096, 64));
        List<List<String>> rows = Csv.load(table);
        assertEquals("né", rows.get(0).get(1));
        assertEquals("café €", rows.get(10_001).get(1));
        assertWarns(table, "line 10003", "set encoding");
        assertFails(
                SqlState.BAD_DATA,
                () -> show(open(bytes, ReadSizes.DEFAULT, "encoding=utf8")),
                "line 10003",
                "not UTF-8");
    }

    @Test
    void overridesOutrankGuesses() {
        assertEquals("a|b / 1|x y", show(open("a b\n1 'x y'\n", "delimiter=space", "quote='")));
        assertEquals("a|b / \"x|1", show(open("a\tb\n\"x\t1\n", "quote=none")));
        assertEquals("a,b / x,y", show(open("a,b\nx,y\n", "delimiter=none")));
        assertEquals("c|d / 1|2", show(open("a,b\n\"\nc,d\n1,2\n", "skipRows=2")));
        assertEquals("1|2 / 3|4", show(open("1,2\n3,4\n", "header=true")));
        assertEquals("a|b / 1| x", show(open("a, b\n1, x\n", "trim=false")));
        byte[] cyrillic = "имя,n\nЖук,1\n".getBytes(Charset.forName("windows-1251"));
        assertEquals("имя|n / Жук|1", show(open(cyrillic, ReadSizes.DEFAULT, "encoding=windows-1251")));
    }

    @Test
    void guessesGivenBackAsOverridesReadTheSame() {
        String text = "sep=;\nPrices\nday;price\n13.01.2024;1,5\n";
        Map<String, String> guesses = open(text).guesses(Work.UNLIMITED);
        assertEquals(
                "{encoding=UTF-8, delimiter=;, quote=\", trim=false, skipRows=2, header=true, decimalSeparator=comma, dateOrder=DMY}",
                guesses.toString());
        Table table = CsvTables.open(new MemoryFile("t.csv", Csv.utf8(text)), CsvOptions.parse(guesses));
        assertEquals("day|price / 2024-01-13|1.5", show(table));
        assertEquals(List.of(), table.warnings());
    }

    @Test
    void badOverridesAreNamed() {
        assertFails(SqlState.BAD_ARGUMENT, () -> Csv.options("delimeter=;"), "Did you mean delimiter?");
        for (String setting : List.of(
                "delimiter=ab",
                "header=1",
                "encoding=x y",
                "skipRows=-1",
                "dateOrder=DYM",
                "types=a:MONEY",
                "types=a")) {
            assertFails(SqlState.BAD_ARGUMENT, () -> Csv.options(setting), setting.substring(0, setting.indexOf('=')));
        }
        assertFails(SqlState.BAD_ARGUMENT, () -> Csv.options("delimiter=\""), "same character");
        assertEquals(
                Csv.options("delimiter=\t", "types=A:date,b:DATE"),
                Csv.options("delimiter=TAB", "types=b:DATE, a:DATE"));
    }
}
