package dev.leastwise.driver.format.parquet.metadata;

import dev.leastwise.driver.type.SqlType;

/** A value that its SQL type cannot hold. {@link OpenFile} adds the names of the file and the column. */
public final class UnfitValue extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UnfitValue(Object stored, SqlType type) {
        super("the stored value " + stored + " is outside the range of " + type);
    }

    public UnfitValue(String reason) {
        super(reason);
    }
}
