package dev.leastwise.driver.common;

import java.util.Locale;

/** The fixed limits that the manual states. */
public final class Limits {
    public static final int SQL_LENGTH = 1 << 20;
    public static final int NESTING = 100;
    public static final int DEEPEST_EXPRESSION = 500;
    public static final int TABLES = 64;
    public static final int CSV_FIELD_BYTES = 16 << 20;
    public static final int COLUMNS = 10_000;
    public static final int LOADED_ROWS = Integer.MAX_VALUE - 8;

    private Limits() {}

    public static Failure tooManyTables() {
        return new Failure(
                SqlState.LIMIT_EXCEEDED,
                "A query may have " + TABLES + " tables at most, counting each use of a WITH. Split it.");
    }

    /** Returns {@code rows} if a table of that size can be held in memory, and refuses it otherwise. */
    public static int checkRows(long rows, String table) {
        if (rows > LOADED_ROWS) {
            throw new Failure(
                    SqlState.LIMIT_EXCEEDED,
                    String.format(
                            Locale.ROOT,
                            "%s has %,d rows, but a table that is joined or sorted may have %,d at most. Split it.",
                            table,
                            rows,
                            LOADED_ROWS));
        }
        return (int) rows;
    }
}
