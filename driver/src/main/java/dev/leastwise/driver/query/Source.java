package dev.leastwise.driver.query;

import dev.leastwise.driver.table.Field;
import dev.leastwise.driver.table.Table;
import java.util.List;

/**
 * A table in a FROM clause. Ids count from 0 through the whole flattened statement, in the order of its FROM clauses
 * with the outermost first, so a query has the same ids with and without a wrapper.
 */
public sealed interface Source {
    int id();

    /** Returns the name by which the query knows the table. */
    String alias();

    List<Field> fields();

    /** A table of the catalog, with the fields that the query was bound to. */
    record Stored(int id, String alias, String name, Table table, List<Field> fields) implements Source {}

    /** A subquery that could not be flattened. It refers to nothing around it. */
    record Derived(int id, String alias, Select select, List<Field> fields) implements Source {}
}
