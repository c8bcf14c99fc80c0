package dev.leastwise.driver.execution.context;

import dev.leastwise.driver.column.Column;
import java.util.List;

/** The rows of a subquery or a union, which are computed when they are first read and then cached. */
public interface StoredTable {
    List<Column> columns(int[] wanted, Context context);

    int rowCount(Context context);

    /** Returns what computing it costs. */
    Findings findings(Context context);
}
