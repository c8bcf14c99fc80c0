package dev.leastwise.engine;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * One relation of a query. Atoms join on the variables whose names they share.
 *
 * <p>Values are {@link #NULL} or lie between 0 and {@link #MAX_VALUE}; small, dense values are the fastest. A NULL in
 * a shared variable joins nothing. The arrays are not copied, may be shared by atoms, and must never change.
 *
 * @param columns each variable's value in every row
 */
public record Atom(String name, int rowCount, Map<String, int[]> columns) {
    /** The value that stands for NULL. */
    public static final int NULL = -1;

    /** The largest value. */
    public static final int MAX_VALUE = Integer.MAX_VALUE - 8;

    public Atom {
        columns = Collections.unmodifiableMap(new LinkedHashMap<>(columns));
        for (Map.Entry<String, int[]> column : columns.entrySet()) {
            if (column.getValue().length != rowCount) {
                throw new IllegalArgumentException(name + " has " + rowCount + " rows, but its variable "
                        + column.getKey() + " has " + column.getValue().length + " values");
            }
        }
    }

    /** Returns the variables, in the order in which they were given. */
    public Set<String> variables() {
        return columns.keySet();
    }

    /** Returns a variable's value in every row. The caller must not change the array. */
    public int[] column(String variable) {
        int[] values = columns.get(variable);
        if (values == null) {
            throw new IllegalArgumentException(name + " has no variable " + variable);
        }
        return values;
    }
}
