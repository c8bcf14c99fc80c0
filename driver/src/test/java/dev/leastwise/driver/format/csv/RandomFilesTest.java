package dev.leastwise.driver.format.csv;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.text.Ascii;
import dev.leastwise.driver.format.csv.text.ReadSizes;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Seeded random files. Set {@code -Dcsv.rounds} above 1 for a longer run. */
@Timeout(600)
class RandomFilesTest {
    private static final int ROUNDS = Integer.getInteger("csv.rounds", 1);
    private static final List<String> LINE_ENDS = List.of("\n", "\r\n", "\r");
    private static final List<String> PIECES = List.of(
            "a", "bc", "0123456789", ",", ";", "\"", "\"\"", "\n", "\r\n", "\r", " ", "é", "語", "😀", ",\"", "\"\n");
    private static final List<String> SETTINGS = List.of(
            "quote=\"", "quote=\"", "trim=true", "types=a:DECIMAL(5,1),b:DATE decimalSeparator=point", "skipRows=1");
    private static final List<String> ODD_LINES = List.of(
            "id,v,t",
            "id,v,t",
            "\"v\",\"t\"",
            "\"r\",1,2",
            "# a, b",
            "#",
            "#1,2,3",
            "",
            ",,",
            ",[m],kg",
            "---,---,---",
            "k,0,1,2,3",
            "'a','b','c'",
            "1,\"a \\\"b\\\"\",2",
            "1,a\\,b,2",
            "1,\"open,2",
            "3,shut\",4",
            "Title",
            "Site:,7",
            "9%,1E2,3.10",
            "192.168.100.200,1,2");
    private static final List<String> ODD_SETTINGS = List.of(
            "trim=false",
            "trim=false",
            "trim=true",
            "delimiter=whitespace",
            "escape=backslash",
            "comment=# escape=quoted",
            "unitRows=2",
            "header=false");
    private static final List<List<String>> FAMILIES = List.of(
            List.of("0", "7", "-12", "345", "1000000", "123456789012345", "9007199254740993", "99999999999999999999"),
            List.of(
                    "1.234",
                    "12",
                    "0.5",
                    "-3.25",
                    "1234.5678",
                    "0.30000000000000004",
                    "99999999999999.99",
                    "1e5",
                    "NaN"),
            List.of("1,234", "56", "7,5", "1.234", "1.234,5", "1,234,567", "1 234"),
            List.of("01/02/2024", "2024-03-04", "13/02/2024", "02/13/24", "5 May 2020 10:00", "2024-01-01 00:00Z"),
            List.of("true", "FALSE", "10:30"),
            List.of("x", "007", "a \"b\"", "two\nlines", "é", "a longer text that repeats"));

    private static <T> T pick(SplittableRandom random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static String quoted(String cell) {
        return "\"" + cell.replace("\"", "\"\"") + "\"";
    }

    @Test
    void agreesWithFastCsvAtEveryChunkBoundary() {
        for (int seed = 0; seed < 20 * ROUNDS; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            char delimiter = random.nextBoolean() ? ',' : ';';
            String text = awkwardText(random, delimiter);
            List<List<String>> expected = CsvReader.builder().fieldSeparator(delimiter).ofCsvRecord(text).stream()
                    .skip(1)
                    .map(CsvRecord::getFields)
                    .map(row -> row.stream()
                            .map(cell -> cell.isEmpty() ? null : cell)
                            .toList())
                    .toList();
            byte[] bytes = Csv.utf8(text);
            for (int chunk = 1; chunk <= bytes.length; chunk++) {
                Table table = Csv.open(
                        bytes,
                        Csv.tiny(chunk, 1),
                        "delimiter=" + delimiter,
                        "header=true",
                        "skipRows=0",
                        "trim=false",
                        "types=a:VARCHAR,b:VARCHAR,c:VARCHAR");
                String where = "seed " + seed + ", chunk " + chunk;
                assertEquals(expected, Csv.load(table, Csv.threads(chunk % 16 == 0 ? 3 : 1)), where);
                assertEquals(expected, Csv.stream(table), where);
            }
        }
    }

    /** The middle cell is never blank, so that no row is empty or looks like a footnote. */
    private static String awkwardText(SplittableRandom random, char delimiter) {
        StringBuilder text = new StringBuilder("a" + delimiter + "b" + delimiter + "c");
        for (int row = random.nextInt(1, 7); row > 0; row--) {
            text.append(pick(random, LINE_ENDS));
            for (int column = 0; column < 3; column++) {
                StringBuilder built = new StringBuilder(column == 1 ? "k" : "");
                random.ints(random.nextInt(4), 0, PIECES.size()).forEach(piece -> built.append(PIECES.get(piece)));
                String cell = built.toString();
                boolean needsQuotes =
                        cell.startsWith("\"") || cell.chars().anyMatch(c -> c == delimiter || Ascii.isLineEnd(c));
                text.append(column > 0 ? delimiter : "")
                        .append(needsQuotes || random.nextInt(4) == 0 ? quoted(cell) : cell);
            }
        }
        return text.append(random.nextBoolean() ? pick(random, LINE_ENDS) : "").toString();
    }

    @Test
    void typesAndValuesDoNotDependOnChunksThreadsOrOrder() {
        for (int seed = 0; seed < 200 * ROUNDS; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            byte[] bytes = Csv.utf8(typedText(random));
            Table exact = Csv.open(bytes, ReadSizes.DEFAULT, "header=true");
            List<List<String>> expected = Csv.load(exact);

            Table loaded = Csv.open(bytes, Csv.tiny(random.nextInt(1, 300), 1), "header=true");
            loaded.load(new int[] {random.nextInt(3)}, Work.UNLIMITED);
            assertEquals(expected, Csv.load(loaded, Csv.threads(random.nextInt(1, 4))), "seed " + seed);
            assertEquals(exact.fields(Work.UNLIMITED), loaded.fields(Work.UNLIMITED), "seed " + seed);

            Table streamed = Csv.open(bytes, Csv.tiny(random.nextInt(1, 300), 1), "header=true");
            streamed.settle(Work.UNLIMITED);
            assertEquals(expected, Csv.stream(streamed), "seed " + seed);
        }
    }

    /** The first row has both decimal marks, so that the sample favours neither, whatever its size. */
    private static String typedText(SplittableRandom random) {
        StringBuilder text = new StringBuilder("a,b,c,point,comma\n");
        List<List<String>> families = List.of(pick(random, FAMILIES), pick(random, FAMILIES), pick(random, FAMILIES));
        for (int row = random.nextInt(1, 40); row > 0; row--) {
            for (List<String> family : families) {
                int rarity = random.nextInt(100);
                List<String> choices = rarity < 80
                        ? family.subList(0, 2)
                        : rarity < 90 ? family : rarity < 99 ? List.of("", "NA", "\\N") : pick(random, FAMILIES);
                text.append(quoted(pick(random, choices))).append(',');
            }
            text.append("0.5,\"0,5\"\n");
        }
        return text.toString();
    }

    @Test
    void damagedFilesGiveAResultOrAFailure() {
        int read = 0;
        int refused = 0;
        for (int seed = 0; seed < 1_000 * ROUNDS; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            byte[] bytes = damagedFile(random);
            String[] settings = pick(random, SETTINGS).split(" ", -1);
            Table whole = Csv.open(bytes, new ReadSizes(1 << 20, 1 << 12, 1 << 12, 1 << 12, 1 << 12, 40), settings);
            Table inChunks = Csv.open(bytes, Csv.tiny(random.nextInt(1, 80), 40), settings);
            try {
                long rows = rowsOrFailure(whole);
                assertEquals(rows, rowsOrFailure(inChunks));
                read += rows >= 0 ? 1 : 0;
                refused += rows < 0 ? 1 : 0;
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("seed " + seed, e);
            }
        }
        assertTrue(read > 100 && refused > 100, read + " read, " + refused + " refused");
    }

    @Test
    void anyMixOfOddLinesGivesAResultOrAFailure() {
        for (int seed = 0; seed < 1_000 * ROUNDS; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            StringBuilder text = new StringBuilder();
            for (int line = random.nextInt(1, 9); line > 0; line--) {
                text.append(random.nextInt(3) == 0 ? "1,2.5,x" : pick(random, ODD_LINES))
                        .append(pick(random, LINE_ENDS));
            }
            int at = random.nextInt(text.length());
            text.replace(
                    at,
                    at + random.nextInt(2),
                    random.nextBoolean() ? "" : pick(random, List.of("\\", "'", "#", "\"", ",", " ")));
            byte[] bytes = Csv.utf8(text.toString().replace(",", pick(random, List.of(",", ",", "\t", " "))));
            String[] settings = pick(random, ODD_SETTINGS).split(" ", -1);
            int chunk = random.nextInt(1, 40);
            try {
                assertEquals(
                        rowsOrFailure(Csv.open(
                                bytes, new ReadSizes(1 << 20, 1 << 12, 1 << 12, 1 << 12, 1 << 12, 40), settings)),
                        rowsOrFailure(
                                Csv.open(bytes, new ReadSizes(1 << 20, chunk, chunk, chunk, chunk, 40), settings)));
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError(
                        "seed " + seed + " " + Arrays.toString(settings) + " "
                                + new String(bytes, StandardCharsets.UTF_8)
                                        .replace("\n", "~")
                                        .replace("\r", "^"),
                        e);
            }
        }
    }

    /** Returns the number of rows, or -1 for a failure that names the file. */
    private static long rowsOrFailure(Table table) {
        try {
            List<List<String>> rows = Csv.load(table, Csv.threads(1));
            assertEquals(rows, Csv.stream(table));
            return rows.size();
        } catch (Failure failure) {
            assertTrue(failure.getMessage().startsWith("t.csv"), failure.getMessage());
            return -1;
        }
    }

    private static byte[] damagedFile(SplittableRandom random) {
        String text = random.nextBoolean() ? typedText(random) : awkwardText(random, ';');
        byte[] bytes = switch (random.nextInt(8)) {
            case 0 -> Csv.gzip(Csv.utf8(text));
            case 1 -> text.getBytes(StandardCharsets.UTF_16);
            case 2, 3 -> Csv.utf8(text.replace("\"", ""));
            default -> Csv.utf8(text);
        };
        for (int edits = random.nextInt(1, 5); edits > 0; edits--) {
            int from = random.nextInt(bytes.length + 1);
            int to = random.nextInt(10) == 0 ? bytes.length : Math.min(bytes.length, from + random.nextInt(3));
            byte[] inserted =
                    random.nextBoolean() ? Csv.utf8(pick(random, PIECES)) : new byte[] {(byte) random.nextInt(256)};
            bytes = Csv.join(Arrays.copyOf(bytes, from), inserted, Arrays.copyOfRange(bytes, to, bytes.length));
        }
        return bytes;
    }
}
