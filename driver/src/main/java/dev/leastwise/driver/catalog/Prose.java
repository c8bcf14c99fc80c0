package dev.leastwise.driver.catalog;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.filesystem.Item;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.CsvTables;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells prose from a table, in a file whose name suits both, by what the CSV reader makes of its first rows. */
final class Prose {
    private static final int ROWS = 100;
    private static final int FEW_WARNINGS = 5;

    /** Where one of these has a word on each line, it is still not a column of values. */
    private static final Pattern DOCUMENT = Pattern.compile(
            "(?:.*[-_. ])?(?:licen[cs]e|copying|copyright|notice|notes?|todo|authors|contributors|change(?:s|log)"
                    + "|requirements|constraints|version|manifest|robots)(?:[-_. ].*)?",
            Pattern.CASE_INSENSITIVE);

    private static final Pattern SENTENCE_END = Pattern.compile("\\p{Ll}{3}[.!?:]");
    private static final Set<String> PUNCTUATION = Set.of(",", ";", "comma", "semicolon");

    private static final CsvOptions AS_LINES = CsvOptions.parse(
            Map.of("delimiter", "none", "quote", "none", "header", "false", "skipRows", "0", "types", ""));

    private int rows;
    private int rowsWithValues;
    private int splitRows;
    private int sentences;
    private int cells;
    private int spacedCells;
    private long words;

    private Prose() {}

    /** Returns whether a file is prose, or anything else but a table. A table with a bad row is still one. */
    static boolean fills(Item item, DataFile file, CsvOptions options, Work work) {
        try {
            return fills(item.name(), Tables.ofPart(item, file, options), work);
        } catch (Failure failure) {
            if (!failure.state().isAboutAValue()) {
                throw failure;
            }
            return !startsAsATable(CsvTables.open(file, options.with(AS_LINES)), work);
        }
    }

    /** Returns whether the first line has a delimiter with no space after it, and the second has it too. */
    private static boolean startsAsATable(Table lines, Work work) {
        List<String> first = Lists.map(firstRows(lines, work), List::toString);
        return first.size() > 1
                && Stream.of(",", ";", "|", "\t")
                        .anyMatch(delimiter -> first.get(0).contains(delimiter)
                                && !first.get(0).contains(delimiter + " ")
                                && first.get(1).contains(delimiter));
    }

    private static boolean fills(String name, Table table, Work work) {
        List<Field> fields = table.fields(work);
        Map<String, String> guesses = table.guesses(work);
        Prose sample = new Prose();
        firstRows(table, work).forEach(sample::add);
        int body = sample.rows;
        int above = Integer.parseInt(guesses.getOrDefault(CsvOptions.SKIP_ROWS, "0"));
        if (Boolean.parseBoolean(guesses.get(CsvOptions.HEADER))) {
            sample.add(Lists.map(fields, Field::name));
        }
        boolean typed = 2 * sample.rowsWithValues > body && (sample.sentences == 0 || body > 2);
        if (fields.size() == 1) {
            return body == 0
                    || above > body
                    || DOCUMENT.matcher(name).matches()
                    || (!typed && sample.words > sample.cells);
        }
        // Among many lines of prose, a few will pass for a table under a long title.
        if (above > (typed ? 3 * body : body / 2 + 1)) {
            return true;
        }
        boolean punctuated = PUNCTUATION.contains(guesses.getOrDefault(CsvOptions.DELIMITER, ""))
                && (Boolean.parseBoolean(guesses.get(CsvOptions.TRIM))
                        || 3 * sample.spacedCells > 2 * (sample.cells - sample.rows));
        boolean ragged = 3 * sample.splitRows < sample.rows || table.warnings().size() > FEW_WARNINGS;
        return !typed && (ragged || (punctuated && (above > 0 || sample.isWordy())));
    }

    private boolean isWordy() {
        return sentences > 0 || splitRows < rows || words > 2L * cells;
    }

    /** Returns the cells that are not NULL, in stored form. */
    private static List<List<?>> firstRows(Table table, Work work) {
        List<List<?>> first = new ArrayList<>();
        try (Batches batches =
                table.stream(IntStream.range(0, table.fields(work).size()).toArray(), work)) {
            Batches.Batch batch;
            for (int index = 0; first.size() < ROWS && (batch = batches.read(index)) != null; index++) {
                int[] row = {0};
                List<Cell> columns = Lists.map(batch.columns(), column -> column.cell(row, 0));
                for (; row[0] < batch.rowCount() && first.size() < ROWS; row[0]++) {
                    first.add(columns.stream()
                            .map(Cell::stored)
                            .filter(Objects::nonNull)
                            .toList());
                }
            }
        }
        return first;
    }

    private void add(List<?> row) {
        rows++;
        splitRows += row.size() > 1 ? 1 : 0;
        rowsWithValues += row.stream().anyMatch(cell -> !(cell instanceof String)) ? 1 : 0;
        for (Object cell : row) {
            String text = cell.toString();
            String bare = text.strip();
            cells++;
            spacedCells += text.startsWith(" ") ? 1 : 0;
            words += 1 + bare.chars().filter(next -> next == ' ').count();
            sentences += SENTENCE_END
                            .matcher(bare.substring(Math.max(0, bare.length() - 4)))
                            .matches()
                    ? 1
                    : 0;
        }
    }
}
