package dev.leastwise.driver.csv;

import dev.leastwise.driver.base.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Makes a header into names that are not blank and differ in more than case, as DuckDB does. */
final class ColumnNames {
    private ColumnNames() {}

    static List<String> of(List<String> header, int width) {
        List<String> written = new ArrayList<>();
        Set<String> reserved = new HashSet<>();
        for (int column = 0; column < width; column++) {
            written.add(column < header.size() ? clean(header.get(column)) : "");
            reserved.add(Names.fold(written.get(column)));
        }
        List<String> names = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        Map<String, Integer> suffixes = new HashMap<>();
        for (int column = 0; column < width; column++) {
            String own = written.get(column);
            String base = own.isEmpty() ? numbered(column, width) : own;
            String name = base;
            // A made-up name never takes one that the file gives to a later column.
            while (taken.contains(Names.fold(name)) || (!name.equals(own) && reserved.contains(Names.fold(name)))) {
                name = base + "_" + suffixes.merge(Names.fold(base), 1, Integer::sum);
            }
            taken.add(Names.fold(name));
            names.add(name);
        }
        return List.copyOf(names);
    }

    private static String numbered(int column, int width) {
        String number = Integer.toString(column);
        return "column" + "0".repeat(Integer.toString(width - 1).length() - number.length()) + number;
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
