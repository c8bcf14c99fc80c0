package dev.leastwise.driver.cli;

import static dev.leastwise.driver.cli.TextRows.Kind.BOOLEAN;
import static dev.leastwise.driver.cli.TextRows.Kind.NUMBER;
import static dev.leastwise.driver.cli.TextRows.Kind.TEXT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.leastwise.driver.cli.TextRows.Heading;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FormatsTest {
    private static final List<Heading> LABEL_AND_NUMBER = List.of(new Heading("k", TEXT), new Heading("n", NUMBER));

    private final Screen screen = new Screen();

    @Test
    void tableAlignsWideAndCombiningCharacters() throws Exception {
        TextRows rows = rows(LABEL_AND_NUMBER, "東京", "1", "e\u0301", "-20.5", "🙂✅", null, null, "7");

        assertEquals("""
                k         n
                ────  ─────
                東京      1
                e\u0301     -20.5
                🙂✅   NULL
                NULL      7

                4 rows
                """, screen.write(new TableFormat(screen.console, false), rows));
    }

    @Test
    void tableCutsLongTextButNeverANumber() throws Exception {
        String number = "9".repeat(500);
        TextRows rows = rows(LABEL_AND_NUMBER, "東".repeat(100), number, "e" + "\u0301".repeat(100_000), "1");

        String table = screen.write(new TableFormat(screen.console, false), rows);

        assertTrue(table.contains("\n" + "東".repeat(23) + "…  " + number + "\n"), table);
        assertTrue(table.length() < 3000);
    }

    @Test
    void tablePrintsItsPageBeforeItCounts() throws Exception {
        TextRows endless = new TextRows() {
            @Override
            public List<Heading> headings() {
                return LABEL_AND_NUMBER;
            }

            @Override
            public boolean next() {
                return true;
            }

            @Override
            public String text(int column) {
                return "1";
            }

            @Override
            public BigInteger count() {
                assertEquals(2 + TableFormat.PAGE_ROWS, screen.out().lines().count());
                return BigInteger.TEN.pow(20);
            }
        };

        String table = screen.write(new TableFormat(screen.console, false), endless);

        assertTrue(table.contains("\n100,000,000,000,000,000,000 rows; the first 50 are shown."), table);
    }

    @Test
    void chartGrowsBothWaysFromAnAxis() throws Exception {
        TextRows rows = rows(LABEL_AND_NUMBER, "a", "30", "b", "-10", "c", null, "d", "NaN", "e", "0.001", "f", "2.5");

        assertEquals("""
                k      n
                ─  ─────
                a     30            │██████████████████████████████
                b    -10  ██████████│
                c   NULL            │
                d    NaN            │
                e  0.001            │▏
                f    2.5            │██▌

                6 rows
                """, screen.write(new TableFormat(screen.console, true), rows));
    }

    @Test
    void barsScaleNumbersPastTheRangeOfADouble() {
        Bars bars = new Bars();
        bars.add("4" + "0".repeat(400));
        bars.add("1" + "0".repeat(400));
        bars.add("0");

        assertEquals(List.of("█".repeat(40), "█".repeat(10), ""), bars.draw());
    }

    @Test
    void csvTellsNullFromEmptyText() throws Exception {
        TextRows rows = rows(LABEL_AND_NUMBER, null, null, "", "-1", "\\N", "2", "a \"b\",\nc", "3");

        assertEquals(
                "k,n\n,\n\"\",-1\n\"\\N\",2\n\"a \"\"b\"\",\nc\",3\n",
                screen.write(new CsvFormat(screen.console, false), rows));
        assertEquals("", screen.err());
    }

    @Test
    void csvMakesFormulasInertWithOneNotice() throws Exception {
        TextRows rows =
                rows(List.of(new Heading("=A1", TEXT)), "=1+1", "+x", "-2+3", "@SUM(A1)", "\t=1", "＝1", "-2.5", "a=b");

        assertEquals(
                "'=A1\n'=1+1\n'+x\n'-2+3\n'@SUM(A1)\n\"'\t=1\"\n'＝1\n-2.5\na=b\n",
                screen.write(new CsvFormat(screen.console, false), rows));
        assertEquals(1, screen.err().lines().count());
    }

    @Test
    void rawCsvSurvivesAnIndependentReader() throws Exception {
        String[] cells = awkwardTexts();
        List<Heading> headings = List.of(new Heading("=a", TEXT), new Heading("b,", TEXT));

        String csv = screen.write(new CsvFormat(screen.console, true), rows(headings, cells));

        try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(csv)) {
            assertEquals(
                    Stream.concat(Stream.of("=a", "b,"), Stream.of(cells)).toList(),
                    reader.stream().flatMap(line -> line.getFields().stream()).toList());
        }
        assertEquals("", screen.err());
    }

    @Test
    void jsonKeepsEveryDigitAndEveryColumn() throws Exception {
        List<Heading> headings = List.of(
                new Heading("id", NUMBER),
                new Heading("id", NUMBER),
                new Heading("id_1", BOOLEAN),
                new Heading("\"", TEXT));
        TextRows rows = rows(
                headings,
                "123456789012345678901234567890",
                "-Infinity",
                "true",
                "\\\n\u202E",
                "1e+300",
                "NaN",
                null,
                "");

        assertEquals("""
                [
                {"id":123456789012345678901234567890,"id_2":"-Infinity","id_1":true,"\\"":"\\\\\\n\\u202e"},
                {"id":1e+300,"id_2":"NaN","id_1":null,"\\"":""}
                ]
                """, screen.write(new JsonFormat(screen.console), rows));
    }

    @Test
    void jsonOfNoRowsIsAnEmptyArray() throws Exception {
        assertEquals("[]\n", screen.write(new JsonFormat(screen.console), rows(LABEL_AND_NUMBER)));
    }

    @Test
    void noFormatSendsAControlCharacterToATerminal() throws Exception {
        Screen terminal = new Screen(Console.Device.TERMINAL, "");
        Console console = terminal.console;
        List<Heading> headings = List.of(new Heading("\u001B[2J", TEXT), new Heading("\u202E", TEXT));

        for (Format format :
                List.of(new TableFormat(console, false), new CsvFormat(console, true), new JsonFormat(console))) {
            terminal.write(format, rows(headings, awkwardTexts()));
        }
        console.report("error", String.join("", awkwardTexts()));

        String shown = terminal.out() + terminal.err();
        assertTrue(shown.contains("\\u001b[2J"));
        assertTrue(
                shown.chars().noneMatch(c -> c != '\n' && (Character.isISOControl(c) || c == 0x202E || c == 0x2066)));
        assertTrue(terminal.err().lines().skip(1).allMatch(line -> line.startsWith("  ")));
    }

    /** Enough text to fill the console's buffer several times. */
    private static String[] awkwardTexts() {
        List<String> parts =
                List.of(",", "\"", "\n", "\r", "\t", " ", "=", "a", "🙂", "\u001B", "\u009B", "\u202E", "\u2066", "\0");
        SplittableRandom random = new SplittableRandom(1);
        String[] texts = new String[20_000];
        Arrays.setAll(
                texts,
                unused -> random.ints(random.nextInt(8), 0, parts.size())
                        .mapToObj(parts::get)
                        .collect(Collectors.joining()));
        return texts;
    }

    private static TextRows rows(List<Heading> headings, String... cells) {
        List<List<String>> rows = new ArrayList<>();
        for (int first = 0; first < cells.length; first += headings.size()) {
            rows.add(Arrays.asList(cells).subList(first, first + headings.size()));
        }
        return new ListRows(headings, rows);
    }
}
