package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.format.csv.value.CellForm;
import java.util.List;
import java.util.Map;

/**
 * What the other files of a folder tell about one of them.
 *
 * @param names for its columns if it has no header, or none
 * @param marks by folded name, the decimal mark of a column that either one fits
 * @param doubt a warning on its first row, or nothing
 */
public record FolderHints(List<String> names, Map<String, CellForm> marks, String doubt) {
    public static final FolderHints NONE = new FolderHints(List.of(), Map.of(), "");
}
