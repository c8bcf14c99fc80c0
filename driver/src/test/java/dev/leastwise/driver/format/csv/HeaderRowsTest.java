package dev.leastwise.driver.format.csv;

import static dev.leastwise.driver.format.csv.Csv.assertFails;
import static dev.leastwise.driver.format.csv.Csv.assertReads;
import static dev.leastwise.driver.format.csv.Csv.assertWarns;
import static dev.leastwise.driver.format.csv.Csv.open;
import static dev.leastwise.driver.format.csv.Csv.show;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.MemoryFile;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Comments, preambles, units and unusual headers, each beside the rows of data that only look like them. */
class HeaderRowsTest {
    private static final String LEVELS = "day|level|flow / 1|2.5|10 / 2|2.75|12";

    /** Lines are given with " / " between them. */
    private static String lines(String text) {
        return text.replace(" / ", "\n") + "\n";
    }

    private static void readsAndSays(String expected, String text, String... parts) {
        Table table = open(lines(text));
        assertEquals(expected, show(table));
        assertWarns(table, parts);
        Table large = Csv.open(Csv.utf8(lines(text)), Csv.tiny(1, 40));
        assertEquals(expected, show(large));
    }

    /** Every line is a row, and the first is the header. */
    private static void readsAsWritten(String text) {
        assertEquals(text.replace(',', '|'), show(open(lines(text))).replace("null", ""));
    }

    private static void readsQuietly(String text) {
        assertReads(text.replace(',', '|'), lines(text));
    }

    @Test
    void skipsCommentsAboveTheTable() {
        for (String preamble : List.of(
                "# logger 7",
                "# Elm bridge, river Wend, north bank / # Units: day, metres, litres",
                "#Gauge,Elm,north",
                "# said,\"open",
                "# a, b, c, d, e /  / #",
                "## a line; of many\n".repeat(5000) + "#")) {
            readsAndSays(
                    LEVELS, preamble + " / day,level,flow / 1,2.5,10 / 2,2.75,12", "line 1", "comments", "skipRows");
        }
        readsAndSays(
                "name|city / Ann|Rome / Bob|Oslo", "# People, by city / name,city / Ann,Rome / Bob,Oslo", "comments");
        readsAndSays("column0|column1 / 1|2 / 3|4", "# one, two, three / 1,2 / 3,4", "comments");
        readsAndSays("v / 1 / 2", "# values / v / 1 / # skip / 2", "comments");
        readsAndSays("name / Ann / Bob", "# made by a tool / name / Ann / Bob", "comments");
        readsAndSays("name|city / Ann|Rome", "#source,census / #year,2020 / name,city / Ann,Rome", "comments");
        readsAndSays("a|b / 1|2 / 5|6", "# some / a,b / 1,2 / #3,4 / 5,6", "line 4", "comment");
        readsAndSays("#CHROM|POS / a|1 / b|2", "##meta=1 / ".repeat(200) + "#CHROM\tPOS / a\t1 / b\t2", "200 lines");
    }

    @Test
    void skipsCommentsWithinTheTable() {
        for (String comment :
                List.of("# pump on", "#pump", "# on, off", "# on, off, on", "# a, b, c, d", "# 3,1.5,9", "#")) {
            readsAndSays(LEVELS, "day,level,flow / 1,2.5,10 / " + comment + " / 2,2.75,12", "line 3", "comment");
            readsAndSays(LEVELS, "day,level,flow / " + comment + " / 1,2.5,10 / 2,2.75,12", "line 2", "comment");
        }
        assertEquals(
                10_001, open("a,b\n" + "1,x\n".repeat(10_000) + "# late\n2,y\n").rowCount(Work.UNLIMITED));
        assertReads("a|b / #y|1", lines("% x,\" / a,b / %x,2 / #y,1 / % end"), "comment=%");
        assertEquals("a|b / x|1 / # y|null / z|2", show(open(lines("a,b / x,1 / # y / z,2"), "comment=none")));
    }

    @Test
    void namesAndDataMayStartWithAHash() {
        List.of(
                        "#,name / 1,Ash / 2,Elm",
                        "#id,name / 1,Ash / 2,Elm",
                        "# x,y / 1,2 / 3,4",
                        "#name,city / Ann,Rome / Bob,Oslo",
                        "colour,name / #ff0000,red / #00ff00,green",
                        "metric,n / # of users,5 / sales,7",
                        "tag / #a / # b / c",
                        "issue,n / #12,5 / #13,6",
                        "#tag,n / #a,1 / #b,2 / c,3 / d,4",
                        "# of items / 5 / 7")
                .forEach(HeaderRowsTest::readsQuietly);
        assertReads("id|n / 1|2 / null|3", lines("id,n / 1,2 / #N/A,3"));
        assertReads("id|t / 1|a\n# b / 2|c", "id,t\n1,\"a\n# b\"\n2,c\n");
        readsAndSays(
                "colour|n / #f00|1 / #0f0|2", "# palette / colour,n / #f00,1 / # greens / #0f0,2", "line 4", "comment");
    }

    @Test
    void numbersCanBeNames() {
        readsQuietly("runner,0,1,2,3 / Ash,0.51,0.52,0.55,0.61 / Elm,0.49,0.48,0.45,0.39");
        for (String text : List.of(
                "station,1,2,3 / Ash,120,98,87 / Elm,45,40,38",
                "0,1,2 / Ash,5,x / Elm,7,y",
                "0,1,2 / 7.5,3.25,9.5 / 8.5,4.5,6.75",
                "sample,400,410,420,430 / a,5,7,9,2 / b,3,1,8,8",
                "question,1,2,3,4,5 / a,3,10,12,7,1 / b,9,0,2,11,6",
                "t,1,2,3 / 5,2,9,4 / 6,8,1,1",
                "shop,202401,202402,202403 / a,5,7,9 / b,3,4,1",
                "size,1,2,4,8 / a,120,98,87,140 / b,45,40,38,77",
                "who,1,2 / a,0.5,0.7 / b,0.4,0.3 / c,0.2,0.9",
                "dose,1,5,10,50 / a,0.5,1.5,2.25,3.5 / b,0.25,1.5,2.5,3.5 / c,0.5,1.25,2.5,3.75")) {
            readsAndSays(text.replace(',', '|'), text, "line 1", "header=false");
        }
        readsAndSays("column0|0|1 / 0|5|6 / 1|7|8", ",0,1 / 0,5,6 / 1,7,8", "header=false");
    }

    @Test
    void aFirstRowThatCountsIsOftenData() {
        for (String text : List.of(
                "1,2,3 / 4,5,6",
                "1,2,3 / 70,90,40",
                "a,1,2,3 / b,5,7,9 / c,4,4,8",
                "1,2,3,4,5,6,7,8,9 / 2,2,3,4,5,6,7,8,9",
                "a,1,2,3,4,5 / b,2,1,4,3,5",
                "0,1,2 / 0.1,1.05,2.2",
                "a,10,20,30 / b,15,70,3",
                "a,1,2,3,4 / b,51,52,53,54")) {
            Table table = open(lines(text));
            assertEquals("column0", Csv.names(table).get(0), text);
            assertEquals(List.of(), table.warnings(), text);
        }
    }

    @Test
    void readsTheRowNamesOfR() {
        String rows = "column0|h|g / r1|170|a / r2|182|b";
        for (String delimiter : List.of("\t", ",", ";", " ")) {
            assertReads(
                    rows,
                    lines("\"h\",\"g\" / \"r1\",170,\"a\" / \"r2\",182,\"b\"").replace(",", delimiter));
        }
        readsAndSays(rows, "h\tg / r1\t170\ta / r2\t182\tb", "names of rows");
        readsAndSays("column0|x / 1|5.5 / 2|7.5", "\"x\" / \"1\"\t5.5 / \"2\"\t7.5", "names of rows");
        for (String text :
                List.of("id,name / 1,Doe, J / 2,Roe, K", "name,price / a,2,5 / b,3,75", "a\tb / x\t1\t2 / x\t3\t4")) {
            assertFails(SqlState.BAD_DATA, () -> show(open(lines(text))), "line 2", "3 fields");
        }
    }

    @Test
    void skipsUnitsAndDashesUnderTheHeader() {
        for (String units : List.of(
                ",[m],[l/s]",
                "d,m,m3/s",
                "(day),(metres),(x)",
                "---,-----,----",
                "----+----+---",
                ",cm,",
                ",gauge,meter A",
                "-,°C,%",
                "int,float,int",
                "d,m,l/s / ===,===,===")) {
            readsAndSays(LEVELS, "day,level,flow / " + units + " / 1,2.5,10 / 2,2.75,12", "line 2", "unitRows=0");
        }
        readsAndSays("id|nm / 1|a", "id,nm / --,-- / 1,a", "rule");
        readsAndSays("name|h|w / Ann|170|60", "name,h,w / unit,cm,kg / Ann,170,60", "units");
        readsAndSays("id|name / a|Ash", "id,name / --,---- / a,Ash /  / (1 rows affected)", "rule");
        assertReads("a|b / null|cm / x|1", lines("a,b / ,cm / x,1"), "unitRows=0");
        assertReads("a|b / x|1", lines("a,b / Who,How many / x,1"), "unitRows=1");
    }

    @Test
    void aFirstRowWithWordsForNumbersIsData() {
        List.of(
                        "name,score / Ann,absent / Bob,5 / Cy,7",
                        "name,a,b / Ann,absent,sick / Bob,1,2",
                        "id,a,b / 1,m,kg / 2,3,4",
                        "name,size / Ann,m / Bob,5",
                        "site,a,b / s1,<0.1,<0.5 / s2,3,4",
                        "name,a,b / Ann,(none),(none) / Bob,1,2",
                        "word,unit / metre,m / gram,g",
                        "key,value / name,Elm / height,5 / width,7 / age,9")
                .forEach(HeaderRowsTest::readsAsWritten);
        assertReads("a|b / null|null / 1|2", lines("a,b / -,-- / 1,2"));
    }

    @Test
    void skipsAHeaderThatIsRepeated() {
        readsAndSays(LEVELS, "day,level,flow / 1,2.5,10 / day,level,flow / 2,2.75,12", "line 3", "repeats the header");
        readsAndSays(
                LEVELS, "\"day\",level,flow / 1,2.5,10 / \ufeff\"day\",level,flow / 2,2.75,12", "line 3", "repeats");
        readsAndSays(
                LEVELS, "day,level,flow / ,m,l / 1,2.5,10 / day,level,flow / ,m,l / 2,2.75,12", "line 5", "repeats");
        readsAndSays("a|b / x|y / z|w", "a,b / x,y / a,b / z,w", "repeats");
        Table late = Csv.open(Csv.utf8(("a,b\n" + "1,2\n".repeat(10_000)).repeat(2)), Csv.tiny(4096, 64));
        assertEquals(20_000, Csv.stream(late).size());
        assertEquals(List.of("BIGINT", "BIGINT"), Csv.types(late));
        assertEquals(2, open(lines("land,size,7 / a,5,6 / land,size,7")).rowCount(Work.UNLIMITED));
        readsQuietly("word / name / word / other");
        readsQuietly("a,b / a,x / y,z");
        assertReads("1|2 / 3|4 / 1|2", lines("1,2 / 3,4 / 1,2"), "header=true");
    }

    @Test
    void skipsAPreambleAsWideAsTheTable() {
        for (String preamble :
                List.of("Gauge,Elm,north", "Series / Version,2.0 / Place, 54 north, 3 west", "LOG1,site4,77,x,y")) {
            readsAndSays(LEVELS, preamble + " / day,level,flow / 1,2.5,10 / 2,2.75,12", "line 1", "skipRows");
        }
        readsAndSays(
                "date|h / 2020-01-01|3", "Station,K7 / Version,2.0 / River,Wend / date,h / 2020-01-01,3", "skipRows");
        readsAndSays("shop|town|n / x|y|2", "Exported by,Ann,2024-05-01 / shop,town,n / x,y,2", "skipRows");
        readsAndSays(
                "Sales|North / shop|n / Ash|1 / Elm|2", "Sales,North / shop,n / Ash,1 / Elm,2", "line 2", "skipRows");
        readsAndSays("name|a|b / x|1|2", "Printed:,today,by Ann / name,a,b / x,1,2", "skipRows");
        readsAndSays(
                "AT|REC|Wind / 2023-02-01|1|3.5",
                "LOG1,site4,77 / AT,REC,Wind / TS,RN,m/s / ,,Avg / 2023-02-01,1,3.5",
                "line 4",
                "units");
        readsAndSays("Report|Sales|Q1 / name|a|b / x|1|2", "Report,Sales,Q1 / name,a,b / x,1,2", "line 2", "skipRows");
    }

    @Test
    void theGuessesGivenBackReadTheSameWithoutAWarning() {
        String text = lines("# gauge / # north / day,level,note / ,m, / 1,2.5,\"a \\\"b\\\"\"");
        Table table = CsvTables.open(
                new MemoryFile("t.csv", Csv.utf8(text)),
                CsvOptions.parse(open(text).guesses(Work.UNLIMITED)));
        assertEquals("day|level|note / 1|2.5|a \"b\"", show(table));
        assertEquals(List.of(), table.warnings());
    }
}
