package dev.leastwise.driver.format;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The rules that the columns of every table follow. */
public final class Fields {
    private Fields() {}

    /** Refuses a table with more columns than the limit. */
    public static void checkCount(int count, String table) {
        if (count > Limits.COLUMNS) {
            throw new Failure(
                    SqlState.LIMIT_EXCEEDED,
                    String.format(
                            Locale.ROOT,
                            "%s has %,d columns, but a table may have %,d at most. Split it.",
                            table,
                            count,
                            Limits.COLUMNS));
        }
    }

    /** Appends {@link Field#FILE_NAME}, unless a column has its name. */
    public static List<Field> withFileName(List<Field> fields) {
        for (Field field : fields) {
            if (field.name().equalsIgnoreCase(Field.FILE_NAME.name())) {
                return fields;
            }
        }
        return Lists.concat(fields, List.of(Field.FILE_NAME));
    }

    /** Names a blank after its position, as in column0, and numbers repeats, as in a and a_1. */
    public static List<String> distinctNames(List<String> names) {
        Set<String> given = new HashSet<>();
        for (String name : names) {
            given.add(Names.fold(name));
        }
        Set<String> taken = new HashSet<>();
        Map<String, Integer> repeats = new HashMap<>();
        List<String> distinct = new ArrayList<>();
        for (String original : names) {
            String name = original;
            if (name.isBlank() || !taken.add(Names.fold(name))) {
                String base = name.isBlank() ? numbered(distinct.size(), names.size()) : name;
                name = base;
                while (given.contains(Names.fold(name)) || !taken.add(Names.fold(name))) {
                    name = base + "_" + repeats.merge(Names.fold(base), 1, Integer::sum);
                }
            }
            distinct.add(name);
        }
        return distinct;
    }

    /** Pads the number to the width of the last one, as DuckDB does. */
    private static String numbered(int column, int count) {
        String number = Integer.toString(column);
        return "column" + "0".repeat(Integer.toString(count - 1).length() - number.length()) + number;
    }
}
