package dev.leastwise.driver.format.csv;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.TestFiles;
import dev.leastwise.driver.format.Fields;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Files that other people saved. They lie outside the project, so these tests are skipped without them. */
class SampleFilesTest {
    private static final Path FOLDER = Path.of("../../shared/samples/csv");
    private static final Path MORE = Path.of("../../shared/samples/more/csv");

    @BeforeEach
    void needsSamples() {
        assumeTrue(Files.isDirectory(FOLDER));
    }

    private static Table open(String name) {
        return CsvTables.open(TestFiles.of(FOLDER.resolve(name)), CsvOptions.NONE);
    }

    @TestFactory
    Stream<DynamicTest> eachFileGivesItsRowsAndNames() throws IOException {
        return checks(FOLDER);
    }

    @TestFactory
    Stream<DynamicTest> soDoesEachFurtherFile() throws IOException {
        assumeTrue(Files.isDirectory(MORE));
        return checks(MORE);
    }

    private static Stream<DynamicTest> checks(Path folder) throws IOException {
        return Files.readAllLines(folder.resolve("expected.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .map(cells -> DynamicTest.dynamicTest(
                        cells[0], () -> check(folder, cells[0], Integer.parseInt(cells[1]), cells[2])));
    }

    /** There are no names for a file without a header, and a blank one for a column without a name. */
    private static void check(Path folder, String name, int rowCount, String names) throws IOException {
        Table table = CsvTables.open(TestFiles.of(folder.resolve(name)), CsvOptions.NONE);
        assertEquals(
                Boolean.toString(!names.isEmpty()),
                table.guesses(Work.UNLIMITED).get("header"),
                name);
        if (!names.isEmpty()) {
            assertEquals(Fields.distinctNames(List.of(names.split("\\|", -1))), Csv.names(table), name);
        }
        assertEquals(rowCount, table.rowCount(Work.UNLIMITED), name);
        List<List<String>> rows = Csv.load(table);
        assertEquals(rowCount, rows.size(), name);

        Table inChunks = new CsvTable(TestFiles.of(folder.resolve(name)), CsvOptions.NONE, Csv.tiny(3000, 500));
        assertEquals(rows, Csv.load(inChunks), name);
        assertEquals(table.warnings(), inChunks.warnings(), name);

        if (name.startsWith("spectrum")) {
            List<String> expected = Pattern.compile(": *\"((?:\\\\.|[^\"\\\\])*)\"")
                    .matcher(Files.readString(folder.resolve(name.replace(".csv", ".json"))))
                    .results()
                    .map(match -> match.group(1).translateEscapes())
                    .toList();
            assertEquals(
                    expected,
                    rows.stream()
                            .flatMap(List::stream)
                            .map(value -> value == null ? "" : value)
                            .toList(),
                    name);
        }
    }

    @Test
    void valuesMeanWhatTheirAuthorsMeant() {
        assertEquals("10.0245", Csv.load(open("db_haltestellen.CSV")).get(0).get(5));
        assertEquals("2666", Csv.load(open("uk_co2_manufacturing.csv")).get(0).get(1));
        assertEquals("229932.5", Csv.load(open("mexico_budget_2011.csv")).get(0).get(6));
        assertEquals(
                "2016-02-01", Csv.load(open("uk_card_spend_feb2016.csv")).get(0).get(0));
        assertEquals(
                "2024-03-11 06:00:00+00",
                Csv.load(open("rostock_roadworks.csv")).get(0).get(14));
        assertEquals(
                List.of("01", "AL", "Alabama", "01779775"),
                Csv.load(open("us_state_codes.csv")).get(0));
        assertEquals("DOUBLE", Csv.types(open("penguins_raw.csv")).get(9));
        assertEquals(
                14,
                Csv.load(open("un_subdivision_codes.csv")).stream()
                        .filter(row -> "NA".equals(row.get(0)))
                        .count());
    }
}
