package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.CsvFacts;
import dev.leastwise.driver.format.csv.CsvTables;
import dev.leastwise.driver.format.csv.sniff.CsvLayout;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A CSV file of a folder, with what it has shown by itself.
 *
 * @param index its place among all the parts
 */
record CsvPart(int index, Part part, CsvOptions options, CsvFacts facts) {
    static List<CsvPart> among(List<Part> parts, Work work) {
        List<CsvPart> found = new ArrayList<>();
        for (int index = 0; index < parts.size(); index++) {
            Part part = parts.get(index);
            if (part.options() != null) {
                Table table = part.table() instanceof FileTable listed ? listed.contents() : part.table();
                found.add(new CsvPart(index, part, part.options(), CsvTables.facts(table, work)));
            }
        }
        return found;
    }

    CsvLayout layout() {
        return facts.layout();
    }

    List<String> names() {
        return layout().names();
    }

    int delimiter() {
        return layout().dialect().delimiter();
    }

    CsvOptions overridden(String key, String value) {
        return options.with(CsvOptions.parse(Map.of(key, value)));
    }

    /** Returns the file opened in another way. Its types have to be agreed again. */
    Part reopened(CsvOptions other) {
        return new Part(
                part.path(), part.file(), part.partitions(), CsvTables.open(part.file(), other), other, Map.of());
    }
}
