package dev.leastwise.driver.csv;

import dev.leastwise.driver.column.SqlType;

/** How a column's cells become values. Values made under equal readings are equal. */
record ColumnReading(SqlType type, CellForm form) {
    static final ColumnReading TEXT = new ColumnReading(SqlType.VARCHAR, CellForm.TEXT);

    boolean isText() {
        return form == CellForm.TEXT;
    }

    /** Compares field by field, since the first use of a record's own equals costs a cold JVM tens of milliseconds. */
    boolean sameAs(ColumnReading other) {
        return form == other.form
                && type.kind() == other.type.kind()
                && type.precision() == other.type.precision()
                && type.scale() == other.type.scale();
    }
}
