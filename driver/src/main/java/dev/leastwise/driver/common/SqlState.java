package dev.leastwise.driver.common;

/** The SQLStates that the driver reports. Refusals are class 42, since pools discard a connection on 0A000. */
public enum SqlState {
    WRONG_PARAMETERS("07001"),
    BAD_INDEX("07009"),
    CANNOT_CONNECT("08001"),
    CONNECTION_CLOSED("08003"),
    TOO_MANY_ROWS("21000"),
    BAD_DATA("22000"),
    OUT_OF_RANGE("22003"),
    BAD_DATE_TIME("22007"),
    BAD_CONVERSION("22018"),
    BAD_ARGUMENT("22023"),
    BAD_CURSOR("24000"),
    REFUSED("42000"),
    SYNTAX("42601"),
    AMBIGUOUS_NAME("42702"),
    GROUPING("42803"),
    WRONG_TYPE("42804"),
    UNKNOWN_FUNCTION("42883"),
    UNKNOWN_TABLE("42S02"),
    UNKNOWN_COLUMN("42S22"),
    OUT_OF_MEMORY("53200"),
    LIMIT_EXCEEDED("54000"),
    CLOSED("55000"),
    CANCELLED("57014"),
    UNREADABLE_FILE("58030"),
    FILE_CHANGED("58031"),
    TIMED_OUT("HYT00"),
    INTERNAL("XX000");

    private final String code;

    SqlState(String code) {
        this.code = code;
    }

    public String code() {
        return code;
    }

    /** Returns whether the text of a statement is at fault. */
    public boolean isAboutTheSql() {
        return code.startsWith("42");
    }

    /** Returns whether this is the failure of an operation on one value, such as an overflow or a look-up that finds two rows. */
    public boolean isAboutAValue() {
        return code.startsWith("22") || this == TOO_MANY_ROWS;
    }
}
