package dev.leastwise.driver.format.csv;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.MemoryFile;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.csv.text.ReadSizes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;

/** Opens text as a table, and shows what was read. */
final class Csv {
    private Csv() {}

    /** Treats every file as large, with a sample and chunks of about {@code chunk} bytes. */
    static ReadSizes tiny(int chunk, int tail) {
        return new ReadSizes(0, chunk, chunk, chunk, chunk, tail);
    }

    static Work threads(int count) {
        return new Work() {
            @Override
            public int threads() {
                return count;
            }
        };
    }

    static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    static byte[] gzip(byte[] bytes) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(joined::writeBytes);
        return joined.toByteArray();
    }

    /** Each setting is "key=value". */
    static CsvOptions options(String... settings) {
        Map<String, String> values = new HashMap<>();
        for (String setting : settings) {
            values.put(setting.substring(0, setting.indexOf('=')), setting.substring(setting.indexOf('=') + 1));
        }
        return CsvOptions.parse(values);
    }

    static Table open(String text, String... settings) {
        return open(utf8(text), ReadSizes.DEFAULT, settings);
    }

    static Table open(byte[] bytes, ReadSizes sizes, String... settings) {
        return new CsvTable(new MemoryFile("t.csv", bytes), options(settings), sizes);
    }

    static List<String> names(Table table) {
        return table.fields(Work.UNLIMITED).stream().map(Field::name).toList();
    }

    static List<String> types(Table table) {
        return table.fields(Work.UNLIMITED).stream()
                .map(field -> field.type().toString())
                .toList();
    }

    static int[] all(Table table) {
        return IntStream.range(0, table.fields(Work.UNLIMITED).size()).toArray();
    }

    static List<List<String>> load(Table table) {
        return load(table, Work.UNLIMITED);
    }

    static List<List<String>> load(Table table, Work work) {
        return rows(table.load(all(table), work));
    }

    static List<List<String>> stream(Table table) {
        List<List<String>> rows = new ArrayList<>();
        try (Batches batches = table.stream(all(table), Work.UNLIMITED)) {
            int index = 0;
            for (Batches.Batch batch = batches.read(0); batch != null; batch = batches.read(++index)) {
                rows.addAll(rows(batch.columns()));
            }
        }
        return rows;
    }

    /** Returns the values as text, and null for NULL. */
    static List<List<String>> rows(List<Column> columns) {
        List<List<String>> rows = new ArrayList<>();
        for (int row = 0; row < columns.get(0).size(); row++) {
            List<String> values = new ArrayList<>();
            for (Column column : columns) {
                Object stored = column.cell(new int[] {row}, 0).stored();
                values.add(stored == null ? null : Values.toText(column.type(), stored));
            }
            rows.add(values);
        }
        return rows;
    }

    /** Returns the names and then the rows, as "a|b / 1|null". */
    static String show(Table table) {
        StringJoiner shown = new StringJoiner(" / ").add(String.join("|", names(table)));
        load(table).forEach(row -> shown.add(String.join("|", row)));
        return shown.toString();
    }

    /** Asserts what {@link #show} gives, and that there is no warning. */
    static void assertReads(String expected, String text, String... settings) {
        Table table = open(text, settings);
        assertEquals(expected, show(table));
        assertEquals(List.of(), table.warnings(), text);
    }

    static void assertWarns(Table table, String... parts) {
        assertTrue(
                table.warnings().stream()
                        .anyMatch(warning -> Arrays.stream(parts).allMatch(warning::contains)),
                () -> Arrays.toString(parts) + " not in " + table.warnings());
    }

    static void assertFails(SqlState state, Runnable action, String... parts) {
        Failure failure = assertThrows(Failure.class, action::run);
        assertEquals(state, failure.state(), failure.getMessage());
        assertTrue(Arrays.stream(parts).allMatch(failure.getMessage()::contains), failure.getMessage());
    }
}
