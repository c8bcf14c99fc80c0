package dev.leastwise.driver.format.csv.value;

/** A way to read a column's cells. */
public enum CellForm {
    TEXT(0),
    BOOLEAN(1),
    DECIMAL_POINT(2),
    DECIMAL_COMMA(3),
    /** Numbers, each with either mark. No column is read so, but one that mixes them deserves a warning. */
    ANY_NUMBER(4),
    DAY_FIRST(5),
    MONTH_FIRST(6),
    YEAR_FIRST(7),
    /** Dates, each in any order; like {@link #ANY_NUMBER}. */
    ANY_DATE(8),
    TIME(9);

    /** Stands for the form in a set of forms. */
    final int bit;

    CellForm(int place) {
        this.bit = 1 << place;
    }

    public static CellForm of(DateOrder order) {
        return order == DateOrder.DMY ? DAY_FIRST : order == DateOrder.MDY ? MONTH_FIRST : YEAR_FIRST;
    }

    public DateOrder order() {
        return this == DAY_FIRST ? DateOrder.DMY : this == MONTH_FIRST ? DateOrder.MDY : DateOrder.YMD;
    }
}
