package dev.leastwise.driver.plan;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.type.SqlType;
import java.util.List;

/** A function that was worked out from data. It never changes, and is equal only to itself. */
public interface Mapping {
    /** Returns a cell for the value of the function at the values of some others. */
    Cell cell(SqlType type, List<Cell> operands);

    /** Returns the memory that it keeps alive. */
    long bytes();
}
