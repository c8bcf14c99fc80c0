package dev.leastwise.driver.format.csv;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.text.ReadSizes;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** One table, saved in each way that people save tables, reads like its clean twin. */
class SavedFormsTest {
    private static final List<List<String>> CLEAN = List.of(
            List.of("id", "name", "salary", "rate", "hired", "seen", "active", "zip"),
            List.of("1", "Zoë Müller", "52000", "0.75", "2021-03-15", "2024-01-05 08:30:00", "true", "01067"),
            List.of("2", "Smith, John; Jr|", "1234567", "12.5", "1999-11-02", "2024-02-17 17:05:10", "false", "10001"),
            List.of("3", "NA", "", "1500.25", "2020-01-31", "", "", "04538"),
            List.of("4", "Li \"Lee\"\nWei €", "-61500", "", "", "2024-12-09 00:00:00", "true", ""),
            List.of("5", "", "999", "-2.5", "2018-12-25", "2024-11-28 12:59:59", "false", "00501"));
    private static final List<String> TYPES =
            List.of("BIGINT", "VARCHAR", "BIGINT", "DOUBLE", "DATE", "TIMESTAMP", "BOOLEAN", "VARCHAR");
    private static final int SALARY = 2;
    private static final int RATE = 3;
    private static final int HIRED = 4;
    private static final int SEEN = 5;
    private static final int ACTIVE = 6;

    @Test
    void everyFormReadsLikeTheCleanTableInAnyLocaleAndZone() {
        Map<String, byte[]> forms = forms();
        Locale locale = Locale.getDefault();
        TimeZone zone = TimeZone.getDefault();
        try {
            for (String place : List.of("tr-TR Asia/Kathmandu", "de-DE America/St_Johns", "ar-EG Pacific/Apia")) {
                Locale.setDefault(Locale.forLanguageTag(place.split(" ", -1)[0]));
                TimeZone.setDefault(TimeZone.getTimeZone(place.split(" ", -1)[1]));
                forms.forEach((form, bytes) -> check(form + " in " + place, Csv.open(bytes, ReadSizes.DEFAULT)));
            }
        } finally {
            Locale.setDefault(locale);
            TimeZone.setDefault(zone);
        }
    }

    @Test
    void everyFormReadsTheSameAsALargeFile() {
        forms().forEach((form, bytes) -> check(form, Csv.open(bytes, Csv.tiny(1, 120))));
    }

    @Test
    void theCleanTableHasNoWarning() {
        Table table = Csv.open(save(CLEAN, ","));
        check("clean", table);
        assertEquals(List.of(), table.warnings());
    }

    private static void check(String form, Table table) {
        List<List<String>> expected = CLEAN.stream()
                .skip(1)
                .map(row ->
                        row.stream().map(cell -> cell.isEmpty() ? null : cell).toList())
                .toList();
        assertEquals(CLEAN.get(0), Csv.names(table), form);
        assertEquals(expected, Csv.load(table), form);
        assertEquals(TYPES, Csv.types(table), form);
        assertEquals(expected, Csv.stream(table), form);
    }

    private static Map<String, byte[]> forms() {
        Map<String, String> texts = new LinkedHashMap<>();
        addLayouts(texts);
        addNumbers(texts);
        addDates(texts);
        for (String marker : List.of("NA", "N/A", "n/a", "NULL", "null", "#N/A", "None", "-", "\\N", " ")) {
            texts.put("missing as " + marker, save(withMarker(marker), ","));
        }
        Map<String, byte[]> forms = new LinkedHashMap<>();
        texts.forEach((form, text) -> forms.put(form, Csv.utf8(text)));
        addEncodings(forms);
        return forms;
    }

    private static void addEncodings(Map<String, byte[]> forms) {
        String clean = save(CLEAN, ",");
        for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
            forms.put(charset, clean.getBytes(Charset.forName(charset)));
            forms.put(charset + " with a mark", ("\ufeff" + clean).getBytes(Charset.forName(charset)));
        }
        forms.put("Windows-1252", clean.getBytes(Charset.forName("windows-1252")));
        byte[] bytes = Csv.utf8(clean);
        forms.put("gzip", Csv.gzip(bytes));
        forms.put("gzip of UTF-16", Csv.gzip(clean.getBytes(StandardCharsets.UTF_16)));
        forms.put(
                "gzip in members",
                Csv.join(
                        Csv.gzip(Arrays.copyOf(bytes, 70)),
                        Csv.gzip(new byte[0]),
                        Csv.gzip(Arrays.copyOfRange(bytes, 70, bytes.length))));
    }

    private static void addLayouts(Map<String, String> forms) {
        String clean = save(CLEAN, ",");
        for (String delimiter : List.of(";", "\t", "|", ", ", " | ")) {
            forms.put("delimiter " + delimiter, save(CLEAN, delimiter));
        }
        forms.put("sep line", "sep=^\n" + save(CLEAN, "^"));
        forms.put("quoted sep line", "\ufeff\"sep=;\"\r\n" + save(CLEAN, ";"));
        forms.put("CRLF", save(CLEAN, ",", "\r\n", false));
        forms.put("CR", save(CLEAN, ",", "\r", false));
        forms.put("CR CR LF", save(CLEAN, ",", "\r\r\n", false));
        forms.put("all quoted", save(CLEAN, ",", "\n", true));
        forms.put("no last line end", clean.stripTrailing());
        forms.put("DOS end of file", clean + "\u001a");
        forms.put("trailing columns", save(CLEAN, ",", ",,\n", false));
        forms.put("empty rows", "\n" + save(CLEAN, ",", "\n,,,,,,,\n\n", false));
        forms.put("title", "Staff list\n" + clean);
        forms.put("titles with commas", "Staff, by id\nPrinted:,2024-05-01\n\n" + clean);
        forms.put("padded titles", "Staff;;;;;;;\n;;;;;;;\n" + save(CLEAN, ";"));
        forms.put("comments", "# exported by a tool, version 2\n# do not edit\n" + clean);
        forms.put("grouped header", "Person,,Pay,,Dates,,Other,Other\n" + clean);
        forms.put("footnotes", clean + ",,,,,,,\nSource: payroll,,,,,,,\nFigures are provisional, see the notes\n");
        forms.put("row count", clean + "(5 rows)\n");
        forms.put("code fence", "```csv\n" + clean + "```\n");
    }

    private static void addNumbers(Map<String, String> forms) {
        for (String marks : List.of(".,", ",.", ", ", ",\u00a0", ",\u202f", ".'", ".’")) {
            DecimalFormatSymbols symbols = DecimalFormatSymbols.getInstance(Locale.ROOT);
            symbols.setDecimalSeparator(marks.charAt(0));
            symbols.setGroupingSeparator(marks.charAt(1));
            UnaryOperator<String> format = cell -> new DecimalFormat("#,##0.##", symbols).format(new BigDecimal(cell));
            List<List<String>> grouped = change(change(CLEAN, SALARY, format), RATE, format);
            forms.put("marks " + marks + " with semicolons", save(grouped, ";"));
            forms.put("marks " + marks + " with commas", save(grouped, ","));
        }
        forms.put("decimal comma", save(change(CLEAN, RATE, cell -> cell.replace('.', ',')), ";"));
        forms.put("lakhs", save(change(CLEAN, SALARY, cell -> cell.replace("1234567", "12,34,567")), ","));
        forms.put(
                "padding",
                save(change(change(CLEAN, SALARY, cell -> "  " + cell), RATE, cell -> cell + "\u00a0"), ","));
        forms.put("minus sign", save(change(CLEAN, RATE, cell -> cell.replace('-', '−')), ","));
        forms.put(
                "exponents",
                save(change(CLEAN, RATE, cell -> String.format(Locale.ROOT, "%E", new BigDecimal(cell))), ","));
        forms.put("capital truth", save(change(CLEAN, ACTIVE, cell -> cell.toUpperCase(Locale.ROOT)), ","));
    }

    private static void addDates(Map<String, String> forms) {
        for (String pattern : List.of(
                "dd/MM/yyyy",
                "M/d/yyyy",
                "d.M.yyyy",
                "dd-MM-yyyy",
                "yyyy/MM/dd",
                "M/d/yy",
                "dd.MM.yy",
                "d MMM yyyy",
                "dd-MMM-yy",
                "MMMM d, yyyy",
                "EEE, d MMMM yyyy",
                "ddMMMyyyy",
                "yyyy-MMM-dd")) {
            DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
            forms.put(pattern, save(change(CLEAN, HIRED, cell -> format.format(LocalDate.parse(cell))), ","));
        }
        for (String pattern : List.of(
                "yyyy-MM-dd'T'HH:mm:ss",
                "yyyy-MM-dd HH:mm:ss.SSS",
                "M/d/yyyy h:mm:ss a",
                "dd.MM.yyyy, HH:mm:ss",
                "MMM d, yyyy, h:mm:ss\u202fa")) {
            DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
            forms.put(
                    pattern,
                    save(change(CLEAN, SEEN, cell -> format.format(LocalDateTime.parse(cell.replace(' ', 'T')))), ","));
        }
    }

    private static List<List<String>> withMarker(String marker) {
        List<List<String>> table = change(CLEAN, 0, cell -> cell);
        for (List<String> row : table) {
            row.subList(SALARY, ACTIVE + 1).replaceAll(cell -> cell.isEmpty() ? marker : cell);
        }
        return table;
    }

    /** Returns a copy with the values of one column spelled another way. */
    private static List<List<String>> change(List<List<String>> table, int column, UnaryOperator<String> spelling) {
        List<List<String>> copy =
                table.stream().<List<String>>map(ArrayList::new).toList();
        copy.stream()
                .skip(1)
                .filter(row -> !row.get(column).isEmpty())
                .forEach(row -> row.set(column, spelling.apply(row.get(column))));
        return copy;
    }

    private static String save(List<List<String>> table, String delimiter) {
        return save(table, delimiter, "\n", false);
    }

    private static String save(List<List<String>> table, String delimiter, String lineEnd, boolean quoteAll) {
        String mark = delimiter.isBlank() ? delimiter : delimiter.strip();
        UnaryOperator<String> quote = cell -> quoteAll || cell.contains(mark) || cell.contains("\"")
                ? "\"" + cell.replace("\"", "\"\"") + "\""
                : cell;
        return table.stream()
                .map(row -> row.stream().map(quote).collect(Collectors.joining(delimiter, "", lineEnd)))
                .collect(Collectors.joining());
    }
}
