package dev.leastwise.driver.csv;

import dev.leastwise.driver.column.SqlType;

/** How a column's cells become values. Values made under equal readings are equal. */
record Reading(SqlType type, Form form) {
    static final Reading TEXT = new Reading(SqlType.VARCHAR, Form.TEXT);

    boolean isText() {
        return form == Form.TEXT;
    }

    /** Compares field by field, since the first use of a record's own equals costs a cold JVM tens of milliseconds. */
    boolean sameAs(Reading other) {
        return form == other.form
                && type.kind() == other.type.kind()
                && type.precision() == other.type.precision()
                && type.scale() == other.type.scale();
    }
}
