package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.format.Fields;
import java.util.ArrayList;
import java.util.List;

/** Makes a header into names that are not blank and differ in more than case, as DuckDB does. */
final class ColumnNames {
    private ColumnNames() {}

    static List<String> of(List<String> header, int width) {
        List<String> written = new ArrayList<>();
        for (int column = 0; column < width; column++) {
            written.add(column < header.size() ? clean(header.get(column)) : "");
        }
        return List.copyOf(Fields.distinctNames(written));
    }

    /** Removes what cannot be seen or typed: padding, marks of byte order, and line breaks. */
    private static String clean(String name) {
        return name.replace("\ufeff", "")
                .replace("\u200b", "")
                .replace("\r\n", " ")
                .replace('\r', ' ')
                .replace('\n', ' ')
                .replace('\u00a0', ' ')
                .strip();
    }
}
