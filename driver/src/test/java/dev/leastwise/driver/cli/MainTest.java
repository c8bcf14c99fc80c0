package dev.leastwise.driver.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole command lines over real files. */
class MainTest {
    private static final String DATA = "../test-data/csv";
    private static final String ENDLESS = "SELECT a.name, b.name, c.name FROM workers a, workers b, workers c";

    @TempDir
    Path folder;

    private Screen screen = new Screen();

    @Test
    void showsAPageAndTheExactCount() {
        assertEquals(Main.SUCCESS, run(DATA, ENDLESS));

        assertEquals(TableFormat.PAGE_ROWS + 4, screen.out().lines().count());
        assertTrue(screen.out().contains("\n729,000,000,000 rows;"), screen.out());
        assertEquals("", screen.err());
    }

    @Test
    void exportsEachKindOfValueAsJson() {
        String sql =
                "SELECT shift, office, since, shift > 1 AS late, 1.50 AS cost, 'nan'::DOUBLE AS a, '-inf'::DOUBLE AS a,"
                        + " NULL AS nothing FROM shifts WHERE shift = 3";

        assertEquals(Main.SUCCESS, run("--format=json", DATA, sql), screen.err());

        assertEquals("""
                [
                {"shift":3,"office":"Tōkyō","since":"2022-04-04","late":true,"cost":1.50,"a":"NaN","a_1":"-Infinity","nothing":null}
                ]
                """, screen.out());
    }

    @Test
    void aCsvExportOfATableIsThatTable() throws IOException {
        assertEquals(Main.SUCCESS, run(DATA, "-- all of it\nSELECT * FROM airports", "--format", "csv"), screen.err());

        assertEquals(Files.readString(Path.of(DATA, "airports.csv")), screen.out());
    }

    @Test
    void readsTheQueryFromAFileInAnyUnicodeFormOrFromStandardInput() throws IOException {
        String sql = "SELECT 'é' AS e";
        Path file = folder.resolve("q.sql");
        for (var charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
            Files.writeString(file, "\uFEFF" + sql, charset);
            screen = new Screen();
            run(DATA, "-f", file.toString(), "--format", "csv");
            assertEquals("e\né\n", screen.out());
        }
        screen = new Screen(Console.Device.FILE, sql);
        run(DATA, "-f", "-", "--format", "csv");
        assertEquals("e\né\n", screen.out());

        Files.writeString(file, sql, StandardCharsets.ISO_8859_1);
        assertEquals(Main.FAILURE, run(DATA, "-f", file.toString()));
        assertTrue(screen.err().contains("not UTF-8"), screen.err());
    }

    @Test
    void listsTheReadableTablesAndReportsTheOthers() throws IOException {
        Files.writeString(folder.resolve("a.parquet"), "not Parquet at all");
        Files.writeString(folder.resolve("b \"2\".v1.csv"), "day,note\n2024-01-31,x\n");

        assertEquals(Main.FAILURE, run(folder.toString()));

        assertEquals("b \"2\".v1\n  day   DATE\n  note  VARCHAR\n", screen.out());
        assertTrue(screen.err().startsWith("error: Table a is unreadable."), screen.err());
    }

    @Test
    void exportsTheListOfTables() {
        assertEquals(Main.SUCCESS, run(DATA + "/shifts.csv", "--format", "csv"), screen.err());

        assertTrue(screen.out().startsWith("table,column,type\nshifts,shift,"), screen.out());
        assertTrue(screen.out().endsWith("shifts,starts,TIME\nshifts,since,DATE\n"), screen.out());
    }

    @Test
    void warnsOnceOnStandardErrorAndTakesKeysAfterTheFolder() {
        assertEquals(Main.SUCCESS, run(DATA, "-f", "../test-data/queries/routes.sql"), screen.err());
        assertEquals(
                1,
                screen.err()
                        .lines()
                        .filter(line -> line.startsWith("warning: "))
                        .count(),
                screen.err());

        screen = new Screen();
        assertEquals(Main.FAILURE, run(DATA + "?strict=true", "-f", "../test-data/queries/routes.sql"));
        assertEquals("", screen.out());
    }

    @Test
    void chartsALabelAndANumber() {
        assertEquals(Main.SUCCESS, run(DATA, "SELECT name, shift FROM shifts ORDER BY shift", "--chart"), screen.err());

        assertTrue(screen.out().contains("\nMorning        1  " + "█".repeat(10) + "\n"), screen.out());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 | --format;csv                         | Name a folder
            2 | DATA;SELECT;1                        | Put the query in quotes
            2 | DATA;SELECT 1;-f;q.sql               | not both
            2 | DATA;--fromat;csv                    | Did you mean --format?
            2 | DATA;--format                        | needs a value
            2 | DATA;--format;xml                    | table, csv or json
            2 | DATA;--raw=no                        | takes no value
            2 | DATA;--raw;--raw                     | twice
            2 | DATA;SELECT 1;--raw                  | --format csv only
            2 | DATA;--chart                         | needs a query
            2 | DATA;SELECT 1;--chart;--format;json  | table format only
            2 | DATA;SELECT name FROM shifts;--chart | name is not a number
            2 | DATA;SELECT \uFFFD                   | cannot decode
            1 | DATA;-f;missing.sql                  | missing.sql
            1 | --;-missing;SELECT 1                 | -missing
            1 | DATA;SELECT * FROM worker            | workers
            1 | DATA;DELETE FROM workers             | read-only
            """)
    void failsWithOneMessage(int status, String words, String message) {
        assertEquals(status, run(words.replace("DATA", DATA).split(";", 0)));

        assertEquals("", screen.out());
        assertEquals(1, screen.err().lines().count(), screen.err());
        assertTrue(screen.err().startsWith("error: ") && screen.err().contains(message), screen.err());
    }

    @Test
    void printsHelpAndVersion() {
        assertEquals(Main.SUCCESS, run("--version"));
        assertEquals(Main.SUCCESS, run(DATA, "--help"));

        assertTrue(screen.out().matches("(?s)leastwise \\d+\\.\\d+\nUsage: leastwise .*"), screen.out());
    }

    @ParameterizedTest
    @CsvSource({"PIPE, 0, ''", "FILE, 1, error: Cannot write the result: No room."})
    void aFailedWriteEndsAnEndlessExport(Console.Device device, int status, String message) {
        OutputStream closed = new OutputStream() {
            @Override
            public void write(int unused) throws IOException {
                throw new IOException("No room");
            }
        };
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Console console = new Console(InputStream.nullInputStream(), closed, device, err, Console.Device.FILE);

        assertEquals(status, Main.run(List.of(DATA, ENDLESS, "--format", "csv"), console));
        assertEquals(message, err.toString(StandardCharsets.UTF_8).strip());
    }

    private int run(String... words) {
        return Main.run(List.of(words), screen.console);
    }
}
