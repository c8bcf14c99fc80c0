package dev.leastwise.driver.parquet;

import dev.leastwise.driver.column.SqlType;

/** A value that its SQL type cannot hold. {@link OpenFile} adds the names of the file and the column. */
final class UnfitValue extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UnfitValue(Object stored, SqlType type) {
        super("the stored value " + stored + " is outside the range of " + type);
    }

    UnfitValue(String reason) {
        super(reason);
    }
}
