package dev.leastwise.driver.format.csv;

import static dev.leastwise.driver.format.csv.Csv.assertFails;
import static dev.leastwise.driver.format.csv.Csv.assertReads;
import static dev.leastwise.driver.format.csv.Csv.assertWarns;
import static dev.leastwise.driver.format.csv.Csv.open;
import static dev.leastwise.driver.format.csv.Csv.show;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.text.ReadSizes;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Escapes, other quotes, white space and encodings, each beside the files that only look like them. */
class QuotingTest {
    private static final String MANY = "1,plain,2\n".repeat(10_000);
    private static final List<String> PIECES =
            List.of("a", "bc", ",", "\"", "\\", "\\\\", "\n", "\r\n", " ", "\t", "#", "é");

    @Test
    void findsSparksEscapes() {
        assertReads("id|t|n / 1|a \"b\" c|2 / 2|3\", x|4", "id,t,n\n1,\"a \\\"b\\\" c\",2\n2,\"3\\\", x\",4\n");
        assertReads("column0|column1 / 1|3\" / 2|x", "1,\"3\\\"\"\n2,x\n");
        assertReads(
                "id|json / 1|{\"a\":1,\"b\":2} / 2|{\"a\":3,\"b\":4}",
                "id,json\n1,\"{\\\"a\\\":1,\\\"b\\\":2}\"\n2,\"{\\\"a\\\":3,\\\"b\\\":4}\"\n");
        assertReads("t / \"x\" / y", "t\n\"\\\"x\\\"\"\ny\n");
        String paths = "t,n\n\"\\\"x\\\\\",1\n\\\\host\\dir\\,2\n";
        assertReads("t|n / \"x\\|1 / \\\\host\\dir\\|2", paths);
        assertReads("t|n / \"x\\|1 / \\\\host\\dir\\|2", paths, "escape=\\");
        assertEquals("quoted", open(paths).guesses(Work.UNLIMITED).get("escape"));
    }

    @Test
    void backslashesThatEscapeNothingStay() {
        assertReads("dir|n / C:\\a\\|1 / C:\\b\\|2", "dir,n\n\"C:\\a\\\",1\nC:\\b\\,2\n");
        assertReads("j|n / {\"a\":\"x\\\"y\"}|1", "j,n\n\"{\"\"a\"\":\"\"x\\\"\"y\"\"}\",1\n");
        assertReads("t|n / a\\\\b|1", "t,n\n\"a\\\\b\",1\n");
        Table ragged = open("n,dir,more\n1,C:\\a\\\n2,x,y\n3,z\n");
        assertEquals("n|dir|more / 1|C:\\a\\|null / 2|x|y / 3|z|null", show(ragged));
    }

    @Test
    void findsTheEscapesOfDatabaseDumps() {
        String dump = "id,town,n\n1,Eastmoor,\\N\n2,West\\, upper,3\n3,two\\\nlines \\\\,4\n";
        String rows = "id|town|n / 1|Eastmoor|null / 2|West, upper|3 / 3|two\nlines \\|4";
        Table table = open(dump);
        assertEquals(rows, show(table));
        assertWarns(table, "backslash", "escape");
        assertReads(rows, dump, "escape=backslash");
        assertReads("a|b / x,y|1", "a,b\nx^,y,1\n", "escape=^");
        assertReads("a|b / x\"y|1", "a,b\n\"x\"\"y\",1\n", "escape=\"");
        assertFails(SqlState.BAD_DATA, () -> show(open(dump, "escape=none")), "line 3", "backslash", "escape");
    }

    @Test
    void aLateEscapeIsFoundByWhicheverReadingComesFirst() {
        for (String late : List.of("\"a \\\"b\\\"\"", "\"3\\\"\"", "\"3\\\", x\"", "a\\, b")) {
            byte[] bytes = Csv.utf8("id,t,n\n" + MANY + "2," + late + ",3\n1,plain,2\n");
            List<String> expected = List.of("2", late.replaceAll("^\"|\"$|\\\\", ""), "3");
            assertEquals(expected, Csv.load(Csv.open(bytes, ReadSizes.DEFAULT)).get(10_000));
            assertEquals(
                    expected,
                    Csv.load(Csv.open(bytes, Csv.tiny(4096, 64)), Csv.threads(2))
                            .get(10_000));
            assertEquals(
                    expected, Csv.stream(Csv.open(bytes, Csv.tiny(4096, 64))).get(10_000));
            assertEquals(10_002, Csv.open(bytes, Csv.tiny(4096, 64)).rowCount(Work.UNLIMITED));
        }
    }

    @Test
    void aStreamEndsIfALateEscapeChangesRowsThatItGave() {
        Table table =
                Csv.open(Csv.utf8("id,t,n\n0,\"a\\\\b,\",1\n" + MANY + "2,\"\\\"x\\\"\",3\n"), Csv.tiny(4096, 64));
        assertFails(SqlState.BAD_DATA, () -> Csv.stream(table), "escape=quoted", "again");
        assertEquals("a\\b,", Csv.stream(table).get(0).get(1));
    }

    @Test
    void oneDamagedRowDoesNotOutweighEarlierOnes() {
        Table table = open("id,t,n\n0,\"C:\\\",1\n" + MANY + "2,\"a \\\"b\\\" c\",3\n");
        assertEquals("C:\\", Csv.load(table).get(0).get(1));
        assertWarns(table, "line 10003", "escape=backslash");
    }

    @Test
    void whatEachWriterEscapesComesBackAtEveryChunkBoundary() {
        for (int seed = 0; seed < 40; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            boolean everywhere = seed % 2 == 0;
            boolean spaces = seed % 4 < 2;
            List<List<String>> rows = new ArrayList<>();
            StringBuilder text = new StringBuilder(spaces ? "a b c\n" : "a,b,c\n");
            for (int row = 0; row < 4; row++) {
                text.append(random.nextInt(3) == 0 ? "# a note, \"open,\"\n" : "");
                List<String> cells = Stream.generate(() -> random.ints(random.nextInt(4), 0, PIECES.size())
                                .mapToObj(PIECES::get)
                                .collect(Collectors.joining("", "k", "")))
                        .limit(3)
                        .toList();
                rows.add(cells);
                text.append(cells.stream()
                        .map(cell -> everywhere && random.nextBoolean()
                                ? cell.replaceAll(spaces ? "[ \t\"\\\\\r\n]" : "[,\"\\\\\r\n]", "\\\\$0")
                                : '"' + cell.replaceAll("[\"\\\\]", "\\\\$0") + '"')
                        .collect(Collectors.joining(spaces ? " \t " : ",", "", random.nextBoolean() ? "\n" : "\r\n")));
            }
            byte[] bytes = Csv.utf8(text.toString());
            for (int chunk = 1; chunk <= bytes.length; chunk += 1 + chunk / 16) {
                Table table = Csv.open(
                        bytes,
                        Csv.tiny(chunk, 1),
                        "delimiter=" + (spaces ? "whitespace" : "comma"),
                        "escape=" + (everywhere ? "backslash" : "quoted"),
                        "comment=#",
                        "header=true",
                        "trim=false",
                        "skipRows=0");
                assertEquals(rows, Csv.load(table, Csv.threads(1)), "seed " + seed + ", chunk " + chunk);
            }
        }
    }

    @Test
    void findsSingleQuotes() {
        assertReads("id|name / 1|O'Neil, A / 2|Elm", "'id','name'\n'1','O''Neil, A'\n'2','Elm'\n");
        assertReads("id|name / 1|it's / 2|Elm", "'id';'name'\n1;'it\\'s'\n2;'Elm'\n");
        Map.of("id,name\n1,'Ash'\n2,'Elm'\n", "Ash", "id,name\n1,'Ash, A'\n2,Elm\n3,Oak\n", "Ash, A")
                .forEach((text, name) -> {
                    Table table = open(text);
                    assertEquals(name, Csv.load(table).get(0).get(1));
                    assertWarns(table, "apostrophes", "quote");
                });
    }

    @Test
    void apostrophesInTextStay() {
        assertReads("id|name / 1|'t Hart / 2|Jones' / 3|'90s", "id,name\n1,'t Hart\n2,Jones'\n3,'90s\n");
        assertReads("id|title / 1|'Heroes' / 2|Low / 3|'Tis'", "id,title\n1,'Heroes'\n2,Low\n3,'Tis'\n");
        assertReads("zip|n / '0123|1 / '0456|2", "zip,n\n'0123,1\n'0456,2\n");
        assertReads("'a'|'b' / 'x'|1", "'a','b'\n'x',1\n", "quote=\"");
    }

    @Test
    void aStrayQuoteSwallowsNoRows() {
        for (String end : List.of("Big 12\"", "Big", "\"Big")) {
            Table table = open("id\tt\ty\n1\tHill\t1990\n2\t\"Loud\t1991\n3\tSea\t1992\n4\t" + end + "\t1993\n");
            assertEquals("id|t|y / 1|Hill|1990 / 2|\"Loud|1991 / 3|Sea|1992 / 4|" + end + "|1993", show(table));
            assertWarns(table, "quote=none");
        }
        byte[] late = Csv.utf8("id\tt\tn\n" + MANY.replace(',', '\t') + "2\t\"a\t3\n4\tb\"\t5\n");
        assertEquals(10_002, Csv.stream(Csv.open(late, Csv.tiny(4096, 64))).size());

        Table commas = open("id,t,y\n1,Hill,1990\n2,\"Loud,1991\n3,Sea,1992\n4,12\",1993\n");
        assertEquals(2, commas.rowCount(Work.UNLIMITED));
        assertWarns(commas, "line 3", "3 lines", "quote=none");
    }

    @Test
    void aFieldOfSeveralLinesIsOneField() {
        assertReads("id|t|y / 1|a\nb|2", "id\tt\ty\n1\t\"a\nb\"\t2\n");
        assertReads("id|code / 1|if x:\n\ty", "id\tcode\n1\t\"if x:\n\ty\"\n");
        assertReads("id|address / 1|Flat 3\n12, High St", "id,address\n1,\"Flat 3\n12, High St\"\n");
        assertReads("id|t / 1|a\n2\tb", "id\tt\n1\t\"a\n2\tb\"\n", "quote=\"");
    }

    @Test
    void whiteSpaceSeparatesInRuns() {
        assertReads(
                "year|place|level / 2020|Elm Bridge|12.5 / 2021|Quay|9.75",
                " year  place\tlevel\n2020 \"Elm Bridge\"   12.50  \r\n  2021\t Quay 9.75",
                "delimiter=whitespace");
        assertEquals(
                "whitespace",
                open("a b\n1 2\n", "delimiter=whitespace")
                        .guesses(Work.UNLIMITED)
                        .get("delimiter"));
    }

    @Test
    void encodingsGoByTheirUsualNames() {
        Map.of(
                        "windows-31j",
                        "cp932 CP-932 932 ms932",
                        "UTF-8",
                        "utf-8-sig utf_8 utf8mb4 65001",
                        "ISO-8859-1",
                        "latin-1 latin_1 iso8859-1",
                        "windows-1252",
                        "ansi win1252 1252",
                        "UTF-16LE",
                        "utf-16-le utf16le",
                        "x-windows-949",
                        "cp949 uhc",
                        "x-MacRoman",
                        "mac_roman macintosh",
                        "Shift_JIS",
                        "shift-jis sjis",
                        "windows-1251",
                        "WIN1251 cp-1251",
                        "IBM850",
                        "cp850 850")
                .forEach((charset, names) -> List.of(names.split(" ", -1))
                        .forEach(name -> assertEquals(
                                charset,
                                Csv.options("encoding=" + name).values().get("encoding"),
                                name)));
        byte[] windows = "名,n\n㈱髙,1\n".getBytes(Charset.forName("windows-31j"));
        assertEquals("名|n / ㈱髙|1", show(Csv.open(windows, ReadSizes.DEFAULT, "encoding=cp932")));
        assertFails(
                SqlState.UNREADABLE_FILE, () -> show(Csv.open(windows, ReadSizes.DEFAULT, "encoding=sjis")), "cp932");
    }

    @Test
    void anErrorSuspectsTheEncodingOnlyIfItCouldBeTheCause() {
        byte[] japanese = "id|店|n\n1|ポプラ|2\n2|青空|3\n".getBytes(Charset.forName("Shift_JIS"));
        assertFails(SqlState.BAD_DATA, () -> show(Csv.open(japanese, ReadSizes.DEFAULT)), "line 2", "set encoding");
        byte[] french = "id,nom\n1,café,x\n2,thé\n".getBytes(StandardCharsets.ISO_8859_1);
        assertFalse(assertThrows(Failure.class, () -> show(Csv.open(french, ReadSizes.DEFAULT)))
                .getMessage()
                .contains("encoding"));
    }
}
