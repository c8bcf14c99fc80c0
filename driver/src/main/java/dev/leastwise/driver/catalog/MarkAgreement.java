package dev.leastwise.driver.catalog;

import dev.leastwise.driver.format.csv.sniff.FolderHints;
import dev.leastwise.driver.format.csv.value.CellForm;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Gives a column that either decimal mark fits, as with 1.250, the mark that the other CSV files of its folder prove.
 * Files with another delimiter come from another program, and have no say.
 */
final class MarkAgreement {
    /** By folded name, the marks that some file proves for a column. */
    private final Map<String, Set<CellForm>> byColumn = new HashMap<>();

    private final Set<CellForm> inAnyColumn = EnumSet.noneOf(CellForm.class);

    private MarkAgreement() {}

    /** Returns the files that must be opened again, by their place. */
    static Map<Integer, Part> changes(List<CsvPart> files) {
        Map<Integer, MarkAgreement> byDelimiter = new HashMap<>();
        for (CsvPart file : files) {
            byDelimiter
                    .computeIfAbsent(file.delimiter(), unused -> new MarkAgreement())
                    .learnFrom(file);
        }
        Map<Integer, Part> changes = new HashMap<>();
        for (CsvPart file : files) {
            FolderHints hints = file.options().hints();
            Map<String, CellForm> marks =
                    Objects.requireNonNull(byDelimiter.get(file.delimiter())).marksFor(file);
            if (!marks.isEmpty()) {
                marks.putAll(hints.marks());
                changes.put(
                        file.index(),
                        file.reopened(file.options().with(new FolderHints(hints.names(), marks, hints.doubt()))));
            }
        }
        return changes;
    }

    private void learnFrom(CsvPart file) {
        file.facts().provenMarks().forEach((name, mark) -> {
            byColumn.computeIfAbsent(name, unused -> EnumSet.noneOf(CellForm.class))
                    .add(mark);
            inAnyColumn.add(mark);
        });
    }

    /** Returns the marks that change a value or settle a doubt. Other columns count only between semicolons. */
    private Map<String, CellForm> marksFor(CsvPart file) {
        Map<String, CellForm> marks = new HashMap<>();
        file.facts().openMarks().forEach((name, open) -> {
            Set<CellForm> proven = byColumn.getOrDefault(name, file.delimiter() == ';' ? inAnyColumn : Set.of());
            if (proven.size() == 1 && (open.doubted() || !proven.contains(open.guess()))) {
                marks.put(name, proven.iterator().next());
            }
        });
        return marks;
    }
}
