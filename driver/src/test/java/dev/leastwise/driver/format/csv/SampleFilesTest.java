package dev.leastwise.driver.format.csv;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.TestFiles;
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

    @BeforeEach
    void needsSamples() {
        assumeTrue(Files.isDirectory(FOLDER));
    }

    private static Table open(String name) {
        return CsvTables.open(TestFiles.of(FOLDER.resolve(name)), CsvOptions.NONE);
    }

    @TestFactory
    Stream<DynamicTest> eachFileGivesItsRowsAndNames() throws IOException {
        return Files.readAllLines(FOLDER.resolve("expected.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .map(cells ->
                        DynamicTest.dynamicTest(cells[0], () -> check(cells[0], Integer.parseInt(cells[1]), cells[2])));
    }

    private static void check(String name, int rowCount, String names) throws IOException {
        Table table = open(name);
        assertEquals(names, String.join("|", Csv.names(table)), name);
        assertEquals(rowCount, table.rowCount(Work.UNLIMITED), name);
        List<List<String>> rows = Csv.load(table);
        assertEquals(rowCount, rows.size(), name);

        Table inChunks = new CsvTable(TestFiles.of(FOLDER.resolve(name)), CsvOptions.NONE, Csv.tiny(3000, 500));
        assertEquals(rows, Csv.load(inChunks), name);
        assertEquals(table.warnings(), inChunks.warnings(), name);

        if (name.startsWith("spectrum")) {
            List<String> expected = Pattern.compile(": *\"((?:\\\\.|[^\"\\\\])*)\"")
                    .matcher(Files.readString(FOLDER.resolve(name.replace(".csv", ".json"))))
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
