package dev.leastwise.driver.csv;

/** A way to read a column's cells. */
enum Form {
    TEXT,
    BOOLEAN,
    DECIMAL_POINT,
    DECIMAL_COMMA,
    /** Numbers, each with either mark. No column is read so, but one that mixes them deserves a warning. */
    ANY_NUMBER,
    DAY_FIRST,
    MONTH_FIRST,
    YEAR_FIRST,
    /** Dates, each in any order; like {@link #ANY_NUMBER}. */
    ANY_DATE,
    TIME;

    final int bit = 1 << ordinal();

    static Form of(DateOrder order) {
        return order == DateOrder.DMY ? DAY_FIRST : order == DateOrder.MDY ? MONTH_FIRST : YEAR_FIRST;
    }

    DateOrder order() {
        return this == DAY_FIRST ? DateOrder.DMY : this == MONTH_FIRST ? DateOrder.MDY : DateOrder.YMD;
    }
}
