package dev.leastwise.driver.parquet;

import dev.leastwise.driver.column.SqlType;

/** A value that its SQL type cannot hold. {@link OpenFile} adds the names of the file and the column. */
final class Unfit extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Unfit(Object stored, SqlType type) {
        super("the stored value " + stored + " is outside the range of " + type);
    }

    Unfit(String reason) {
        super(reason);
    }
}
