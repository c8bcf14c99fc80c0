package dev.leastwise.driver.column;

import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Builds the same values in each layout that can hold them, and reads them back. */
public final class Layouts {
    private Layouts() {}

    public static Column plain(SqlType type, List<?> values) {
        ColumnBuilder builder = new ColumnBuilder(type, values.size(), Budget.UNLIMITED);
        values.forEach(builder::addStored);
        return builder.build();
    }

    /** Returns Ints for longs that fit, a Dictionary with a repeated and an unused entry for text, or else the same. */
    public static Column compact(Column column) {
        if (column instanceof Column.Longs longs
                && Arrays.stream(longs.values()).allMatch(v -> v == (int) v)) {
            int[] values = Arrays.stream(longs.values()).mapToInt(v -> (int) v).toArray();
            return new Column.Ints(column.type(), values, longs.nulls());
        } else if (!column.type().equals(SqlType.VARCHAR)) {
            return column;
        }
        List<Object> entries = new ArrayList<>(List.of("unused"));
        Map<Object, Integer> known = new HashMap<>();
        int[] codes = new int[column.size()];
        List<Object> values = values(column);
        for (int row = 0; row < codes.length; row++) {
            Object value = values.get(row);
            if (value != null && (!known.containsKey(value) || row == codes.length / 2)) {
                known.put(value, entries.size());
                entries.add(value);
            }
            codes[row] = value == null ? -1 : known.get(value);
        }
        return new Column.Dictionary(codes, (Column.Text) plain(column.type(), entries));
    }

    public static List<Object> values(Column column) {
        int[] position = {0};
        Cell cell = column.cell(position, 0);
        List<Object> values = new ArrayList<>();
        for (; position[0] < column.size(); position[0]++) {
            values.add(cell.stored());
        }
        return values;
    }
}
