package dev.leastwise.driver.plan;

import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
    record Stored(int id, String alias, String name, Table table, List<Field> fields) implements Source {
        /** Leaves out the fields, which change as a table is read; a query's expressions carry the types it relies on. */
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Stored stored
                    && id == stored.id
                    && alias.equals(stored.alias)
                    && table.identity().equals(stored.table.identity());
        }

        @Override
        public int hashCode() {
            return 31 * id + table.identity().hashCode();
        }
    }

    /** A subquery that could not be flattened. It refers to nothing around it. */
    record Derived(int id, String alias, Select select, List<Field> fields) implements Source {}
}
