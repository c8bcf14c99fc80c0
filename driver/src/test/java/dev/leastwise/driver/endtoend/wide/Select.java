package dev.leastwise.driver.endtoend.wide;

import java.util.List;

/**
 * A draft of a query, or the name of a table.
 *
 * @param columns its outputs, by their labels
 * @param ordered whether SQL determines the order of its rows
 */
record Select(String sql, List<Term> columns, boolean ordered) {
    List<Term> columnsIn(String alias) {
        return columns.stream().map(column -> column.in(alias)).toList();
    }
}
