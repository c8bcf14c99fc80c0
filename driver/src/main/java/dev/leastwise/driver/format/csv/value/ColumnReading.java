package dev.leastwise.driver.format.csv.value;

import dev.leastwise.driver.type.SqlType;

/** How a column's cells become values. Values made under equal readings are equal. */
public record ColumnReading(SqlType type, CellForm form) {
    public static final ColumnReading TEXT = new ColumnReading(SqlType.VARCHAR, CellForm.TEXT);

    public boolean isText() {
        return form == CellForm.TEXT;
    }

    /** Compares field by field, since the first use of a record's own equals costs a cold JVM tens of milliseconds. */
    public boolean sameAs(ColumnReading other) {
        return form == other.form
                && type.kind() == other.type.kind()
                && type.precision() == other.type.precision()
                && type.scale() == other.type.scale();
    }
}
