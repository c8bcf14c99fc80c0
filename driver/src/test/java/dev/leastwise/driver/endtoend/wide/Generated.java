package dev.leastwise.driver.endtoend.wide;

import java.util.List;

/**
 * A query for Leastwise, and one for DuckDB that must give the same rows.
 *
 * @param ordered whether SQL determines the order of the rows
 */
record Generated(String sql, List<Object> parameters, String reference, boolean ordered) {
    @Override
    public String toString() {
        return parameters.isEmpty()
                ? sql
                : sql + " -- "
                        + parameters.stream()
                                .map(value -> value.getClass().getSimpleName() + " " + value)
                                .toList();
    }
}
