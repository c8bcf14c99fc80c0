package dev.leastwise.driver.session;

import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.type.SqlType;
import java.util.List;
import java.util.function.Supplier;

/**
 * An open result. Whoever gets it closes its rows.
 *
 * @param warnings gives those raised so far; a streamed file may add more as it is read
 */
public record Result(List<Heading> headings, RowCursor rows, Supplier<List<String>> warnings) {
    /**
     * A column of a result.
     *
     * @param table the table that it is a plain column of, if the query names that table only once and has no subquery; otherwise empty
     * @param column its name in that table; otherwise the label
     */
    public record Heading(String label, SqlType type, String table, String column) {}
}
